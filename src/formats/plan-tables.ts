import { groupBy } from "../core/basics/lists";
import { nounsOf } from "../core/case/devices";
import { hoursOf } from "../core/case/time";
import { type Band, bands, type Bands } from "../core/plan/bands";
import { decisionsOf, movedBy, valuesOf } from "../core/plan/decisions";
import type { Plan } from "../core/plan/types";
import type { Rows } from "./tables/to-tables";

/** One quantity of a plan, for each element and period. Not every one has a band. */
interface Measure {
  /** As a CSV file and the tab of a sheet name it. */
  name: string;
  element: string;
  unit: string;
  rows: ({ id?: string; period: number; nominal: number } & Partial<Band>)[];
  /** A device's own word for it. All that have one share a sheet, since a tab cannot hold every name. */
  quantity?: string;
}

/** The series of devices that have a sheet to themselves. */
const OWN_SHEETS = new Map([
  ["store charge", { name: "charge", unit: "MW", hasBand: false }],
  ["store discharge", { name: "discharge", unit: "MW", hasBand: false }],
  ["store output", { name: "store output", unit: "MW", hasBand: true }],
  ["store energy", { name: "energy", unit: "MWh", hasBand: true }],
]);

export const TIDY_HEADER = ["quantity", "id", "period", "value", "low", "high", "signal", "lag"];

/** A plan as one table, with a value in each row: the totals, then each quantity by element and period, then the gains. */
export function tidyTable(plan: Plan): Rows {
  const rows: Rows = [
    ...totalsOf(plan).map(([name, value]) => [name, undefined, undefined, value]),
    ...measuresOf(plan).flatMap(({ name, rows }) =>
      rows.map(({ id, period, nominal, low, high }) => [name, id, period, nominal, low, high]),
    ),
    ...gainsOf(plan).map(([moved, target, period, signal, lag, value]) => {
      return [`${moved} gain`, target, period, value, undefined, undefined, signal, lag];
    }),
  ];
  return [TIDY_HEADER, ...rows.map((row) => TIDY_HEADER.map((_, column) => row[column]))];
}

/** A plan as the sheets of a workbook, header first. Those that would be empty are left out. */
export function planSheets(plan: Plan): Record<string, Rows> {
  const [commitment, setpoint, ...others] = measuresOf(plan);
  const units = commitment ? plan.case.generators.map(({ id }) => id) : [];
  const sheets: Record<string, Rows> = {
    summary: summaryOf(plan),
    schedule: [
      ["unit", "period", "on", "setpoint (MW)", "low (MW)", "high (MW)"],
      ...(setpoint?.rows ?? []).map(({ id, period, nominal, low, high }, row) => {
        return [id, period, commitment.rows[row].nominal, nominal, low, high];
      }),
    ],
    commitment: [
      ["period", ...units],
      ...(plan.commitment?.[units[0]] ?? []).map((_, t) => [t + 1, ...units.map((id) => plan.commitment[id][t])]),
    ],
    gains: [["moves", "target", "period", "signal", "lag", "MW per MW"], ...gainsOf(plan)],
    ...Object.fromEntries(others.flatMap((measure) => (measure.quantity ? [] : [[measure.name, sheetOf(measure)]]))),
    devices: [
      ["device", "quantity", "period", "planned", "low", "high"],
      ...others.flatMap(({ quantity, rows }) =>
        quantity ? rows.map(({ id, period, nominal, low, high }) => [id, quantity, period, nominal, low, high]) : [],
      ),
    ],
    causes: [
      ["constraint", "element", "period", "outage", "missing", "text"],
      ...(plan.explanation?.causes ?? []).map(({ constraint, element, period, outage, missing, text }) =>
        [constraint, element, period, outage, missing, text].map((cell) => cell ?? undefined),
      ),
    ],
  };
  return Object.fromEntries(Object.entries(sheets).filter(([, rows]) => rows.length > 1));
}

function sheetOf({ element, unit, rows }: Measure): Rows {
  const ends = rows[0]?.low === undefined ? [] : (["low", "high"] as const);
  const table = [
    [element, "period", ...["planned", ...ends].map((name) => `${name} (${unit})`)],
    ...rows.map((row) => [row.id, row.period, row.nominal, ...ends.map((end) => row[end])]),
  ];
  return element ? table : table.map((row) => row.slice(1));
}

