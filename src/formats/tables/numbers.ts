import { shown } from "../../core/input/problems";
import type { Cell, Table } from "./sheet";

type Mark = "." | ",";

/** Reads a cell as a number. Text that is no number comes back as it is, for the checks to report. */
export type ReadNumber = (cell: Cell, report: (cause: string) => void) => Cell;

const patterns = {
  ".": /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[,\s'’]\d{3})+)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i,
  ",": /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[.\s'’]\d{3})+)(?:,\d*)?|,\d+)(?:e[+-]?\d+)?$/i,
};

function valueWith(mark: Mark, cell: string): number | undefined {
  const text = cell.replaceAll("−", "-").replace(/^(-?)\p{Sc}\s*|\s?\p{Sc}$/u, "$1");
  if (text.length > 400 || !patterns[mark].test(text)) return undefined;
  return Number(mark === "." ? text.replace(/[,\s'’]/g, "") : text.replace(/[.\s'’]/g, "").replace(",", "."));
}

/** The decimal marks that these cells prove: "0,5" and "1.234,5" prove a comma, "1,234" proves nothing. */
function provenMarks(cells: Cell[]): Set<Mark> {
  const marks = new Set<Mark>();
  for (const cell of cells) {
    if (typeof cell !== "string") continue;
    const [point, comma] = [valueWith(".", cell), valueWith(",", cell)];
    if ((point === undefined) !== (comma === undefined)) marks.add(point === undefined ? "," : ".");
  }
  return marks;
}

/**
 * "1.234" is about one or about a thousand. The other numbers of the table decide; failing that, the habit that goes
 * with its delimiter (points with commas, commas with semicolons). Otherwise the number is refused.
 */
export function numberReader(table: Table, columns: number[]): ReadNumber {
  let proven: Set<Mark> | undefined;
  const decide = (text: string): Mark | undefined => {
    proven ??= provenMarks(table.rows.flatMap(({ cells }) => columns.map((column) => cells[column])));
    const written = text.includes(",") ? "," : ".";
    if (table.delimiter === "," && written === "." && proven.has(".")) return ".";
    if (proven.size > 0) return proven.size === 1 ? [...proven][0] : undefined;
    return table.delimiter === (written === "." ? "," : ";") ? written : undefined;
  };
  return (cell, report) => {
    if (typeof cell !== "string") return cell;
    if (/^\d+$/.test(cell)) return Number(cell);
    if (/^\+?(inf|infinity|∞)$/i.test(cell)) return Infinity;
    const [point, comma] = [valueWith(".", cell), valueWith(",", cell)];
    if (point === undefined || comma === undefined || point === comma) return point ?? comma ?? cell;
    const mark = decide(cell);
    if (mark) return mark === "." ? point : comma;
    const digits = cell.replace(/[^\d.,]/g, "");
    report(
      `${shown(cell)} is ambiguous: the mark may set off decimals or thousands. Write ${digits}0 or ${digits.replace(/[.,]/, "")}.`,
    );
    return cell;
  };
}
