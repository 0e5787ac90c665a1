// The problem of one period, and its solution. Both are plain data, so that they can go to another thread.
import type { LineRow } from "../../core/model/label";

export interface Range {
  lower: number;
  upper: number;
}

/** The range in which a decision must stay under all errors. */
export interface Band extends Range {
  /** Its index in `decisionsOf`. */
  decision: number;
  /** A range that every plan keeps, whatever happens in other periods. A lower bound may rely only on this. */
  outer: Range;
}

/** The objective is `forecast` · (cost at the forecast) + `worstCase` · (worst-case cost). */
export interface Weights {
  forecast: number;
  worstCase: number;
}

export interface PeriodTask {
  t: number;
  bands: Band[];
  weights: Weights;
  /** A limit on the period's worst-case cost. */
  maxWorstCost: number;
  /** The decisions that are probably above the bottom of their band. */
  inUse: number[];
  /** Line rows that will probably bind. */
  lines: LineRow[];
  /** Column generation stops when it can save no more than this. */
  tolerance: number;
  /** By `Date.now()`. */
  deadline: number;
}

/** A value at the forecast, and a gain on each of a plan's signals, by its name. */
export interface AffineValue {
  atForecast: number;
  gains: Map<string, number>;
}

/** The rule of one period. Decisions that are left out are zero. */
export interface PeriodRule {
  decisions: Map<number, AffineValue>;
  /** By the index of a unit's output: an affine upper bound on what its cost steps add in an hour. */
  ceilings: Map<number, AffineValue>;
}

export interface PeriodResult {
  /** It is absent if no robust rule was found. */
  rule?: PeriodRule;
  /** No plan with this commitment has a lower objective in this period. It may be −Infinity. */
  bound: number;
  /** The line rows that bind. */
  lines: LineRow[];
  columns: number;
  rows: number;
}
