import { Linear } from "../milp/linear";
import { dot } from "../network/linear-system";
import { bundles } from "./bundles";
import type { HalfSpace } from "./polytope";
import type { Axis, Coordinates, RowWriter, ConvexSet, Slope } from "./convex-set";

/** With more slopes than this that all differ, it is not worth counting their rows. */
export const FEW_SLOPES = 16;

/** Each value between its own bounds, whatever the others are. */
export class Box implements ConvexSet {
  readonly isBox: boolean = this.constructor === Box;
  readonly isSymmetric: boolean;
  readonly linkedIndices: number[][] = [];
  readonly withoutLimits: ConvexSet = this;
  readonly halfSpaces: HalfSpace[] = [];
  readonly hasRows: boolean = true;

  constructor(
    readonly lower: Float64Array,
    readonly upper: Float64Array,
  ) {
    this.isSymmetric = lower.every((least, index) => least === -upper[index]);
  }

  maximiser(slopes: Float64Array): Float64Array {
    const { lower, upper } = this;
    return slopes.map((slope, index) =>
      slope > 0 ? upper[index] : slope < 0 || lower[index] === upper[index] ? lower[index] : 0,
    );
  }

  maximum(slopes: Float64Array): number {
    return this.isBox ? this.provenMaximum(slopes, 1) : dot(slopes, this.maximiser(slopes));
  }

  provenMaximum(slopes: Float64Array, direction: number): number {
    let sum = 0;
    for (let index = 0; index < slopes.length; index++) sum += this.harm(direction * slopes[index], index);
    return sum;
  }

  extent(index: number): [number, number] | undefined {
    return [this.lower[index], this.upper[index]];
  }

  section(axes: Axis[]): ConvexSet {
    return new Box(
      Float64Array.from(axes, ({ lower }) => lower),
      Float64Array.from(axes, ({ upper }) => upper),
    );
  }

  rows(slopes: Slope[], writer: RowWriter): Linear {
    const total = new Linear();
    for (const { coefficient, lower: least, upper: most } of bundles(slopes, this))
      total.add(writer.overInterval(coefficient(), least, most));
    return total;
  }

  costOfRows(slopes: Slope[], isWholeDay: boolean): number;
  costOfRows(slopes: Slope[]): number {
    const areMany = slopes.length > FEW_SLOPES && new Set(slopes.map(([, { constant }]) => constant)).size > FEW_SLOPES;
    return areMany ? Infinity : bundles(slopes, this).length;
  }

  sampler(indices: Coordinates): (random: () => number) => Float64Array;
  sampler(): (random: () => number) => Float64Array {
    return (random) => this.lower.map((least, index) => least + random() * (this.upper[index] - least));
  }

  /** What one index adds at its worse bound. */
  protected harm(slope: number, index: number): number {
    return slope * (slope > 0 ? this.upper[index] : this.lower[index]);
  }
}
