// The words of the search. Its idea: one gain for many errors makes a small model, and two such models pin the optimum.
//
// pool       Sources of one period that share a gain.
// detail     The pools of every period, and the memory: how finely a model tells errors apart.
// tied       A pool's errors move together. That is a subset of the set, so the model is a relaxation, and gives a bound.
// free       Errors move freely and the rule sees each pool's total. That is a restriction, and gives a plan.
// exact      A detail so fine that tied and free are both the full model.
// anchor     The errors with the most net load. Upper limits and cost bind there, so setpoints are taken there.
// absorbed   A plant in no pool. It curtails its own error, and so always offers the bottom of its range.
// on demand  Constraint generation: a row is written only once a solution breaks it.
// envelope   A column that stands for a worst case, held above it by cutting planes (see robust/counterpart.ts).
// incumbent  The cheapest robust plan so far.

/** Sources, by index. Those that the rule sees only as a sum, such as the loads, are never parted. */
export type Pool = number[];

export interface Detail {
  /** For each period. */
  pools: Pool[][];
  memory: number;
  /**
   * A safe approximation for plans, with a fraction of the rows: all limits but the lines' meet each signal at its worst
   * at once, and room for a lost unit is kept under all errors at once. It lasts until it is seen to cost too much.
   */
  isConservative?: boolean;
}

export type Motion = "tied" | "free";
