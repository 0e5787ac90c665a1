import { dot } from "../network/linear-system";
import { Box } from "./box";
import type { Axis, Coordinates, ConvexSet } from "./convex-set";

/** The correlation of pairs of plants and loads, as in `{ W1: { W2: 0.8 } }`. Those left out have none. */
export type Correlation = Record<string, Record<string, number>>;

/** Two indices and their correlation. Each pair is listed once. */
type Pair = [number, number, number];

/** Added to the diagonal where a matrix is inverted, since errors that always move together make it singular. */
const RIDGE = 1e-11;

/** In each period, errors = D · R^½ · u with ‖u‖ ≤ 1, where D has the bounds and R the correlations. */
export function withCorrelation(
  box: ConvexSet,
  { correlation }: { correlation?: Correlation },
  { sources, periods }: Coordinates,
): ConvexSet {
  if (!correlation || box.upper.every((most) => most === 0)) return box;
  const pairs = pairsOf(correlation, sources);
  const groups = periods.map((_, rank) => ({ first: rank * sources.length, size: sources.length, pairs }));
  return new Ellipsoid(box.upper, groups);
}

/** Whether any errors can have all of these correlations at once. */
export function isPossible(correlation: Correlation): boolean {
  const ids = [...new Set(Object.entries(correlation).flatMap(([id, others]) => [id, ...Object.keys(others)]))];
  return rootOf(ids.length, pairsOf(correlation, ids), 1e-9).every((row, index) => row[index] > 0);
}

function pairsOf(correlation: Correlation, ids: string[]): Pair[] {
  const pairs = new Map<string, Pair>();
  for (const [id, others] of Object.entries(correlation)) {
    for (const [other, value] of Object.entries(others)) {
      const [one, two] = [ids.indexOf(id), ids.indexOf(other)].sort((first, second) => first - second);
      if (one !== two && value !== 0) pairs.set(`${one} ${two}`, [one, two, value]);
    }
  }
  return [...pairs.values()];
}

/** A run of indices with an ellipsoid of its own. Its pairs count from `first`. */
interface Group {
  first: number;
  size: number;
  pairs: Pair[];
}

/** It touches every side of its box. Its worst case is a norm, which no rows can state, so it is cut on demand. */
class Ellipsoid extends Box {
  override readonly hasRows: boolean = false;

  constructor(
    bounds: Float64Array,
    private readonly groups: Group[],
  ) {
    super(
      bounds.map((bound) => 0 - bound),
      bounds,
    );
  }

  /** D · R · D · slopes, over the norm that this gives. */
  override maximiser(slopes: Float64Array): Float64Array {
    const point = new Float64Array(slopes.length);
    for (const { first, size, pairs } of this.groups) {
      const harms = slopes.slice(first, first + size).map((slope, index) => slope * this.upper[first + index]);
      const pulls = harms.slice();
      for (const [one, other, value] of pairs) {
        pulls[one] += value * harms[other];
        pulls[other] += value * harms[one];
      }
      const norm = Math.sqrt(dot(harms, pulls));
      if (norm > 0) pulls.forEach((pull, index) => (point[first + index] = (this.upper[first + index] * pull) / norm));
    }
    return point;
  }

  override provenMaximum(slopes: Float64Array, direction: number): number {
    return this.maximum(slopes.map((slope) => direction * slope));
  }

  /** An ellipsoid again, whatever bounds the axes name. */
  override section(axes: Axis[]): ConvexSet {
    const [bounds, groups]: [number[], Group[]] = [[], []];
    for (const group of this.groups) {
      const own = axes.filter(({ members: [{ index }] }) => index >= group.first && index < group.first + group.size);
      const covariance = this.covarianceOf(own, group);
      const widths = covariance.map((row, index) => Math.sqrt(row[index]));
      const pairs = covariance.flatMap((row, one) =>
        Array.from(row.slice(0, one), (value, other): Pair => [one, other, value / widths[one] / widths[other]]),
      );
      groups.push({ first: bounds.length, size: own.length, pairs: pairs.filter(([, , value]) => value !== 0) });
      bounds.push(...widths);
    }
    const section = new Ellipsoid(Float64Array.from(bounds), groups);
    return groups.every(({ size }) => size <= 1) ? new Box(section.lower, section.upper) : section;
  }

