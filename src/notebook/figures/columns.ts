import type { Checker } from "../../core/input/checker";
import { columnsOf, type TableData } from "../table-cells";

/** A table's columns by name, once it is known to have those that `wanted` names. */
export function checkedColumns(checker: Checker, data: TableData, wanted: [string, unknown][]): Map<string, unknown[]> {
  const columns = new Map(columnsOf(data).map(({ name, values }) => [name, values]));
  if (columns.size === 0) checker.fail("rows", "there are none to draw.");
  else for (const [option, name] of wanted) checker.oneOf(option, name, [...columns.keys()], "column");
  checker.finish();
  return columns;
}

export function checkNumbers(checker: Checker, name: string, values: unknown[]): void {
  values.every(
    (value, row) => value == null || Number.isNaN(value) || checker.number(`${name}, row ${row + 1}`, value),
  );
}
