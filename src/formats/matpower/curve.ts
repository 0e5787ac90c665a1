import type { Problems } from "../../core/input/problems";
import { type CostPoint, firstFall, slope, withoutRepeats } from "../unit-costs";
import type { MatrixRow } from "./parse";

/** A row of `gencost`: the cost of an hour at any output. */
export interface Curve {
  cost: (power: number) => number;
  marginal: (power: number) => number;
  /** The outputs between which it is straight. Absent: it bends everywhere. */
  corners?: number[];
  /** The cost of an hour on and of a MWh, where the file states just those. */
  line?: { fixedCost: number; variableCost: number };
}

const highestDegree = 20;

export function curveOf({ place, values }: MatrixRow, hasRange: boolean, problems: Problems): Curve {
  const refuse = (cause: string): Curve => {
    problems.add(place, cause);
    return polynomial([]);
  };
  const [model, , , count, ...rest] = values;
  if (model !== 1 && model !== 2) return refuse(`the model is ${model}, not 1 (piecewise linear) or 2 (polynomial).`);
  if (!Number.isInteger(count) || count < 0) return refuse(`NCOST is ${count}, which is not a count.`);
  const needed = model === 1 ? 2 * count : count;
  if (needed > rest.length)
    return refuse(`NCOST is ${count}, which takes ${needed} numbers, but ${rest.length} follow.`);
  const numbers = rest.slice(0, needed);
  if (!numbers.every(Number.isFinite)) return refuse("a cost is not a finite number.");
  if (model === 2) {
    const terms = numbers.some(Boolean) ? numbers.slice(numbers.findIndex(Boolean)) : [];
    if (terms.length <= highestDegree + 1) return polynomial(terms);
    return refuse(`the polynomial is of degree ${terms.length - 1}; the maximum is ${highestDegree}.`);
  }

  const points = withoutRepeats(
    Array.from({ length: count }, (_, index) => ({ power: numbers[2 * index], cost: numbers[2 * index + 1] })),
  );
  if (firstFall(points) > 0) return refuse("the outputs of a piecewise-linear cost must increase.");
  if (points.length > 1) return piecewise(points);
  if (hasRange) return refuse("a piecewise-linear cost needs two different points, since PMAX is above PMIN.");
  return polynomial(points.map(({ cost }) => cost));
}

/** Highest power first. */
function polynomial(terms: number[]): Curve {
  const valueOf = (coefficients: number[]) => (power: number) =>
    coefficients.reduce((sum, coefficient) => sum * power + coefficient, 0);
  const derivative = terms.slice(0, -1).map((term, index) => term * (terms.length - 1 - index));
  const curve = { cost: valueOf(terms), marginal: valueOf(derivative) };
  if (terms.length > 2) return curve;
  return { ...curve, corners: [], line: { fixedCost: terms.at(-1) ?? 0, variableCost: terms.at(-2) ?? 0 } };
}

/** Beyond its ends, the curve carries on with the slope of the nearest piece. */
function piecewise(points: CostPoint[]): Curve {
  const pieceAt = (power: number): [CostPoint, CostPoint] => {
    let [low, high] = [0, points.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (points[middle].power <= power) low = middle;
      else high = middle;
    }
    return [points[low], points[high]];
  };
  return {
    cost: (power) => {
      const [from, to] = pieceAt(power);
      return from.cost + slope(from, to) * (power - from.power);
    },
    marginal: (power) => slope(...pieceAt(power)),
    corners: points.map(({ power }) => power),
  };
}