function summaryOf(plan: Plan): Rows {
  const { case: system, options, explanation } = plan;
  const rows: Rows = [
    ["case", system.name],
    ["status", plan.status],
    ...totalsOf(plan),
    ["periods", system.periods],
    ["periodHours", hoursOf(system)],
    ["model", options.rule.model],
    ["memory", options.rule.memory],
    ["uncertainty", JSON.stringify(options.uncertainty)],
    ["security", options.security],
    ["minimised", `${options.objective ?? "worst-case"} cost`],
    ["seconds", plan.seconds],
    ...Object.entries(plan.versions ?? {}).map(([name, version]) => [`version of ${name}`, version]),
    ["explanation", explanation?.summary],
    ...(plan.warnings ?? []).map((warning) => ["warning", warning]),
  ];
  const short = (cell: Rows[number][number]): typeof cell =>
    typeof cell === "string" && cell.length > 2000 ? `${cell.slice(0, 2000)}…` : cell;
  return [["field", "value"], ...rows.filter(([, value]) => value !== undefined).map((row) => row.map(short))];
}

function totalsOf(plan: Plan): [string, number][] {
  const names = ["objective", "bound", "gap", "worstCost", "dearestCost", "nominalCost"] as const;
  return names.flatMap((name): [string, number][] => (typeof plan[name] === "number" ? [[name, plan[name]]] : []));
}

/** The commitment and the setpoints come first. There are none without a plan. */
function measuresOf(plan: Plan): Measure[] {
  if (plan.objective === null) return [];
  const all = bands(plan);
  const banded = <Key extends string>(
    name: string,
    element: Key,
    rows: (Record<Key, string> & Band & { period: number })[],
  ): Measure => ({ name, element, unit: "MW", rows: rows.map((row) => ({ ...row, id: row[element] })) });
  const decisions = decisionsOf(plan.case);
  const fixed = (field: string, element: string): Measure => ({
    name: field,
    element,
    unit: "MW",
    rows: decisions
      .filter((decision) => decision.field === field)
      .flatMap((decision) =>
        (valuesOf(plan, decision) ?? []).map((nominal, t) => ({ id: decision.id, period: t + 1, nominal })),
      ),
  });
  return [
    fixed("commitment", "unit"),
    banded("setpoint", "unit", all.units),
    banded("plant output", "plant", all.plants),
    banded("curtailment", "plant", all.curtailment),
    ...deviceMeasures(plan, all.devices),
    banded("shedding", "load", all.shedding),
    banded("flow", "line", all.lines),
    fixed("overload", "line"),
    fixed("reserveShortfall", "side"),
    { name: "cost", element: "", unit: "$", rows: all.costs },
  ];
}

/** The kind of device leads a series' name, so a user's `cost` is not taken for the plan's. */
function deviceMeasures(plan: Plan, table: Bands["devices"]): Measure[] {
  const nounOf = nounsOf(plan.case);
  const named = groupBy(table, ({ device, quantity }) => `${nounOf(device)} ${quantity}`);
  return [...named].map(([name, same]) => {
    const [{ device, quantity }] = same;
    const { hasBand, ...heading } = OWN_SHEETS.get(name) ?? { name, unit: "", hasBand: true, quantity };
    const rows = same.map(({ device: id, period, nominal, low, high }) => ({
      id,
      period,
      nominal,
      ...(hasBand && { low, high }),
    }));
    return { ...heading, element: nounOf(device), rows };
  });
}

/** Each gain, after the quantity that it moves. */
function gainsOf(plan: Plan): Rows {
  if (plan.objective === null) return [];
  const [decisionOf, nounOf] = [movedBy(decisionsOf(plan.case)), nounsOf(plan.case)];
  return plan.gains.map((gain) => {
    const { id, field, quantity } = decisionOf(gain)!;
    const moved = field === "devices" ? `${nounOf(id)} ${quantity}` : field;
    return [moved, id, gain.period, gain.signal, gain.lag, gain.value];
  });
}
