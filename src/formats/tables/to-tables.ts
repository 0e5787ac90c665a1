import type { Field } from "../../core/case/fields";
import type { Case } from "../../core/case/types";
import {
  flatTables,
  layout,
  seriesNames,
  seriesTables,
  type SheetName,
  sheetNames,
  stepTables,
  usualSheets,
} from "./layout";
import type { Cell } from "./sheet";

export type Rows = (Cell | undefined)[][];

/** The tables of a case, header first. The usual ones are there even when empty, for people to fill in. */
export function tablesOf(system: Case): Partial<Record<SheetName, Rows>> {
  const { generators, reserve = {}, contingencies } = system;
  const single = (value: unknown): Cell | undefined => (Array.isArray(value) ? undefined : (value as Cell));
  const rowsOf = (name: keyof typeof layout, objects: object[] = []): Rows => {
    const records = objects as Record<string, unknown>[];
    const columns = Object.entries<Field>(layout[name])
      .filter(([key, { rare }]) => !rare || records.some((record) => single(record[key]) !== undefined))
      .map(([key]) => key);
    return [columns, ...records.map((record) => columns.map((column) => single(record[column])))];
  };
  const byPeriod = (named: [string, unknown][]): Rows => {
    const series = named.filter((entry): entry is [string, (number | null)[]] => Array.isArray(entry[1]));
    const rowOf = (period: number): Rows[number] => [
      period + 1,
      ...series.map(([, values]) => values[period] ?? undefined),
    ];
    return [
      ["period", ...series.map(([id]) => id)],
      ...Array.from({ length: system.periods }, (_, period) => rowOf(period)),
    ];
  };
  const listsOf = (name: (typeof seriesNames)[number]): [string, unknown][] =>
    seriesTables[name].owners.flatMap((table) =>
      (system[table] ?? []).map((row): [string, unknown] => [row.id, row[name as keyof typeof row]]),
    );
  const stepsOf = (name: (typeof stepTables)[number]): object[] =>
    generators.flatMap((unit) => (unit[name] ?? []).map((step) => ({ unit: unit.id, ...step })));
  const buses = system.buses.map((id) => {
    const [x, y] = system.coordinates?.[id] ?? [];
    return { id, reference: id === system.referenceBus, x, y };
  });
  const facts = [
    ["name", system.name],
    ["periodHours", system.periodHours],
    ["reserveUp", single(reserve.up)],
    ["reserveDown", single(reserve.down)],
    ["reservePlants", reserve.plants],
    ["reserveShortfallCost", reserve.shortfallCost],
    ["contingencies", contingencies?.length === 0 ? "none" : undefined],
    ...(system.notes ?? []).map((note) => ["note", note]),
  ];
  const tables: Record<string, Rows> = {
    ...Object.fromEntries([
      ...flatTables.map((name) => [name, rowsOf(name, system[name])]),
      ...stepTables.map((name) => [name, rowsOf(name, stepsOf(name))]),
      ...seriesNames.map((name) => [name, byPeriod(name === "reserve" ? Object.entries(reserve) : listsOf(name))]),
    ]),
    buses: rowsOf("buses", buses),
    about: [["field", "value"], ...facts.filter(([, value]) => value !== undefined)],
    contingencies: rowsOf(
      "contingencies",
      contingencies?.flatMap((lines, index) => lines.map((line) => ({ outage: index + 1, line }))),
    ),
  };
  const isUsed = (name: SheetName): boolean => tables[name].length > 1 && tables[name][0].length > 1;
  return Object.fromEntries(
    sheetNames.filter((name) => usualSheets.includes(name) || isUsed(name)).map((name) => [name, tables[name]]),
  );
}