  override sampler(): (random: () => number) => Float64Array {
    const draws = this.groups.map((group) => {
      const { indices, pairs } = this.uncertainIn(group);
      const root = rootOf(indices.length, pairs);
      return { indices, root, rank: root.filter((row, index) => row[index] > 0).length };
    });
    return (random) => {
      const point = new Float64Array(this.upper.length);
      for (const { indices, root, rank } of draws) {
        const normal = (): number => Math.sqrt(-2 * Math.log1p(-random())) * Math.cos(2 * Math.PI * random());
        const direction = Float64Array.from(root, (row, index) => (row[index] > 0 ? normal() : 0));
        const radius = random() ** (1 / rank) / Math.sqrt(dot(direction, direction));
        indices.forEach((index, row) => (point[index] = this.upper[index] * radius * dot(root[row], direction)));
      }
      return point;
    };
  }

  /** With an axis for each index this is only a change of scale. With fewer it is (Aᵀ · Σ⁻¹ · A)⁻¹. */
  private covarianceOf(axes: Axis[], group: Group): Float64Array[] {
    const { indices, pairs } = this.uncertainIn(group);
    const rankOf = new Map(indices.map((index, rank) => [index, rank]));
    if (axes.length === indices.length) {
      const matrix = matrixOf(indices.length, pairs);
      const scaled = axes.map(({ members: [{ index, size }] }) => [rankOf.get(index)!, this.upper[index] / size]);
      return scaled.map(([one, width]) =>
        Float64Array.from(scaled, ([other, its]) => width * its * matrix[one][other]),
      );
    }
    const root = rootOf(indices.length, pairs, RIDGE);
    const whitened = axes.map(({ members }) => {
      const axis = new Float64Array(indices.length);
      for (const { index, size } of members) axis[rankOf.get(index)!] = size / this.upper[index];
      return solveLower(root, axis);
    });
    const form = choleskyOf(whitened.map((one) => Float64Array.from(whitened, (other) => dot(one, other))));
    const inverse = matrixOf(axes.length, []).map((unit) => solveLower(form, unit));
    return inverse.map((one) => Float64Array.from(inverse, (other) => dot(one, other)));
  }

  /** The indices of a group that have an error, and the pairs among them by rank. */
  private uncertainIn({ first, size, pairs }: Group): { indices: number[]; pairs: Pair[] } {
    const own = [...Array(size).keys()].filter((index) => this.upper[first + index] > 0);
    const ranked = pairs.map(([one, other, value]): Pair => [own.indexOf(one), own.indexOf(other), value]);
    return {
      indices: own.map((index) => first + index),
      pairs: ranked.filter(([one, other]) => one >= 0 && other >= 0),
    };
  }
}

function matrixOf(size: number, pairs: Pair[], ridge: number = 0): Float64Array[] {
  const matrix = Array.from({ length: size }, (_, row) => new Float64Array(size).fill(1 + ridge, row, row + 1));
  for (const [one, other, value] of pairs) matrix[one][other] = matrix[other][one] = value;
  return matrix;
}

function rootOf(size: number, pairs: Pair[], ridge?: number): Float64Array[] {
  return choleskyOf(matrixOf(size, pairs, ridge));
}

/** The lower triangle L of L · Lᵀ, in place. A column whose pivot is not positive is left at zero. */
function choleskyOf(matrix: Float64Array[]): Float64Array[] {
  matrix.forEach((row, rank) => {
    // Most sources have no correlation, and a row's leading zeros stay zero.
    const first = row.findIndex((value) => value !== 0);
    for (let column = first; column <= rank; column++) {
      const rest = row[column] - dot(row.subarray(first, column), matrix[column].subarray(first, column));
      if (column === rank) row[column] = rest > 1e-14 * row[column] ? Math.sqrt(rest) : 0;
      else row[column] = matrix[column][column] && rest / matrix[column][column];
    }
    row.fill(0, rank + 1);
  });
  return matrix;
}

function solveLower(lower: Float64Array[], right: Float64Array): Float64Array {
  const solved = new Float64Array(right.length);
  lower.forEach((row, rank) => (solved[rank] = (right[rank] - dot(row, solved)) / row[rank]));
  return solved;
}
