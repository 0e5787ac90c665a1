import { stat } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../../core/input/input-error";
import { Problems, shown } from "../../core/input/problems";
import { unreadable } from "../read-file";
import { checkUnnamedColumns, columnsBy } from "../tables/columns";
import { isTotalLabel } from "../tables/habits";
import { numberReader } from "../tables/numbers";
import { readCsv } from "../tables/read-csv";
import { placeIn, simplified } from "../tables/sheet";

/** A row of an RTS-GMLC table, read by the published column names. */
export interface Row {
  place: string;
  text(column: string): string;
  number(column: string): number;
  /** Whether the table has the column and the cell holds a value. */
  has(column: string): boolean;
}

/** The RTS_Data folder, given itself or the root of the repository. */
export async function dataFolder(folder: string): Promise<string> {
  if (typeof folder !== "string") throw new InputError(`The RTS-GMLC folder must be a path, not ${shown(folder)}.`);
  for (const candidate of [join(folder, "RTS_Data"), folder]) {
    if (await stat(join(candidate, "SourceData")).catch(() => false)) return candidate;
  }
  throw new InputError(
    `${folder}: holds no RTS_Data/SourceData. Give the folder of a copy of https://github.com/GridMod/RTS-GMLC.`,
  );
}

const cache = new Map<string, { version: string; rows: Row[] }>();
const mostCached = 16;

/** The rows of a table whose header holds `landmarks`. A file is parsed again only when it has changed. */
export async function readRows(path: string, landmarks: string[]): Promise<Row[]> {
  const facts = await stat(path, { bigint: true }).catch((error: unknown) => {
    throw unreadable(path, error);
  });
  const version = [facts.dev, facts.ino, facts.size, facts.mtimeNs, facts.ctimeNs].join();
  const cached = cache.get(path);
  if (cached?.version === version) return cached.rows;
  const age = Math.abs(Date.now() - Number(facts.ctimeMs));
  const rows = await parseRows(path, landmarks);
  if (cache.size >= mostCached) cache.clear();
  // File systems stamp times coarsely, so a file that has just changed may change again under the same stamp.
  if (age > 2000) cache.set(path, { version, rows });
  return rows;
}

async function parseRows(path: string, landmarks: string[]): Promise<Row[]> {
  const table = await readCsv(path, (text) => landmarks.some((name) => simplified(name) === simplified(text)));
  if (table.rows.length === 0) throw new InputError(`${path}: has no rows.`);
  const problems = new Problems();
  if (isTotalLabel(String(table.rows.at(-1)!.cells.find((cell) => cell !== ""))))
    problems.add(placeIn(table, table.rows.length - 1), "is a row of totals. Remove it.");
  checkUnnamedColumns(table, problems);
  const columns = columnsBy(table.header.map(simplified), table, problems);
  problems.throwIfAny();
  const readNumber = numberReader(table, [...table.header.keys()]);
  // A year of five-minute rows asks for the same few names.
  const asked = new Map<string, number>();
  const columnOf = (name: string): number => {
    if (!asked.has(name)) asked.set(name, columns.get(simplified(name)) ?? -1);
    return asked.get(name)!;
  };

  class TableRow implements Row {
    constructor(private readonly index: number) {}

    get place(): string {
      return placeIn(table, this.index);
    }

    has(column: string): boolean {
      return !/^(|na|n\/a|nan|#n\/a)$/i.test(String(table.rows[this.index].cells[columnOf(column)] ?? ""));
    }

    text(column: string): string {
      // pandas may write bus 101 as "101.0".
      return this.cell(column).replace(/^(\d+)[.,]0$/, "$1");
    }

    private cell(column: string): string {
      if (columnOf(column) < 0) throw new InputError(`${path}: the column "${column}" is missing.`);
      return String(table.rows[this.index].cells[columnOf(column)] ?? "");
    }

    number(column: string): number {
      const refuse = (cause: string): never => {
        throw new InputError(`${this.place}, column "${column}": ${cause}`);
      };
      const value = readNumber(this.cell(column), refuse);
      return Number.isFinite(value) ? (value as number) : refuse(`${shown(value)} is not a finite number.`);
    }
  }
  return table.rows.map((_, index) => new TableRow(index));
}
