import type { CaseInput, Generator } from "../../core/case/types";
import { shown } from "../../core/input/problems";
import { steady, varies } from "../by-period";
import type { CostPoint } from "../unit-costs";
import { type Entry, valueIn } from "./entry";
import { addPlant } from "./plants";
import { initialOutput, precedesStops, reserveBeforeStop, runningCosts, startCosts } from "./thermal";
import { asOneCurve } from "./ucjl-curves";
import type { Spinning } from "./ucjl-reserves";

/** The file's words for ours. */
export const unitKeys = {
  bus: "Bus",
  rampUp: "Ramp up limit (MW)",
  rampDown: "Ramp down limit (MW)",
  startupLimit: "Startup limit (MW)",
  shutdownLimit: "Shutdown limit (MW)",
  minUp: "Minimum uptime (h)",
  minDown: "Minimum downtime (h)",
  initialHours: "Initial status (h)",
  initialPower: "Initial power (MW)",
  startupCost: "Startup costs ($)",
  startupSteps: "Startup delays (h)",
  shutdownCost: "Shutdown cost ($)",
  costSteps: "Production cost curve (MW)",
  forced: "Commitment status",
};
const curveCosts = "Production cost curve ($)";

/** Prices by the MWh. UnitCommitment.jl counts costs and ramps by the time step, and we by the hour. */
export function pricesOf(entry: Entry, key: string, stepsPerHour: number, fallback?: number): number[] {
  return entry.series(key, fallback).map((price) => price * stepsPerHour);
}

/** The same where the case has one price for all periods. */
function priceOf(entry: Entry, key: string, stepsPerHour: number, fallback?: number): number {
  return steady(entry, key, "mean", pricesOf(entry, key, stepsPerHour, fallback));
}

/** The price of breaking a limit. A negative penalty makes the limit hard, and then it has no price. */
export function penaltyOf(entry: Entry, key: string, stepsPerHour: number, fallback: number): number | undefined {
  const prices = pricesOf(entry, key, stepsPerHour, fallback);
  if (!prices.some((price) => price < 0)) return steady(entry, key, "mean", prices);
  if (prices.some((price) => price >= 0))
    entry.note(`${shown(key)} is negative in some periods, so the limit is hard in all`);
  return undefined;
}

/** An element with an investment cost is a candidate, which UnitCommitment.jl may or may not build. */
export function noteCandidate(entry: Entry): void {
  if (entry.series("Investment cost ($)", 0).some((cost) => cost > 0))
    entry.note("Candidates for investment were taken as built, at no cost");
}

export function addProfiled(unit: Entry, stepsPerHour: number): void {
  const leastKey = "Minimum power (MW)";
  const [least, most] = [unit.series(leastKey, 0), unit.series("Maximum power (MW)")];
  const cost = priceOf(unit, "Cost ($/MW)", stepsPerHour);
  addPlant(unit, { bus: unit.text("Bus"), least, most, cost }, leastKey);
}

export function addThermal(unit: Entry, stepsPerHour: number, spinning: Spinning): void {
  const regulating = spinning.regulates(unit);
  const [powers, costs] = paired(unit, unitKeys.costSteps, curveCosts).map((points, side) =>
    points.map((point, index) => unit.asSeries(`${side ? curveCosts : unitKeys.costSteps}[${index}]`, point)),
  );
  const forced = forcedOf(unit);
  if (unit.faulty) return;
  const limitsVary = powers.some(varies);
  if (limitsVary && costs.flat().every((cost) => cost === 0) && [forced].flat().every((status) => status !== 0)) {
    // Before there were profiled units, this is how a renewable plant was written.
    const [least, most] = [powers[0], powers[powers.length - 1]];
    unit.ignore(unitKeys.initialHours, unitKeys.initialPower);
    unit.note(
      "Units that cost nothing and whose limits vary over time were read as plants, always on and with no reserve",
    );
    return addPlant(unit, { bus: unit.text("Bus"), least, most }, unitKeys.costSteps);
  }
  const curveOf = (pick: (series: number[]) => number): CostPoint[] =>
    powers.map((power, index) => ({ power: pick(power), cost: pick(costs[index]) * stepsPerHour }));
  const exact =
    (limitsVary || costs.some(varies)) &&
    asOneCurve(unit.reading.overPeriods((period) => curveOf((series) => valueIn(series, period))));
  if (limitsVary && !exact) {
    const rule = "A thermal unit keeps its minimum here, and its curve may only be cut short or gain a price a MWh.";
    return void unit.refuse(unitKeys.costSteps, `varies over time. ${rule} Or make it a unit of the type "Profiled".`);
  }
  const { points, ...byPeriod } = exact || { points: curveOf((series) => steady(unit, curveCosts, "mean", series)) };
  const range = { pMin: points[0].power, pMax: points[points.length - 1].power };
  const row = { id: unit.name, bus: unit.text("Bus"), ...range, ...runningCosts(unit, unitKeys.costSteps, points) };
  const operation = { ...operationOf(unit, range, stepsPerHour), forced, regulating };
  const limits = switchingOf(unit, { ...range, ...operation }, regulating ? (spinning.reserve?.up ?? []) : []);
  unit.add("generators", { ...row, ...byPeriod, ...operation, ...limits });
}

