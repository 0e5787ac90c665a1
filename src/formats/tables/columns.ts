import type { Field } from "../../core/case/fields";
import { InputError, nearest, suggestion } from "../../core/input/input-error";
import { type Problems, shown } from "../../core/input/problems";
import { placeIn, simplified, type Table } from "./sheet";

const aliases = new Map([
  ["frombus", "from"],
  ["tobus", "to"],
  ["busid", "bus"],
  ["x", "reactance"],
  ["longitude", "x"],
  ["lon", "x"],
  ["lng", "x"],
  ["latitude", "y"],
  ["lat", "y"],
  ["id", "unit"],
  ["generator", "unit"],
  ["contingency", "outage"],
]);

/** Columns that hold the user's own remarks. */
export const remarks = /^(notes?|comments?|remarks?|description)$/;

const currency = String.raw`(?![kmgt]wh|cts|day|hrs|min)[a-z]{3}|(us|r|c|a)?(?!¢)\p{Sc}`;
const moneyPer = (what: string): RegExp => new RegExp(`^(${currency})?((/|per|^)(${what}))?$`, "u");

// Units are checked, never converted: a column in kW or MW/min must not pass for one in MW.
const units: Record<NonNullable<Field["unit"]>, RegExp> = {
  MW: /^(mw|mva|mwh)$/,
  MWh: /^mwh$/,
  "MW/h": /^mw(\/(h|hr|hour|period))?$/,
  hours: /^(h|hrs?|hours?|periods?)$/,
  "money/MWh": moneyPer("mw[-·*/]?h"),
  "money/hour": moneyPer("h|hr|hour"),
  "money/start": moneyPer("start(-?up)?"),
  "money/stop": moneyPer("stop|shut-?down"),
  "per unit": /^(p\.?u\.?|perunit)$/,
  degrees: /^(°|deg|degrees?)$/,
};

/** Splits `P Max (MW)` or `p_max_mw` into a label and a unit. */
export function splitUnit(header: string): { label: string; unit?: string } {
  const match =
    header.length <= 300 && (/^(.+)[([]([^()[\]]*)[)\]]$/s.exec(header) ?? /^(.+)[\s_]([kmg]wh?|pu|h)$/is.exec(header));
  return match ? { label: match[1].trim(), unit: match[2].trim() } : { label: header };
}

export function unitFault(unit: string | undefined, expected: Field["unit"]): string | false {
  if (!unit || !expected || units[expected].test(unit.toLowerCase().replace(/\s/g, ""))) return false;
  const wanted = expected.replace("money/", "plain currency per ");
  return `the unit ${shown(unit)} is not ${wanted}. Convert the values and fix the header.`;
}

/** The field that a header stands for, however it is spelt. */
export function fieldOf(header: string, known: Record<string, Field>): string | undefined {
  const label = simplified(splitUnit(header).label);
  return Object.keys(known).find((key) => key.toLowerCase() === label || key === aliases.get(label));
}

/** The column of each key, which is a header as its reader spells it. A repeated one is reported. */
export function columnsBy(keys: string[], table: Table, problems: Problems): Map<string, number> {
  const columns = new Map<string, number>();
  keys.forEach((key, column) => {
    if (columns.has(key)) problems.add(placeIn(table, undefined, column), "is repeated.");
    else if (key !== "") columns.set(key, column);
  });
  return columns;
}

/** Reports values under no header, except the row numbers that pandas and R write first. */
export function checkUnnamedColumns(table: Table, problems: Problems): void {
  const first = Number(table.rows[0]?.cells[0]);
  const numbered = first <= 1 && table.rows.every(({ cells }, row) => String(cells[0]) === String(first + row));
  table.rows.forEach(({ cells }, row) => {
    const column = cells.findIndex((cell, index) => cell !== "" && !table.header[index] && !(index === 0 && numbered));
    if (column < 0) return;
    const hint = table.delimiter === "," ? " Does the row hold a decimal comma, or a comma in a name?" : "";
    problems.add(placeIn(table, row, column), `${shown(cells[column])} stands under no header.${hint}`);
  });
}

/** In a table of numbers, a first or last row without any is one problem, not one for each of its cells. */
export function refuseWords(table: Table, problems: Problems): void {
  for (const row of [0, table.rows.length - 1]) {
    if (!table.rows[row] || table.rows[row].cells.some((cell) => /\d/.test(String(cell)))) continue;
    problems.add(placeIn(table, row), 'holds no number. Units belong in the header, and a comment begins with "#".');
    problems.throwIfAny();
  }
}

/** The column of each field that the table has. */
export function matchColumns(table: Table, known: Record<string, Field>, problems: Problems): Map<string, number> {
  const columns = new Map<string, number>();
  const required = Object.keys(known).filter((key) => known[key].required);
  if (table.header.length > 0 && !table.header.some((header) => fieldOf(header, known))) {
    throw new InputError(`${table.place}: has no header row with the columns ${required.join(", ")}.`);
  }
  const strangers: number[] = [];
  table.header.forEach((header, column) => {
    const report = (cause: string): void => problems.add(placeIn(table, undefined, column), cause);
    const key = fieldOf(header, known);
    if (key === undefined) {
      if (header !== "" && !remarks.test(simplified(header))) strangers.push(column);
    } else if (columns.has(key)) report(`the column ${key} is repeated.`);
    else {
      columns.set(key, column);
      const fault = unitFault(splitUnit(header).unit, known[key].unit);
      if (fault) report(fault);
    }
  });
  const missing = table.header.length > 0 ? required.filter((key) => !columns.has(key)) : [];
  // A misnamed column is one problem, not an unknown column and a missing one.
  for (const column of strangers) {
    const { label } = splitUnit(table.header[column]);
    const isOnly = strangers.length === 1 && missing.length === 1 && !nearest(label, Object.keys(known));
    const meant = isOnly ? missing[0] : nearest(label, missing);
    const hint = isOnly
      ? `The required column "${meant}" is missing.`
      : suggestion(label, meant ? [meant] : Object.keys(known));
    problems.add(placeIn(table, undefined, column), `unknown column. ${hint}`);
    if (meant) problems.cover(`${table.place}, column "${meant}"`);
  }
  for (const key of missing) problems.add(`${table.place}, column "${key}"`, "this column is required.");
  checkUnnamedColumns(table, problems);
  return columns;
}
