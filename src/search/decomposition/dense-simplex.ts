import { dot } from "../../core/network/linear-system";

const PIVOT_TOLERANCE = 1e-7;
const MULTIPLIER_TOLERANCE = 1e-9;

/**
 * The primal simplex method for a few variables u and many ranges lower ≤ A · u ≤ upper. It maximises one objective after
 * another, each from the last optimum. A call of HiGHS would take longer than the few pivots that each objective needs.
 */
export class DenseSimplex {
  /** The multiply-adds so far. */
  work: number = 0;
  /** The value of each range's expression. The last ranges are those of the variables themselves. */
  private readonly values: Float64Array;
  /** The ranges that define the current point, and for each the direction of u that raises it by 1. */
  private active: number[] = [];
  private directions: Float64Array[] = [];
  private readonly rates: Float64Array;
  private readonly firstVariable: number;

  /** `columns` has the coefficients of each variable. `lower` and `upper` end with the variables' own ranges. */
  constructor(
    private readonly columns: Float64Array[],
    private readonly lower: Float64Array,
    private readonly upper: Float64Array,
    start: Float64Array,
  ) {
    this.firstVariable = lower.length - columns.length;
    this.rates = new Float64Array(lower.length);
    this.values = this.ratesAlong(start).slice();
    this.restart();
  }

  /** Forgets the basis, and with it the round-off that has built up in it. The point stays. */
  restart(): void {
    this.active = this.columns.map((_, variable) => this.firstVariable + variable);
    this.directions = this.columns.map((_, variable) => {
      const direction = new Float64Array(this.columns.length);
      direction[variable] = 1;
      return direction;
    });
  }

  /**
   * Raises objective · u until it is optimal, or reaches `enough`. The value is that of a feasible point. At an optimum
   * the result also has the multipliers of the ranges on A · u.
   */
  maximise(objective: Float64Array, enough: number): { value: number; multipliers?: [number, number][] } {
    const { values, lower, upper, firstVariable } = this;
    const point = values.subarray(firstVariable);
    for (let pivots = 0; ; pivots++) {
      const value = dot(objective, point);
      if (value >= enough || pivots > 50 + 10 * objective.length) return { value };
      const slopes = this.directions.map((direction) => dot(objective, direction));
      let [entering, best] = [-1, 0];
      this.active.forEach((range, position) => {
        const slope = slopes[position];
        const room = slope > 0 ? upper[range] - values[range] : values[range] - lower[range];
        if (Math.abs(slope) < MULTIPLIER_TOLERANCE || room <= 0) return;
        const score = (slope * slope) / dot(this.directions[position], this.directions[position]);
        if (score > best) [entering, best] = [position, score];
      });
      if (entering >= 0) {
        if (!this.step(entering, Math.sign(slopes[entering]))) return { value };
        continue;
      }
      const multipliers = this.active.flatMap((range, position): [number, number][] =>
        range < firstVariable && Math.abs(slopes[position]) > 1e-11 ? [[range, slopes[position]]] : [],
      );
      return { value, multipliers };
    }
  }

  /** Widens a range on both sides. The point stays feasible. */
  widen(range: number, by: number): void {
    this.lower[range] -= by;
    this.upper[range] += by;
  }

  /** Moves one active range in one direction, until another range blocks it. Returns false if none does. */
  private step(position: number, sign: number): boolean {
    const { values, lower, upper } = this;
    const rates = this.ratesAlong(this.directions[position]);
    for (const range of this.active) rates[range] = 0;
    rates[this.active[position]] = 1;
    let [blocking, length] = [-1, Infinity];
    for (let range = 0; range < rates.length; range++) {
      const rate = sign * rates[range];
      if (rate < PIVOT_TOLERANCE && rate > -PIVOT_TOLERANCE) continue;
      const ratio = Math.max(0, ((rate > 0 ? upper[range] : lower[range]) - values[range]) / rate);
      // Among equal steps the largest pivot is the most stable.
      if (ratio < length || (ratio === length && blocking >= 0 && Math.abs(rate) > Math.abs(rates[blocking]))) {
        blocking = range;
        length = ratio;
      }
    }
    if (length === Infinity) return false;
    for (let range = 0; range < rates.length; range++) values[range] += sign * length * rates[range];
    values[blocking] = sign * rates[blocking] > 0 ? upper[blocking] : lower[blocking];
    if (blocking !== this.active[position]) this.exchange(position, blocking, rates[blocking]);
    return true;
  }

  private exchange(position: number, range: number, pivot: number): void {
    const { columns, directions, firstVariable } = this;
    const row = Float64Array.from(columns, (column, variable) =>
      range < firstVariable ? column[range] : Number(range - firstVariable === variable),
    );
    const moved = directions[position];
    for (let variable = 0; variable < moved.length; variable++) moved[variable] /= pivot;
    for (const direction of directions) {
      if (direction === moved) continue;
      const factor = dot(row, direction);
      if (factor !== 0) for (let each = 0; each < moved.length; each++) direction[each] -= factor * moved[each];
      // The other directions leave an active variable exactly where it is, which keeps them sparse.
      if (range >= firstVariable) direction[range - firstVariable] = 0;
    }
    this.active[position] = range;
    this.work += 3 * columns.length * columns.length;
  }

  private ratesAlong(direction: Float64Array): Float64Array {
    const { rates, columns, firstVariable } = this;
    rates.fill(0).set(direction, firstVariable);
    for (let variable = 0; variable < columns.length; variable++) {
      const factor = direction[variable];
      if (factor === 0) continue;
      const column = columns[variable];
      for (let range = 0; range < firstVariable; range++) rates[range] += factor * column[range];
      this.work += firstVariable;
    }
    this.work += 4 * firstVariable;
    return rates;
  }
}
