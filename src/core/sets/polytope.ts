/** Σ weight · x ≤ `atMost`, which is positive. With `below`, a negative x counts as `below` · |x| instead. */
export interface HalfSpace {
  terms: { index: number; weight: number; below?: number }[];
  atMost: number;
}

const DUST = 1e-9;

/**
 * A box that holds the origin, less what some cuts take off. It has a small simplex method of its own, because the
 * certificate must work at once and without the solver.
 */
export class Polytope {
  constructor(
    private readonly lower: ArrayLike<number>,
    private readonly upper: ArrayLike<number>,
    private readonly halfSpaces: HalfSpace[],
  ) {}

  /**
   * The point at which Σ slope · x is largest, and a multiplier for each cut that proves it. Most slopes touch few
   * coordinates, so it starts from the box and takes in only the cuts that turn out to be violated.
   */
  maximise(slopes: Float64Array): { point: Float64Array; multipliers: Float64Array } {
    const { lower, upper, halfSpaces } = this;
    const point = slopes.map((slope, index) => (slope > 0 ? upper[index] : slope < 0 ? lower[index] : 0));
    const multipliers = new Float64Array(halfSpaces.length);
    const active = new Set<number>();
    for (;;) {
      const before = active.size;
      halfSpaces.forEach((cut, index) => valueOf(cut, point) > cut.atMost * (1 + DUST) && active.add(index));
      if (active.size === before) return { point, multipliers };
      const rows = [...active];
      this.solve(
        rows.map((index) => halfSpaces[index]),
        slopes,
        point,
      ).forEach((value, row) => (multipliers[rows[row]] = value));
    }
  }

  /** Each coordinate is its part above zero less its part below, each as a fraction of its bound. */
  private solve(halfSpaces: HalfSpace[], slopes: Float64Array, point: Float64Array): number[] {
    const indices = [...new Set(halfSpaces.flatMap(({ terms }) => terms.map(({ index }) => index)))];
    const first = new Map(indices.map((index, rank) => [index, 2 * rank]));
    const rows = halfSpaces.map(({ terms, atMost }) => {
      const row = new Float64Array(2 * indices.length);
      for (const { index, weight, below = -weight } of terms) {
        row[first.get(index)!] += (weight * this.upper[index]) / atMost;
        row[first.get(index)! + 1] -= (below * this.lower[index]) / atMost;
      }
      return row;
    });
    const gains = Float64Array.from(
      indices.flatMap((index) => [slopes[index] * this.upper[index], slopes[index] * this.lower[index]]),
    );
    const scale = gains.reduce((most, gain) => Math.max(most, Math.abs(gain)), Number.MIN_VALUE);
    const { values, prices } = simplex(
      rows,
      gains.map((gain) => gain / scale),
    );
    indices.forEach(
      (index, rank) => (point[index] = values[2 * rank] * this.upper[index] + values[2 * rank + 1] * this.lower[index]),
    );
    return prices.map((dual, row) => (Math.max(0, dual) * scale) / halfSpaces[row].atMost);
  }
}

export function valueOf({ terms }: HalfSpace, point: ArrayLike<number>): number {
  let value = 0;
  for (const term of terms) value += termAt(term, point[term.index]);
  return value;
}

export function termAt({ weight, below }: HalfSpace["terms"][number], value: number): number {
  return below !== undefined && value < 0 ? -below * value : weight * value;
}

/**
 * Maximises gains · x with each row · x ≤ 1 and 0 ≤ x ≤ 1, on a condensed tableau that it overwrites. A variable at
 * its upper bound is replaced by its distance from there, so that all those outside the basis are zero.
 */
function simplex(rows: Float64Array[], gains: Float64Array): { values: Float64Array; prices: number[] } {
  const size = gains.length;
  // Variables from `size` on are the rows' slacks, which have no upper bound.
  const [outside, basis] = [[...gains.keys()], rows.map((_, row) => size + row)];
  const [levels, isFlipped] = [rows.map(() => 1), new Uint8Array(size)];
  for (let step = 0; ; step++) {
    // After many steps, Bland's rule: the first variable that gains, which cannot cycle.
    const isStalled = step > 10 * (size + rows.length);
    let column = -1;
    for (let each = 0; each < size; each++) {
      if (gains[each] <= DUST * 1e-2) continue;
      if (column < 0 || (isStalled ? outside[each] < outside[column] : gains[each] > gains[column])) column = each;
    }
    if (column < 0) break;
    let [reach, leaving] = [outside[column] < size ? 1 : Infinity, -1];
    rows.forEach(({ [column]: rate }, row) => {
      const room =
        rate > DUST ? levels[row] / rate : rate < -DUST && basis[row] < size ? (levels[row] - 1) / rate : Infinity;
      if (room < reach || (room === reach && leaving >= 0 && basis[row] < basis[leaving]))
        [reach, leaving] = [room, row];
    });
    if (reach === Infinity) {
      gains[column] = 0;
      continue;
    }
    rows.forEach((row, index) => (levels[index] -= Math.max(0, reach) * row[column]));
    const endsHigh = leaving < 0 || rows[leaving][column] < 0;
    if (leaving >= 0) {
      pivot([...rows, gains], rows[leaving], column);
      [levels[leaving], basis[leaving], outside[column]] = [Math.max(0, reach), outside[column], basis[leaving]];
    }
    if (!endsHigh) continue;
    isFlipped[outside[column]] ^= 1;
    for (const row of [...rows, gains]) row[column] *= -1;
  }
  const [values, prices] = [new Float64Array(size), rows.map(() => 0)];
  basis.forEach((variable, row) => variable < size && (values[variable] = Math.min(1, Math.max(0, levels[row]))));
  outside.forEach((variable, column) => variable >= size && (prices[variable - size] = -gains[column]));
  return { values: values.map((value, variable) => (isFlipped[variable] ? 1 - value : value)), prices };
}

function pivot(rows: Float64Array[], chosen: Float64Array, column: number): void {
  const entry = chosen[column];
  chosen[column] = 1;
  for (let each = 0; each < chosen.length; each++) chosen[each] /= entry;
  for (const row of rows) {
    const factor = row[column];
    if (row === chosen || factor === 0) continue;
    row[column] = 0;
    for (let each = 0; each < row.length; each++) row[each] -= factor * chosen[each];
  }
}
