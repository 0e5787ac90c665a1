import { type Field, status } from "../../core/case/fields";
import { cleanName } from "../../core/input/names";
import type { Problems } from "../../core/input/problems";
import { matchColumns, refuseWords } from "./columns";
import { flagOf, statusOf } from "./habits";
import { numberReader } from "./numbers";
import { placeIn, type Table } from "./sheet";

/** A table with a row for each thing, as objects that are yet to be checked. */
export interface Records {
  table: Table;
  columns: Map<string, number>;
  rows: Record<string, unknown>[];
}

export function recordsOf(table: Table, known: Record<string, Field>, problems: Problems): Records {
  const columns = matchColumns(table, known, problems);
  if (Object.values(known).some(({ type, required }) => required && type === "number")) refuseWords(table, problems);
  const numeric = [...columns].filter(([key]) => known[key].type === "number").map(([, column]) => column);
  const readNumber = numberReader(table, numeric);
  const rows = table.rows.map(({ cells }, row) => {
    const record: Record<string, unknown> = {};
    for (const [key, column] of columns) {
      const cell = cells[column] ?? "";
      if (cell === "") continue;
      if (["name", "text"].includes(known[key].type)) record[key] = cleanName(String(cell));
      else if (known[key].type === "flag") record[key] = flagOf(cell);
      else if (known[key].of === status) record[key] = statusOf(cell);
      else record[key] = readNumber(cell, (cause) => problems.add(placeIn(table, row, column), cause));
    }
    return record;
  });
  return { table, columns, rows };
}

/** All rows share the place of a column that is missing, so that it is reported once. */
export function placeOfField({ table, columns }: Records, row: number, field?: string): string {
  if (field !== undefined && !columns.has(field)) return `${table.place}, column "${field}"`;
  return placeIn(table, row, field === undefined ? undefined : columns.get(field));
}
