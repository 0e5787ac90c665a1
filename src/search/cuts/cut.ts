import type { AggregatedDay } from "../model";
import type { LineListener } from "../row-generation/lines";

/**
 * A family of valid inequalities: rows that every plan satisfies, and that cut off fractional statuses. All assume that
 * the balance, the ramps and the ratings are hard limits, so a model with penalties gets none.
 */
export interface Cut {
  name: string;
  /** Whether it is valid for this model, and worth its rows. */
  appliesTo(model: AggregatedDay): boolean;
  /** Writes its rows. A cut that follows from the lines returns a listener, which is called for each new line row. */
  add(model: AggregatedDay): LineListener | void;
}

export function hasFewUnits({ units, settings }: AggregatedDay): boolean {
  return units.length <= settings.cuts.fewUnits;
}

/** Whether every injection that is neither a unit nor a source has a finite range. */
export function hasRanges({ injections, periods }: AggregatedDay): boolean {
  return injections.every(({ range }) => !range || periods.every((t) => range(t).upper - range(t).lower < Infinity));
}

/** Whether a line can never be overloaded, not even at a cost. */
export function hasHardLimit({ problem }: AggregatedDay, line: number): boolean {
  return problem.system.lines[line].overloadCost === undefined;
}
