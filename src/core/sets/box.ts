import { Linear } from "../milp/linear";
import { dot } from "../network/linear-system";
import { bundles } from "./bundles";
import type { Cut } from "./polytope";
import type { Axis, Places, RowWriter, Shape, Slope } from "./shape";

/** With more slopes than this that all differ, it is not worth counting their rows. */
export const FEW_SLOPES = 16;

/** Each value between its own bounds, whatever the others are. */
export class Box implements Shape {
  readonly isBox: boolean = this.constructor === Box;
  readonly isSymmetric: boolean;
  readonly ties: number[][] = [];
  readonly loose: Shape = this;
  readonly cuts: Cut[] = [];
  readonly hasRows: boolean = true;

  constructor(
    readonly lower: Float64Array,
    readonly upper: Float64Array,
  ) {
    this.isSymmetric = lower.every((least, place) => least === -upper[place]);
  }

  worst(slopes: Float64Array): Float64Array {
    const { lower, upper } = this;
    return slopes.map((slope, place) =>
      slope > 0 ? upper[place] : slope < 0 || lower[place] === upper[place] ? lower[place] : 0,
    );
  }

  most(slopes: Float64Array): number {
    return this.isBox ? this.proven(slopes, 1) : dot(slopes, this.worst(slopes));
  }

  proven(slopes: Float64Array, direction: number): number {
    let sum = 0;
    for (let place = 0; place < slopes.length; place++) sum += this.harm(direction * slopes[place], place);
    return sum;
  }

  extent(place: number): [number, number] | undefined {
    return [this.lower[place], this.upper[place]];
  }

  section(axes: Axis[]): Shape {
    return new Box(
      Float64Array.from(axes, ({ lower }) => lower),
      Float64Array.from(axes, ({ upper }) => upper),
    );
  }

  rows(slopes: Slope[], writer: RowWriter): Linear {
    const total = new Linear();
    for (const { coefficient, least, most } of bundles(slopes, this))
      total.add(writer.overInterval(coefficient(), least, most));
    return total;
  }

  costOfRows(slopes: Slope[], isKey: boolean): number;
  costOfRows(slopes: Slope[]): number {
    const areMany = slopes.length > FEW_SLOPES && new Set(slopes.map(([, { constant }]) => constant)).size > FEW_SLOPES;
    return areMany ? Infinity : bundles(slopes, this).length;
  }

  sampler(places: Places): (random: () => number) => Float64Array;
  sampler(): (random: () => number) => Float64Array {
    return (random) => this.lower.map((least, place) => least + random() * (this.upper[place] - least));
  }

  /** What one place adds at its worse bound. */
  protected harm(slope: number, place: number): number {
    return slope * (slope > 0 ? this.upper[place] : this.lower[place]);
  }
}
