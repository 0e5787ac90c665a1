import { partition, total } from "../basics/lists";
import { Linear } from "../milp/linear";
import { Box } from "./box";
import { type Cut, Polytope } from "./polytope";
import type { Axis, Places, RowWriter, Shape, Slope } from "./shape";
import { walker } from "./walk";

/** Σ weight · error ≤ `atMost`, which is positive. Terms may span sources and periods. */
export interface ErrorLimit {
  /** `source` is a plant or a load, and `period` counts from 1. */
  terms: { source: string; period: number; weight: number }[];
  atMost: number;
}

/** Cuts close in slowly on a polytope, so a small one gets its rows at once: a column for each place and each limit. */
const SMALL = { places: 32, limits: 48 };

/** Cuts a set by those of the limits that can bind. A term of another period counts as no error. */
export function withLimits(
  within: Shape,
  { limits = [] }: { limits?: ErrorLimit[] },
  { sources, periods }: Places,
): Shape {
  if (limits.length === 0) return within;
  const { lower, upper } = within;
  const indexOf = new Map(sources.map((id, source) => [id, source]));
  const cuts = limits.flatMap(({ terms: given, atMost }) => {
    const placed = given.map(({ source, period, weight }) => ({
      place: (period - 1 - periods[0]) * sources.length + indexOf.get(source)!,
      weight,
    }));
    const terms = merged(placed.filter(({ place }) => lower[place] < upper[place]));
    const reach = total(terms.map(({ place, weight }) => weight * (weight > 0 ? upper : lower)[place]));
    return reach > atMost ? { terms, atMost } : [];
  });
  return cuts.length > 0 ? new Limits(within, cuts) : within;
}

function merged(terms: Cut["terms"]): Cut["terms"] {
  return partition(terms, ({ place }) => place)
    .map((alike) => ({ place: alike[0].place, weight: total(alike.map(({ weight }) => weight)) }))
    .filter(({ weight }) => weight !== 0);
}

class Limits extends Box {
  override readonly isSymmetric: boolean = false;
  override readonly ties: number[][];
  override readonly cuts: Cut[];
  private readonly polytope: Polytope;
  private readonly tied: Set<number>;
  /** Like units have like slopes, and each solve of the polytope takes a while. */
  private readonly known = new Map<string, Float64Array>();

  constructor(
    override readonly loose: Shape,
    private readonly limits: Cut[],
  ) {
    super(loose.lower, loose.upper);
    this.ties = limits.map(({ terms }) => terms.map(({ place }) => place));
    this.tied = new Set(this.ties.flat());
    this.cuts = [...limits, ...loose.cuts];
    this.polytope = new Polytope(this.lower, this.upper, this.cuts);
  }

  override worst(slopes: Float64Array): Float64Array {
    return this.polytope.maximise(slopes).point;
  }

  /**
   * Any multipliers λ ≥ 0 prove that the sum is at most Σ λ · atMost, plus the largest sum of the slopes less
   * Σ λ · weights without the limits. The simplex method only proposes λ.
   */
  override proven(slopes: Float64Array, direction: number): number {
    const left = slopes.map((slope) => direction * slope);
    let sum = 0;
    this.multipliersFor(left).forEach((multiplier, index) => {
      if (!(multiplier > 0)) return;
      sum += multiplier * this.limits[index].atMost;
      for (const { place, weight } of this.limits[index].terms) left[place] -= multiplier * weight;
    });
    return sum + this.loose.proven(left, 1);
  }

  override extent(place: number): [number, number] | undefined {
    return this.tied.has(place) ? undefined : this.loose.extent(place);
  }

  override section(axes: Axis[]): Shape {
    const follows = new Map(
      axes.flatMap(({ members }, axis) => members.map(({ place, size }) => [place, { axis, size }])),
    );
    const limits = this.limits.flatMap(({ terms: own, atMost }) => {
      const moved = own.filter(({ place }) => follows.has(place));
      const terms = merged(
        moved.map(({ place, weight }) => ({
          place: follows.get(place)!.axis,
          weight: weight * follows.get(place)!.size,
        })),
      );
      return terms.length > 0 ? { terms, atMost } : [];
    });
    return limits.length > 0 ? new Limits(this.loose.section(axes), limits) : this.loose.section(axes);
  }

  /** Each limit is priced by a multiplier, which leaves the shape without them. */
  override rows(slopes: Slope[], writer: RowWriter): Linear {
    const paid = new Linear();
    const priced = this.limits.map(({ terms, atMost }): Slope => {
      const multiplier = writer.column("limit");
      paid.add(multiplier, atMost);
      return [{ weights: new Map(terms.map(({ place, weight }) => [place, -weight])) }, multiplier];
    });
    return paid.add(this.loose.rows([...slopes, ...priced], writer));
  }

  override costOfRows(_: Slope[], isKey: boolean): number {
    const isSmall = this.lower.length <= SMALL.places && this.limits.length <= SMALL.limits;
    return isSmall || (isKey && this.loose.isBox) ? 0 : Infinity;
  }

  override sampler(places: Places): (random: () => number) => Float64Array {
    const [draw, walk] = [this.loose.sampler(places), walker(this.loose, this.limits, places)];
    return (random) => {
      const point = draw(random);
      walk(point, random);
      return point;
    };
  }

  private multipliersFor(slopes: Float64Array): Float64Array {
    const scale = slopes.reduce((most, slope) => Math.max(most, Math.abs(slope)), Number.MIN_VALUE);
    let key = "";
    slopes.forEach((slope, place) => slope !== 0 && (key += `${place}:${Math.round((slope / scale) * 1e12)} `));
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
