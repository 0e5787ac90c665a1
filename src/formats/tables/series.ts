import { cleanName } from "../../core/input/names";
import { InputError, nearest, suggestion } from "../../core/input/input-error";
import { type Problems, shown } from "../../core/input/problems";
import { checkUnnamedColumns, refuseWords, remarks, splitUnit, unitFault } from "./columns";
import { statusOf } from "./habits";
import { type SeriesName, seriesTables } from "./layout";
import { numberReader } from "./numbers";
import { type Cell, placeIn, simplified, type Table } from "./sheet";
import { clockMarks, holdsTimes, isTimeHeader, readTiming, type Timing } from "./time-columns";

export interface Series extends Timing {
  table: Table;
  columns: Map<string, { column: number; values: (Cell | undefined)[] }>;
}

/** Finds the id that a header stands for: the id itself, or the only one spelt like it. */
export function idMatcher(ids: string[]): (header: string) => string | undefined {
  const exact = new Set(ids);
  const loose = new Map<string, string | undefined>();
  for (const id of exact) loose.set(simplified(id), loose.has(simplified(id)) ? undefined : id);
  loose.delete("");
  return (header) => {
    const { label } = splitUnit(header);
    return [header, label].map(cleanName).find((text) => exact.has(text)) ?? loose.get(simplified(label));
  };
}

/** The column and the values of each id. Without `knowsAll`, a fault elsewhere has hidden some ids. */
export function readSeries(
  table: Table,
  { name, ids, knowsAll, periodHours }: { name: SeriesName; ids: string[]; knowsAll: boolean; periodHours?: number },
  problems: Problems,
): Series {
  const { field, what } = seriesTables[name];
  const owners = table.header.map(idMatcher(ids));
  // The first column tells the time even where a plant is called "period".
  const hasTime = table.header.some((header, column) => owners[column] === undefined && isTimeHeader(header));
  if (isTimeHeader(table.header[0]) && !hasTime) owners[0] = undefined;
  if (owners.every((id) => id === undefined)) refuseOtherShapes(table, ids, what);
  refuseWords(table, problems);
  const columns = new Map<string, number>();
  const timeColumns: number[] = [];
  const strangers: number[] = [];
  table.header.forEach((header, column) => {
    const report = (cause: string): void => problems.add(placeIn(table, undefined, column), cause);
    const id = owners[column];
    if (id === undefined) {
      if (remarks.test(simplified(header)) || clockMarks.test(simplified(header))) return;
      if (isTimeHeader(header) || holdsTimes(table, column)) timeColumns.push(column);
      else if (header !== "") strangers.push(column);
    } else if (columns.has(id)) report("the column is repeated.");
    else {
      columns.set(id, column);
      const fault = cleanName(header) !== id && unitFault(splitUnit(header).unit, field.unit);
      if (fault) report(fault);
    }
  });
  // pandas leaves the first column unnamed.
  if (timeColumns.length === 0 && table.header[0] === "") timeColumns.push(0);
  // The corner of a table often states its unit.
  table.titles.push({ number: table.headerRow, text: timeColumns.map((column) => table.header[column]).join(" ") });
  const timing = timeColumns.length > 0 ? readTiming(table, timeColumns, periodHours, problems) : {};
  if (timeColumns.length === 0) {
    const isMisnamed = strangers[0] === 0 && !nearest(table.header[0], ids);
    const cause = "a column of period numbers or times is required.";
    if (!isMisnamed) problems.add(`${table.place}, column "period"`, cause);
    else problems.add(placeIn(table, undefined, strangers.shift()), `${cause} If this is it, head it "period".`);
  }
  const absent = ids.filter((id) => !columns.has(id));
  const missing = new Set(field.required ? absent : []);
  for (const column of knowsAll ? strangers : []) {
    const { label } = splitUnit(table.header[column]);
    const meant = nearest(label, absent) ?? (strangers.length === 1 && missing.size === 1 ? absent[0] : undefined);
    if (meant !== undefined) missing.delete(meant);
    const hint = meant === undefined ? suggestion(label, ids) : `Did you mean ${shown(meant)}?`;
    problems.add(placeIn(table, undefined, column), `no ${what} has this id. ${hint}`);
  }
  for (const id of missing) problems.add(`${table.place}, column ${shown(id)}`, "every plant and load needs a column.");
  checkUnnamedColumns(
    { ...table, header: table.header.map((text, column) => text || (timeColumns.includes(column) ? "period" : "")) },
    problems,
  );

  const readCell = name === "forced" ? statusOf : numberReader(table, [...columns.values()]);
  const valuesIn = (column: number): (Cell | undefined)[] =>
    table.rows.map(({ cells }, row) => {
      const cell = cells[column] ?? "";
      return cell === "" ? undefined : readCell(cell, (cause) => problems.add(placeIn(table, row, column), cause));
    });
  return {
    table,
    ...timing,
    columns: new Map([...columns].map(([id, column]) => [id, { column, values: valuesIn(column) }])),
  };
}

/** Operators also publish a column for each hour (as Colombia's XM does), or a row for each plant and hour. */
function refuseOtherShapes({ place, header, rows }: Table, ids: string[], what: string): void {
  const known = new Set(ids);
  const hours = header.filter((text) => /^(values_?)?(hour|hora|he?|t|p)?[\s_]?\d\d?$|\d:\d\d/i.test(text));
  const isWide = hours.length >= 2 && hours.length >= header.length / 2;
  if (!isWide && !rows[0].cells.some((cell) => known.has(String(cell)) && Number.isNaN(Number(cell)))) return;
  throw new InputError(
    `${place}: ${isWide ? "the periods run across the columns" : "the ids stand in the rows"}. ` +
      `It needs a row for each period, and a column for each ${what}, headed by its id.`,
  );
}
