import { limits } from "../../core/case/limits";
import type { Generator } from "../../core/case/types";
import {
  type CostPoint,
  costsThrough,
  firstFall,
  type RunningCosts,
  type StartCosts,
  startCostsOf,
  withoutRepeats,
} from "../unit-costs";
import type { Entry } from "./entry";

type Range = Pick<Generator, "pMin" | "pMax">;

/** Settles the number of periods first, since every series is measured against it. */
export function setPeriods(entry: Entry, key: string, periods: number): void {
  if (!(Math.abs(periods - Math.round(periods)) < 1e-9 && periods > 0.5 && periods <= limits.periods)) {
    if (!entry.faulty) entry.refuse(key, `gives ${periods} periods, not a whole number from 1 to ${limits.periods}.`);
  }
  entry.reading.problems.throwIfAny();
  entry.reading.periods = Math.round(periods);
}

/** The costs of the points under `key`. */
export function runningCosts(unit: Entry, key: string, listed: CostPoint[]): RunningCosts {
  const points = withoutRepeats(listed);
  const bad = firstFall(points);
  if (bad > 0 && !unit.faulty) {
    unit.refuse(key, `the outputs must rise, but ${points[bad].power} MW follows ${points[bad - 1].power} MW.`);
  }
  if (unit.faulty || points.length === 0) return { fixedCost: 0, variableCost: 0 };
  return costsThrough(points, unit.name, unit.reading.notes);
}

/** The costs of the start categories under `key`. */
export function startCosts(unit: Entry, key: string, categories: { after: number; cost: number }[]): StartCosts {
  categories.slice(1).forEach(({ after, cost }, index) => {
    const hotter = categories[index];
    if (after <= hotter.after) unit.refuse(key, `the hours off must rise, but ${after} follows ${hotter.after}.`);
    if (cost < hotter.cost) unit.note("Starts that cost less than a hotter start were raised to its cost");
  });
  return categories.length > 0 ? startCostsOf(categories) : { startupCost: 0 };
}

/** The note for a unit whose stop limit, in the source, bounds its output alone. */
export const reserveBeforeStop =
  "Output and reserve together keep to the stop limit here, so these units may hold less reserve before a stop than " +
  "the file allows";

/** Whether reserve is asked for in a period that a stop can follow. */
export function precedesStops(reserve: number[]): boolean {
  return reserve.slice(0, -1).some((amount) => amount > 0);
}

/** The output before period 1, which our model wants within the limits of a unit that is on, and else 0. */
export function initialOutput(unit: Entry, power: number, on: boolean, { pMin, pMax }: Range): number {
  const possible = on ? Math.min(pMax, Math.max(pMin, power)) : 0;
  if (Math.abs(possible - power) > 1e-3) {
    unit.note(
      `Initial outputs ${on ? "were moved within the unit's limits" : "of units that begin off were set to 0"}`,
    );
  }
  return possible;
}
