import type { Linear } from "../milp/linear";
import type { HalfSpace } from "./polytope";

/**
 * The form of every uncertainty set: a convex part of a box, with the origin in it. It finds the worst point in a given
 * direction, and writes the rows for that worst case. A new set extends `Box`, and joins the list in `kinds.ts`.
 */
export interface ConvexSet {
  /** Its bounding box, by index. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly isBox: boolean;
  readonly isSymmetric: boolean;
  /** Groups of indices that a user's own data links, perhaps across periods. */
  readonly linkedIndices: number[][];
  /** The set without those links. */
  readonly withoutLimits: ConvexSet;
  /** Its linear constraints, other than the bounds. */
  readonly halfSpaces: HalfSpace[];
  /** If not, its worst cases can only be cut on demand, and a model with it cannot be exported. */
  readonly hasRows: boolean;

  /** The point at which Σ slope · value is largest. */
  maximiser(slopes: Float64Array): Float64Array;
  /** That largest sum. */
  maximum(slopes: Float64Array): number;
  /** The same for the certificate, of the slopes times a direction: by arithmetic that trusts no search. */
  provenMaximum(slopes: Float64Array, direction: number): number;
  /** The least and greatest value at one index, if they are known without a search. */
  extent(index: number): [number, number] | undefined;
  /** The part of it that these axes reach, or less, in their coordinates. */
  section(axes: Axis[]): ConvexSet;
  /** An expression that the rows written hold at or above the worst case of the slopes. */
  rows(slopes: Slope[], writer: RowWriter): Linear;
  /** About how many rows of a box those are worth. For the whole day, cutting planes would converge slowly. */
  costOfRows(slopes: Slope[], isWholeDay: boolean): number;
  /** A function that draws one point after another, uniformly or nearly so. */
  sampler(indices: Coordinates): (random: () => number) => Float64Array;
}

/** A coordinate between `lower` and `upper`, each unit of which moves some indices, of one period, by their `size`. */
export interface Axis {
  members: { index: number; size: number }[];
  lower: number;
  upper: number;
}

/** A weighted sum of indices, times a coefficient that is linear in the decisions. */
export type Slope = [{ weights: Map<number, number> }, Linear];

export interface RowWriter {
  /** A new column that is not negative. */
  column(name: string): Linear;
  /** The worst case of coefficient · x, for x from `least` to `most`. */
  overInterval(coefficient: Linear, least: number, most: number): Linear;
  atMostZero(name: string, expression: Linear): void;
}

/** What the indices of a set stand for: these sources in the first of these periods (from 0), then in the next. */
export interface Coordinates {
  sources: string[];
  periods: number[];
}
