import { cleanName } from "../../core/input/names";
import { type Problems, shown } from "../../core/input/problems";
import { numberReader } from "../tables/numbers";
import { readCsv } from "../tables/read-csv";
import { placeIn, simplified } from "../tables/sheet";

/** The marginal cost of the segment that ends at a share of `p_nom`. */
export interface Breakpoint {
  share: number;
  cost: number;
}

/**
 * The piecewise marginal costs of generators, by name. Each has two columns. Its name heads both, the next row says
 * which is which, and a curve that is shorter than the others ends in empty cells.
 */
export async function readCostCurves(path: string, problems: Problems): Promise<Map<string, Breakpoint[]>> {
  const table = await readCsv(path, (text) => simplified(text) === "name");
  if (table.header.length < 2) problems.add(path, "has no curve. Export it again, or remove it.");
  const names = table.header.map(cleanName);
  const readNumber = numberReader(table, [...names.keys()].slice(1));
  const labels = table.rows[0]?.cells ?? [];
  const curves = new Map<string, Breakpoint[]>();
  for (const name of new Set(names.slice(1).filter(Boolean))) {
    const columns = ["p_pu", "marginal_cost"].map((label) =>
      names.findIndex((each, column) => each === name && labels[column] === label),
    );
    if (columns.includes(-1)) {
      problems.add(
        `${path}, column ${shown(name)}`,
        "needs two columns, with p_pu and marginal_cost in the second row.",
      );
      continue;
    }
    const curve: Breakpoint[] = [];
    table.rows.forEach(({ cells }, row) => {
      const texts = columns.map((column) => String(cells[column] ?? "").replace(/^nan$/i, ""));
      if (row === 0 || texts.join("") === "") return;
      // The cost at the first breakpoint belongs to no segment.
      if (curve.length === 0) texts[1] ||= "0";
      const [share, cost] = texts.map((text, index) => {
        const refuse = (cause: string): void => problems.add(placeIn(table, row, columns[index]), cause);
        const value = readNumber(text, refuse);
        if (!Number.isFinite(value)) refuse(text === "" ? "a number is missing." : `${shown(text)} is not a number.`);
        return typeof value === "number" ? value : NaN;
      });
      const rule =
        curve.length === 0 ? share !== 0 && "be 0" : share <= curve.at(-1)!.share && "be above the one before";
      if (rule && !Number.isNaN(share)) problems.add(placeIn(table, row, columns[0]), `p_pu (${share}) must ${rule}.`);
      curve.push({ share, cost });
    });
    if (curve.length > 1) curves.set(name, curve);
    else problems.add(`${path}, column ${shown(name)}`, "needs at least two breakpoints.");
  }
  return curves;
}
