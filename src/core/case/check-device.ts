import { inPeriod, stockGain } from "./devices";
import { shown, unknown } from "../input/problems";
import { hoursOf } from "./time";
import type { ByPeriod, Case, Device } from "./types";

export type Horizon = Pick<Case, "periods" | "periodHours">;
export type ReportField = (field: string, cause: string, period?: number) => void;

/** Checks the parts of a device against each other. Each part has passed its own check. */
export function checkDevice(device: Device, horizon: Horizon, report: ReportField): void {
  const { decisions, stocks = {}, rows = [] } = device;
  const [decided, stocked] = [Object.keys(decisions), Object.keys(stocks)];
  const checkName = (field: string, name: string, known: string[], what: string): void => {
    if (!known.includes(name)) report(field, unknown(what, name, known));
  };
  /** Reports the first period in which two values conflict. */
  const checkPair = (
    field: string,
    [low, high]: (ByPeriod | undefined)[],
    fault: (low: number, high: number) => string | false,
  ): void => {
    const varies = Array.isArray(low) || Array.isArray(high);
    for (let period = 0; period < (varies ? horizon.periods : 1); period++) {
      const cause = fault(inPeriod(low, period, 0), inPeriod(high, period, Infinity));
      if (cause) return report(field, cause, varies ? period : undefined);
    }
  };
  const above = (lower: string, upper: string) => (low: number, high: number) =>
    low > high && `${lower} (${low}) is above ${upper} (${high}).`;

  if (decided.length === 0) report("decisions", "a device needs at least one decision.");
  const isSimple = Object.values(decisions).every(({ max, timing = "rule" }) => max !== undefined && timing === "rule");
  if (device.answersTrips && (!isSimple || stocked.length + rows.length > 0))
    report("answersTrips", "needs a device without stocks or rows, whose decisions have a max and follow the rule.");
  for (const [name, { min, max, cost, timing }] of Object.entries(decisions)) {
    checkPair(`decisions.${name}`, [min, max], (low, high) => {
      if (low > high || timing !== "binary") return above("min", "max")(low, high);
      const holdsNeither = [0, 1].every((value) => value < low || value > high);
      return holdsNeither && `a binary decision is 0 or 1, and neither lies from min (${low}) to max (${high}).`;
    });
    if (isUnbounded(device, name)) {
      const cause = "makes the cost unbounded: the decision has no max, and no row, stock or bus limits it.";
      checkPair(`decisions.${name}.cost`, [cost], (price) => price < 0 && `${price} ${cause}`);
    }
  }
  for (const [name, { min, max, final, adds = {} }] of Object.entries(stocks)) {
    if (decided.includes(name)) report(`stocks.${name}`, "a decision has this name too. Rename one.");
    for (const of of Object.keys(adds)) checkName(`stocks.${name}.adds.${of}`, of, decided, "decision");
    checkPair(`stocks.${name}`, [min, max], above("min", "max"));
    const last = inPeriod(max, horizon.periods - 1, Infinity);
    if (final! > last) report(`stocks.${name}.final`, `final (${final}) is above max (${last}) in the last period.`);
    const fault = initialFault(device, name, horizon);
    if (fault) report(`stocks.${name}.initial`, fault);
  }
  const names = new Set<string>();
  rows.forEach(({ name, terms, atLeast, atMost }, index) => {
    const field = `rows[${index}]`;
    if (names.has(name)) report(`${field}.name`, `the name ${shown(name)} is used twice.`);
    names.add(name);
    if (atLeast !== undefined) checkPair(field, [atLeast, atMost], above("atLeast", "atMost"));
    terms.forEach(({ of }, term) =>
      checkName(`${field}.terms[${term}].of`, of, [...decided, ...stocked], "decision or stock"),
    );
  });
}

/** Whether no bound, row, stock or bus limits the decision from above. The solver finds the other unbounded cases. */
function isUnbounded({ decisions, stocks = {}, rows = [] }: Device, name: string): boolean {
  const { max, timing, injects = {} } = decisions[name];
  const rowHolds = (risen: string): boolean =>
    rows.some(({ terms, atLeast, atMost }) =>
      terms.some(({ of, weight }) => of === risen && weight !== 0 && (weight > 0 ? atMost : atLeast) !== undefined),
    );
  const stockHolds = Object.entries(stocks).some(([stock, { adds = {}, max }]) =>
    adds[name] > 0 ? max !== undefined || rowHolds(stock) : adds[name] < 0,
  );
  const isBounded = max !== undefined || timing === "binary";
  return !(isBounded || Object.values(injects).some(Boolean) || stockHolds || rowHolds(name));
}

/** A stock may begin outside its limits, as long as its decisions can bring it within them in period 1. */
function initialFault(device: Device, name: string, horizon: Horizon): string | false {
  const stock = device.stocks![name];
  const { initial, min, max, retention = 1, adds = {} } = stock;
  const [lower, upper] = [inPeriod(min, 0, 0), inPeriod(max, 0, Infinity)];
  if (lower > upper || (initial >= lower && initial <= upper)) return false;
  const direction = initial < lower ? 1 : -1;
  if (Object.keys(adds).some((of) => !Object.hasOwn(device.decisions, of))) return false;
  const nearest = retention ** hoursOf(horizon) * initial + stockGain(horizon, device, stock, 0, direction);
  const [side, limit] = direction > 0 ? ["below min", lower] : ["above max", upper];
  return (
    direction * (limit - nearest) > 1e-5 &&
    `${initial} is ${side} (${limit}), and period 1 can bring the level no nearer than ${+nearest.toFixed(4)}.`
  );
}
