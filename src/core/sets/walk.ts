import { splitBy } from "../basics/lists";
import { type HalfSpace, termAt, valueOf } from "./polytope";
import type { Coordinates, ConvexSet } from "./convex-set";

/** A direction, as weights on indices (period · sources + source), and how fast it uses up each limit. */
interface Move {
  terms: { index: number; weight: number }[];
  rates: { limit: number; rate: number }[];
}

/** How often each move is made. */
const SWEEPS = 40;

/**
 * Brings a point of the uncut set inside its limits, and walks it until it is close to uniform there. Each step goes
 * to a uniform point of the set's chord in one of some fixed directions (hit-and-run), which keeps a uniform law.
 */
export function walker(
  withoutLimits: ConvexSet,
  limits: HalfSpace[],
  indices: Coordinates,
): (point: Float64Array, random: () => number) => void {
  const { lower, upper, halfSpaces: budgets } = withoutLimits;
  const shares = new Map(
    budgets.flatMap(({ terms }, budget) => terms.map((term) => [term.index, { ...term, budget }])),
  );
  const uncertain = [...lower.keys()].filter((index) => lower[index] < upper[index]);
  const moves = movesIn(limits, uncertain, indices, !withoutLimits.isBox);
  return (point, random) => {
    const excess = limits.reduce((most, limit) => Math.max(most, valueOf(limit, point) / limit.atMost), 0);
    if (excess <= 1) return;
    for (const { terms } of moves) if (terms.length === 1) point[terms[0].index] /= 2 * excess;
    const room = limits.map((limit) => limit.atMost - valueOf(limit, point));
    const spare = budgets.map((budget) => budget.atMost - valueOf(budget, point));
    const shift = ({ terms }: Move, step: number): boolean => {
      for (const { index, weight } of terms) {
        const [before, share] = [point[index], shares.get(index)];
        const error = (point[index] = Math.max(lower[index], Math.min(upper[index], before + step * weight)));
        if (share) spare[share.budget] -= termAt(share, error) - termAt(share, before);
      }
      return budgets.length === 0 || terms.every(({ index }) => spare[shares.get(index)!.budget] >= 0);
    };
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      for (const move of moves) {
        let [least, most] = [-Infinity, Infinity];
        for (const { index, weight } of move.terms) {
          least = Math.max(least, ((weight > 0 ? lower : upper)[index] - point[index]) / weight);
          most = Math.min(most, ((weight > 0 ? upper : lower)[index] - point[index]) / weight);
        }
        for (const { limit, rate } of move.rates) {
          if (rate > 0) most = Math.min(most, room[limit] / rate);
          else least = Math.max(least, room[limit] / rate);
        }
        // A budget is not linear, so its end of the chord is found by closing in on the point from each miss.
        for (let miss = 0; miss < 50; miss++) {
          const step = least + random() * (most - least);
          if (shift(move, step)) {
            for (const { limit, rate } of move.rates) room[limit] -= step * rate;
            break;
          }
          shift(move, -step);
          if (step > 0) most = step;
          else least = step;
        }
      }
    }
  };
}

/**
 * One error at a time would creep along a thin set. So there are also pairs that leave a limit as it is, and runs of
 * 1, 2, 4… periods, of one source and of all together.
 */
function movesIn(
  limits: HalfSpace[],
  uncertain: number[],
  { sources, periods }: Coordinates,
  hasBudget: boolean,
): Move[] {
  const uses = new Map<number, { limit: number; weight: number }[]>();
  limits.forEach(({ terms }, limit) => {
    for (const { index, weight } of terms) uses.set(index, [...(uses.get(index) ?? []), { limit, weight }]);
  });
  const limited = uncertain.filter((index) => uses.has(index));
  // Errors that are in no limit are uniform as they were drawn.
  const directions = (hasBudget ? uncertain : limited).map((index) => [{ index, weight: 1 }]);
  for (const { terms } of limits) {
    terms.slice(1).forEach((term, index) => {
      directions.push([
        { index: terms[index].index, weight: 1 },
        { index: term.index, weight: -terms[index].weight / term.weight },
      ]);
    });
  }
  for (const group of [limited, ...splitBy(limited, (index) => index % sources.length)]) {
    for (let length = 1; length < 2 * periods.length; length *= 2) {
      const runs = splitBy(group, (index) => Math.floor(index / sources.length / length));
      for (const run of runs) if (run.length > 1) directions.push(run.map((index) => ({ index, weight: 1 })));
    }
  }
  return splitBy(directions, (terms) => JSON.stringify(terms)).map(([terms]) => {
    const rates = new Map<number, number>();
    for (const { index, weight } of terms) {
      for (const use of uses.get(index) ?? []) rates.set(use.limit, (rates.get(use.limit) ?? 0) + weight * use.weight);
    }
    return {
      terms,
      rates: [...rates].flatMap(([limit, rate]) =>
        Math.abs(rate) > 1e-13 * limits[limit].atMost ? { limit, rate } : [],
      ),
    };
  });
}
