import { total } from "../../core/basics/lists";
import type { Notes } from "../notes";
import { costsThrough, isNear, type RunningCosts, roundedUp } from "../unit-costs";
import type { Curve } from "./curve";

export interface CostedUnit {
  id: string;
  pMin: number;
  pMax: number;
  curve: Curve;
}

/** Just under 0.1 %, since a chord is compared with its curve at a few outputs only. */
const tolerance = 0.00095;
/** Shares of a chord's length, closer together at its ends. */
const samples = Array.from({ length: 19 }, (_, index) => (1 - Math.cos((Math.PI * (index + 1)) / 20)) / 2);
const mostSteps = 2000;

/**
 * The costs of units that serve `demand`. A polynomial becomes the fewest chords that keep within the tolerance up
 * to `reach`, which no unit's output can pass. One corner lies where the unit runs in the economic dispatch, so
 * a case whose lines do not bind keeps its exact optimum.
 */
export function runningCostsOf(units: CostedUnit[], demand: number, reach: number, notes: Notes): RunningCosts[] {
  const bent = units.filter(({ curve, pMin, pMax }) => !curve.corners && pMax > pMin);
  const price = bent.length > 0 ? clearingPrice(units, demand) : 0;
  let largest = 0;
  const costs = units.map((unit) => {
    const { id, pMin, pMax, curve } = unit;
    if (curve.line) return curve.line;
    let corners = curve.corners ?? [];
    if (!curve.corners && pMax > pMin) {
      const top = Math.max(pMin, Math.min(pMax, reach));
      const error = chordError(curve, Math.min(top - pMin, reach / 10));
      const anchor = Math.min(top, outputAt(unit, price));
      corners = [pMin, ...chordEnds(pMin, anchor, error), ...chordEnds(anchor, top, error)];
      corners.slice(1).forEach((end, index) => (largest = Math.max(largest, error(corners[index], end))));
      if (top < pMax)
        notes.add(
          `Above ${roundedUp(reach, 6)} MW, out of the load's reach, one step stands for the cost`,
          id,
          "information",
        );
    }
    const inside = corners.filter(
      (power) => power > pMin && power < pMax && !isNear(power, pMin) && !isNear(power, pMax),
    );
    const outputs = pMax > pMin ? [pMin, ...inside, pMax] : [pMin];
    const points = outputs.map((power) => ({ power, cost: curve.cost(power) }));
    return costsThrough(points, id, notes);
  });
  const sentence = `Polynomial costs became steps, whose largest error is ${roundedUp(100 * largest, 2)} % of a unit's cost`;
  for (const { id } of bent) notes.add(sentence, id, "approximated");
  return costs;
}

/**
 * The largest distance of a chord from the curve, as a share of the cost. No chord could keep that share where the
 * cost passes zero, so the cost counts as at least that of the first 1 % of `range`.
 */
function chordError({ cost }: Curve, range: number): (from: number, to: number) => number {
  const knee = range / 100;
  const floor = Math.abs(cost(knee) - cost(0)) || Number.MIN_VALUE;
  return (from, to) => {
    const [start, rise] = [cost(from), cost(to) - cost(from)];
    const errorAt = (share: number): number => {
      if (!(share > 0 && share < 1)) return 0;
      const exact = cost(from + (to - from) * share);
      return Math.abs(start + rise * share - exact) / Math.max(floor, Math.abs(exact));
    };
    // The error has a sharp peak where the floor gives way.
    const atKnees = Math.max(errorAt((knee - from) / (to - from)), errorAt((-knee - from) / (to - from)));
    return samples.reduce((largest, share) => Math.max(largest, errorAt(share)), atKnees);
  };
}

/** Each chord is as long as the tolerance allows. */
function chordEnds(from: number, to: number, error: (from: number, to: number) => number): number[] {
  const ends: number[] = [];
  for (let start = from; start < to && !isNear(start, to); ends.push(start)) {
    const fits = (end: number): boolean => error(start, end) <= tolerance;
    start = ends.length >= mostSteps || fits(to) ? to : lastWhere(fits, start + (to - start) * 1e-7, to, 24);
  }
  return ends;
}

/** The price at which the units' own best outputs add up to the demand. */
function clearingPrice(units: CostedUnit[], demand: number): number {
  const marginals = units.flatMap(({ curve, pMin, pMax }) => [curve.marginal(pMin), curve.marginal(pMax)]);
  const [lowest, highest] = [Math.min, Math.max].map((pick) => marginals.reduce((best, each) => pick(best, each)));
  return lastWhere((price) => total(units.map((unit) => outputAt(unit, price))) <= demand, lowest, highest, 50);
}

function outputAt({ curve, pMin, pMax }: CostedUnit, price: number): number {
  if (curve.marginal(pMin) >= price) return pMin;
  return curve.marginal(pMax) <= price ? pMax : lastWhere((power) => curve.marginal(power) <= price, pMin, pMax, 45);
}

/** Bisection: the highest value between `low` and `high` at which a test holds. */
function lastWhere(holds: (value: number) => boolean, low: number, high: number, halvings: number): number {
  for (let count = 0; count < halvings; count++) {
    const middle = (low + high) / 2;
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return low;
}