/** Two lists that must be of one length. */
function paired(unit: Entry, key: string, otherKey: string, fallbacks: number[][] = []): unknown[][] {
  const [list, other] = [key, otherKey].map((each, side) => unit.list(each, fallbacks[side]));
  if (list.length === other.length) return [list, other];
  if (list.length > 0 && other.length > 0) {
    unit.refuse(otherKey, `has ${other.length} values, but ${shown(key)} has ${list.length}.`);
  }
  return [[], []];
}

function forcedOf(unit: Entry): Generator["forced"] {
  const [mustRun, status] = [unit.flags("Must run?"), unit.flags(unitKeys.forced)];
  const statusIn = (period: number): 0 | 1 | null => {
    const [must, given] = [valueIn(mustRun, period), valueIn(status, period)];
    if (must && given === false)
      unit.refuse(unitKeys.forced, `is false in period ${period + 1}, when the unit must run.`);
    return must || given ? 1 : given === false ? 0 : null;
  };
  return varies(mustRun) || varies(status) ? unit.reading.overPeriods(statusIn) : (statusIn(0) ?? undefined);
}

function operationOf(
  unit: Entry,
  range: Pick<Generator, "pMin" | "pMax">,
  stepsPerHour: number,
): Partial<CaseInput["generators"][number]> {
  const [delays, costs] = paired(unit, unitKeys.startupSteps, unitKeys.startupCost, [[1], [0]]);
  const starts = delays.map((after, index) => ({
    after: unit.asNumber(unitKeys.startupSteps, after),
    cost: unit.asNumber(unitKeys.startupCost, costs[index]),
  }));
  const [rampUp, rampDown] = [unitKeys.rampUp, unitKeys.rampDown].map((key) =>
    unit.has(key) ? unit.number(key) * stepsPerHour : undefined,
  );
  const initialHours = unit.optionalNumber(unitKeys.initialHours);
  const power = unit.optionalNumber(unitKeys.initialPower);
  if (initialHours === undefined) unit.note("Units with no initial status begin on, and free to stop");
  return {
    ...startCosts(unit, unitKeys.startupSteps, starts),
    shutdownCost: unit.number(unitKeys.shutdownCost, 0),
    rampUp,
    rampDown,
    minUp: unit.number(unitKeys.minUp, 1),
    minDown: unit.number(unitKeys.minDown, 1),
    initialHours,
    initialPower: power === undefined ? undefined : initialOutput(unit, power, (initialHours ?? 1) >= 0, range),
  };
}

/**
 * The start and stop limits. In the source's default model the ramps act on the power above the minimum, across a
 * start or a stop too. `reserve` is what the unit may help to hold.
 */
function switchingOf(
  unit: Entry,
  { pMin, pMax, forced, minDown = 1, initialHours = 1 }: Pick<Generator, "pMin" | "pMax"> & Partial<Generator>,
  reserve: number[],
): Pick<Generator, "startupLimit" | "shutdownLimit"> {
  const size = Math.max(pMax, -pMin);
  const [start, stop] = [
    [unitKeys.startupLimit, unitKeys.rampUp],
    [unitKeys.shutdownLimit, unitKeys.rampDown],
  ].map((keys) => {
    const [own, ramp] = keys.map((key) => unit.optionalNumber(key));
    // A limit that is absent is no limit there, while ours would default to the ramp.
    const limit = own ?? (ramp === undefined ? undefined : size);
    return { limit, reach: ramp !== undefined && ramp >= 0 && pMin >= 0 ? pMin + ramp : Infinity };
  });
  if (start.limit !== undefined && start.limit >= 0 && start.limit < pMin) {
    start.limit = pMin;
    unit.note("Start limits below the minimum output were raised to it, as UnitCommitment.jl does", "information");
  }
  // No ramp leads into a start in period 1 there.
  if (forced === 1 || unit.reading.periods === 1) start.reach = Infinity;
  const mayStartAtOnce = initialHours < 0 && -initialHours >= minDown && [forced].flat()[0] !== 0;
  if (mayStartAtOnce && start.reach < Math.min(start.limit ?? size, size)) {
    unit.note(
      "A start keeps to the minimum output plus the ramp here, even in period 1, where the file allows more",
      "approximated",
    );
  }
  if (precedesStops(reserve)) {
    if (forced !== 1 && (stop.limit ?? size) < Math.min(stop.reach, size)) unit.note(reserveBeforeStop, "approximated");
    if (stop.reach < size)
      unit.note("Reserve does not count against the next ramp down here, as it does in the file", "approximated");
  }
  const [startupLimit, shutdownLimit] = [start, stop].map(({ limit, reach }) => limit && Math.min(limit, reach));
  return { startupLimit, shutdownLimit };
}
