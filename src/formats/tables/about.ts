import { amount, type Field, periodLength, reserveAmount, reserveTerms } from "../../core/case/fields";
import { exactHours, hoursIn } from "../../core/case/time";
import { suggestion } from "../../core/input/input-error";
import { type Problems, shown } from "../../core/input/problems";
import { numberFault } from "../../core/input/shape";
import { fieldOf, splitUnit, unitFault } from "./columns";
import { flagOf } from "./habits";
import { numberReader } from "./numbers";
import { placeOfField, type Records } from "./records";

const text: Field = { type: "name" };
const known: Record<string, Field> = {
  name: text,
  note: text,
  periodHours: periodLength,
  periods: amount,
  reserveUp: reserveAmount,
  reserveDown: reserveAmount,
  reservePlants: reserveTerms.plants,
  reserveShortfallCost: reserveTerms.shortfallCost,
  contingencies: text,
};

/** What the table `about` says of the whole case. */
export interface About extends Partial<Record<"periodHours" | "periods" | "reserveUp" | "reserveDown", number>> {
  name?: unknown;
  reservePlants?: unknown;
  reserveShortfallCost?: unknown;
  notes: unknown[];
  hasNoContingencies: boolean;
  placeOf(field: string): string;
}

export function readAbout(records: Records | undefined, problems: Problems): About {
  if (!records) return { notes: [], hasNoContingencies: false, placeOf: (field) => field };
  const { table, columns, rows } = records;
  const keys = rows.map(({ field }) => fieldOf(String(field ?? ""), known));
  const column = columns.get("value") ?? -1;
  // A name such as "0,5" must not decide the decimal mark.
  const numeric = table.rows.filter((_, row) => known[keys[row] ?? "name"].type === "number");
  const readNumber = numberReader({ ...table, rows: numeric }, [column]);
  const values: Record<string, unknown> = {};
  rows.forEach(({ field = "", value }, row) => {
    const key = keys[row];
    const report = (cause: string, part = "value"): void => problems.add(placeOfField(records, row, part), cause);
    const { label, unit } = splitUnit(String(field));
    if (!key) return report(`unknown field. ${suggestion(label, Object.keys(known))}`, "field");
    if (key === "note" || value === undefined) return;
    if (known[key].type === "number") value = readNumber(table.rows[row].cells[column], report);
    if (known[key].type === "flag") value = flagOf(table.rows[row].cells[column]);
    if (key === "periodHours") value = typeof value === "number" ? exactHours(value) : hoursIn(value);
    const fault = known[key].type === "number" && (unitFault(unit, known[key].unit) || numberFault(value, known[key]));
    if (fault) report(fault);
    else if (key === "contingencies" && !/^none$/i.test(String(value))) {
      report(`${shown(value)} must be "none". To choose outages, list them in the table contingencies.`);
    } else if (key !== "name" && key in values) report(`${key} is repeated.`, "field");
    else values[key] ??= value;
  });
  const { contingencies, ...rest } = values;
  return {
    ...rest,
    notes: rows.filter((_, row) => keys[row] === "note").map(({ value }) => value ?? ""),
    hasNoContingencies: contingencies !== undefined,
    placeOf: (field) => {
      const row = keys.indexOf(fieldOf(field, known));
      return row < 0 ? field : placeOfField(records, row, "value");
    },
  };
}
