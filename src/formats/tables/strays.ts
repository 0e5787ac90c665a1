import { basename } from "node:path";
import type { Field } from "../../core/case/fields";
import { InputError } from "../../core/input/input-error";
import { Problems } from "../../core/input/problems";
import { fieldOf, remarks } from "./columns";
import { statusOf } from "./habits";
import { layout, type SheetName, sheetNameOf, sheetNames, type TableSource } from "./layout";
import { idMatcher } from "./series";
import { simplified, type Table } from "./sheet";
import { holdsTimes, isTimeHeader } from "./time-columns";

type Stray = { name: SheetName; note: string };

const namedOnly: SheetName[] = ["availability", "extraCost"];
/** Users' own tables often have these columns, so they say nothing about what a table is. */
const commonColumns = ["x", "y", "fuel"];

/** The files or sheets that are known by their columns for a table, and hold something that the case's own lacks. */
export async function strayTables(
  source: TableSource,
  tables: Map<SheetName, Table>,
  owners: Partial<Record<SheetName, Record<string, unknown>[]>>,
): Promise<Stray[]> {
  const kinds = sheetNames.map((name) => {
    const known = (layout as Partial<Record<SheetName, Record<string, Field>>>)[name];
    const idOf = idMatcher(owners[name]?.map(({ id }) => String(id)) ?? []);
    return { name, known, keyOf: known ? (text: string) => fieldOf(text, known) : idOf };
  });
  const isHeader = (text: string): boolean => isTimeHeader(text) || kinds.some(({ keyOf }) => keyOf(text));
  const strays: Stray[] = [];
  for (const sheet of source.sheets.filter(({ label }) => !sheetNameOf(label))) {
    // The user's own files need not be tables at all.
    const table = await source
      .read(sheet, isHeader, new Problems(), 1000)
      .catch((error: unknown) => (error instanceof InputError ? undefined : Promise.reject(error)));
    if (!table?.rows.length) continue;
    const fitOf = (each: Kind): number => fit(table, sheet.label, each);
    const [kind] = kinds.filter(fitOf).sort((a, b) => fitOf(b) - fitOf(a));
    const own = new Set(kind && subjects(tables.get(kind.name), kind));
    if (!kind || subjects(table, kind).every((subject) => own.has(subject))) continue;
    const what = table.delimiter ? `The file "${basename(sheet.place)}"` : `The sheet "${sheet.label}"`;
    const remedy = tables.has(kind.name) ? "move its content there" : "give it that name";
    strays.push({
      name: kind.name,
      note: `${what} looks like the table ${kind.name}, but was not read. To use it, ${remedy}.`,
    });
  }
  return [...strays, ...strayWorkbooks(source).filter(({ name }) => !tables.get(name)?.rows.length)];
}

/** The workbooks in a folder that are named after a table. */
export function strayWorkbooks({ workbooks = [] }: TableSource): Stray[] {
  return workbooks.flatMap(({ label, place }) => {
    const name = sheetNameOf(label);
    const note = `The file "${basename(place)}" looks like the table ${name}, but was not read. To use it, save it as ${name}.csv.`;
    return name ? { name, note } : [];
  });
}

interface Kind {
  name: SheetName;
  /** Absent for a table by period. */
  known?: Record<string, Field>;
  keyOf(header: string): string | undefined;
}

/** How many columns suit a kind of table, or 0 if they are too few to tell. */
function fit(table: Table, label: string, { name, known, keyOf }: Kind): number {
  const headers = table.header.filter((text) => text !== "" && !remarks.test(simplified(text)));
  const keys = headers.flatMap((text) => keyOf(text) ?? []).filter((key) => !known || !commonColumns.includes(key));
  if (known) {
    const isWhole = Object.keys(known).every((key) => !known[key].required || keys.includes(key));
    return keys.length >= 3 || (isWhole && keys.length === headers.length) ? keys.length : 0;
  }
  // A table of the units' outputs has the same columns as theirs. Statuses are told by their values, the rest by name.
  const isNamed = (other: string): boolean => simplified(label).includes(other.toLowerCase());
  if (namedOnly.includes(name) ? !isNamed(name) : namedOnly.some(isNamed)) return 0;
  const suits = (column: number): boolean =>
    name !== "forced" || table.rows.every(({ cells }) => /^[01]?$/.test(String(statusOf(cells[column] ?? ""))));
  const isByPeriod = table.header.some((text, column) => isTimeHeader(text) || holdsTimes(table, column));
  return isByPeriod && table.header.every((text, column) => !keyOf(text) || suits(column)) ? keys.length : 0;
}

/** What a table is about: the first required value of each row, or the owner of each column. */
function subjects(table: Table | undefined, { known, keyOf }: Kind): string[] {
  if (!table || !known) return table?.header.flatMap((text) => keyOf(text) ?? []) ?? [];
  const key = Object.keys(known).find((each) => known[each].required);
  const column = table.header.findIndex((text) => keyOf(text) === key);
  return table.rows.map(({ cells }) => String(cells[Math.max(0, column)]));
}
