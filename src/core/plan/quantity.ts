import { addScaled, dot } from "../network/linear-system";
import type { ErrorSet, Scenario } from "../problem/error-set";

/** A number that depends on the errors: its value at the forecast, and its slope on each source in each period. */
export class Quantity {
  readonly slopes: Map<number, Float64Array> = new Map();

  constructor(public base: number = 0) {}

  /** Adds in place. */
  add(other: Quantity, factor: number = 1): this {
    if (factor === 0) return this;
    this.base += factor * other.base;
    for (const [period, slopes] of other.slopes) addScaled(this.slopesIn(period, slopes.length), slopes, factor);
    return this;
  }

  slopesIn(period: number, sources: number): Float64Array {
    if (!this.slopes.has(period)) this.slopes.set(period, new Float64Array(sources));
    return this.slopes.get(period)!;
  }

  at(scenario: Scenario): number {
    let value = this.base;
    for (const [period, slopes] of this.slopes) value += dot(slopes, scenario[period]);
    return value;
  }

  /** The largest (1) or smallest (−1) value over the set. */
  extreme(set: ErrorSet, direction: number): number {
    return this.slopes.size === 0 ? this.base : this.base + direction * set.maximum(this.slopes, direction);
  }

  /** The errors at which that extreme is reached. */
  extremeScenario(set: ErrorSet, direction: number): Scenario {
    return set.worstScenario(this.slopes, direction);
  }
}
