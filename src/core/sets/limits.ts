import { splitBy, total } from "../basics/lists";
import { Linear } from "../milp/linear";
import { Box } from "./box";
import { type HalfSpace, Polytope } from "./polytope";
import type { Axis, Coordinates, RowWriter, ConvexSet, Slope } from "./convex-set";
import { walker } from "./walk";

/** Σ weight · error ≤ `atMost`, which is positive. Terms may span sources and periods. */
export interface ErrorLimit {
  /** `source` is a plant or a load, and `period` counts from 1. */
  terms: { source: string; period: number; weight: number }[];
  atMost: number;
}

/** Cutting planes converge slowly on a polytope, so a small one gets its rows at once: a column for each index and each limit. */
const SMALL = { indices: 32, limits: 48 };

/** Cuts a set by those of the limits that can bind. A term of another period counts as no error. */
export function withLimits(
  within: ConvexSet,
  { limits = [] }: { limits?: ErrorLimit[] },
  { sources, periods }: Coordinates,
): ConvexSet {
  if (limits.length === 0) return within;
  const { lower, upper } = within;
  const indexOf = new Map(sources.map((id, source) => [id, source]));
  const halfSpaces = limits.flatMap(({ terms: given, atMost }) => {
    const placed = given.map(({ source, period, weight }) => ({
      index: (period - 1 - periods[0]) * sources.length + indexOf.get(source)!,
      weight,
    }));
    const terms = merged(placed.filter(({ index }) => lower[index] < upper[index]));
    const reach = total(terms.map(({ index, weight }) => weight * (weight > 0 ? upper : lower)[index]));
    return reach > atMost ? { terms, atMost } : [];
  });
  return halfSpaces.length > 0 ? new Limits(within, halfSpaces) : within;
}

function merged(terms: HalfSpace["terms"]): HalfSpace["terms"] {
  return splitBy(terms, ({ index }) => index)
    .map((alike) => ({ index: alike[0].index, weight: total(alike.map(({ weight }) => weight)) }))
    .filter(({ weight }) => weight !== 0);
}

class Limits extends Box {
  override readonly isSymmetric: boolean = false;
  override readonly linkedIndices: number[][];
  override readonly halfSpaces: HalfSpace[];
  private readonly polytope: Polytope;
  private readonly linked: Set<number>;
  /** Identical units have identical slopes, and each solve of the polytope takes a while. */
  private readonly known = new Map<string, Float64Array>();

  constructor(
    override readonly withoutLimits: ConvexSet,
    private readonly limits: HalfSpace[],
  ) {
    super(withoutLimits.lower, withoutLimits.upper);
    this.linkedIndices = limits.map(({ terms }) => terms.map(({ index }) => index));
    this.linked = new Set(this.linkedIndices.flat());
    this.halfSpaces = [...limits, ...withoutLimits.halfSpaces];
    this.polytope = new Polytope(this.lower, this.upper, this.halfSpaces);
  }

  override maximiser(slopes: Float64Array): Float64Array {
    return this.polytope.maximise(slopes).point;
  }

  /**
   * Any multipliers λ ≥ 0 prove that the sum is at most Σ λ · atMost, plus the largest sum of the slopes less
   * Σ λ · weights without the limits. The simplex method only proposes λ.
   */
  override provenMaximum(slopes: Float64Array, direction: number): number {
    const left = slopes.map((slope) => direction * slope);
    let sum = 0;
    this.multipliersFor(left).forEach((multiplier, row) => {
      if (!(multiplier > 0)) return;
      sum += multiplier * this.limits[row].atMost;
      for (const { index, weight } of this.limits[row].terms) left[index] -= multiplier * weight;
    });
    return sum + this.withoutLimits.provenMaximum(left, 1);
  }

  override extent(index: number): [number, number] | undefined {
    return this.linked.has(index) ? undefined : this.withoutLimits.extent(index);
  }

  override section(axes: Axis[]): ConvexSet {
    const follows = new Map(
      axes.flatMap(({ members }, axis) => members.map(({ index, size }) => [index, { axis, size }])),
    );
    const limits = this.limits.flatMap(({ terms: own, atMost }) => {
      const moved = own.filter(({ index }) => follows.has(index));
      const terms = merged(
        moved.map(({ index, weight }) => ({
          index: follows.get(index)!.axis,
          weight: weight * follows.get(index)!.size,
        })),
      );
      return terms.length > 0 ? { terms, atMost } : [];
    });
    return limits.length > 0 ? new Limits(this.withoutLimits.section(axes), limits) : this.withoutLimits.section(axes);
  }

  /** Each limit is dualised with a multiplier, which leaves the worst case over the set without limits. */
  override rows(slopes: Slope[], writer: RowWriter): Linear {
    const paid = new Linear();
    const priced = this.limits.map(({ terms, atMost }): Slope => {
      const multiplier = writer.column("limit");
      paid.add(multiplier, atMost);
      return [{ weights: new Map(terms.map(({ index, weight }) => [index, -weight])) }, multiplier];
    });
    return paid.add(this.withoutLimits.rows([...slopes, ...priced], writer));
  }

  override costOfRows(_: Slope[], isWholeDay: boolean): number {
    const isSmall = this.lower.length <= SMALL.indices && this.limits.length <= SMALL.limits;
    return isSmall || (isWholeDay && this.withoutLimits.isBox) ? 0 : Infinity;
  }

  override sampler(indices: Coordinates): (random: () => number) => Float64Array {
    const [draw, walk] = [this.withoutLimits.sampler(indices), walker(this.withoutLimits, this.limits, indices)];
    return (random) => {
      const point = draw(random);
      walk(point, random);
      return point;
    };
  }

  private multipliersFor(slopes: Float64Array): Float64Array {
    const scale = slopes.reduce((most, slope) => Math.max(most, Math.abs(slope)), Number.MIN_VALUE);
    let key = "";
    slopes.forEach((slope, index) => slope !== 0 && (key += `${index}:${Math.round((slope / scale) * 1e12)} `));
    if (!this.known.has(key)) {
      if (this.known.size > 2000) this.known.clear();
      this.known.set(key, this.polytope.maximise(slopes.map((slope) => slope / scale)).multipliers);
    }
    return this.known
      .get(key)!
      .subarray(0, this.limits.length)
      .map((multiplier) => multiplier * scale);
  }
}
