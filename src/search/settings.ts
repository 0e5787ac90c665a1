import { CORE_SETTINGS } from "../core/milp/context";

/** The thresholds of the search. They change how quickly it finds the optimum, and never what the optimum is. */
export const SETTINGS = {
  ...CORE_SETTINGS,

  /** The names of the heuristics and cuts to do without, or "decomposition", for measuring what each is worth. */
  disabled: [] as string[],
  /** From this many units and plants a model is wide: most columns of a line's row never change. */
  wideInjections: 200,
  /** With more open statuses than this, the root relaxation takes longer than all other steps together. */
  hugeStatuses: 5000,

  /**
   * Shares of the gap. Acting on a smaller difference in cost would only repeat work. Where a cost is compared with the
   * MILP's, the share is of the MILP's current gap. Elsewhere it is of the requested gap.
   */
  gapShares: {
    /** The MILP's own gap, where its model is exact. */
    exactMilp: 0.999,
    /** The MILP's own gap in a relaxation. The rest is left for the aggregation error. */
    relaxedMilp: 0.8,
    /** If a MILP was solved to its gap and the search is still open, the next MILP gets this share of that gap. */
    narrowing: 1 / 4,
    /** Refine at the root if the estimated aggregation error exceeds this. */
    rootError: 1 / 2,
    /** An aggregation error above this makes a partition too coarse. */
    aggregationError: 1 / 4,
    /** Two refinements together must gain this much, or the search returns to its heuristics. */
    refinementGain: 1 / 16,
    /** A heuristic's commitment is evaluated only if it saves this much. */
    heuristicGain: 1 / 16,
    /** The gap of the small MILPs that the heuristics solve. */
    subMilp: 1 / 8,
    /** Row generation in a large relaxation stops once `rows.stallRounds` rounds raise the bound by less than this. */
    stall: 0.01,
    /** The decomposition may raise the worst-case cost to this, to lower the cost at the forecast. */
    cheapestRule: 0.9999,
    /** While the gap is still open, it may raise the worst-case cost by this much. */
    earlyCheapestRule: 1 / 16,
  },

  aggregation: {
    /** One refinement splits the groups that cause this share of the error. The others would mostly add size. */
    explainedShare: 0.8,
    /** Rows that a coarse restriction may be unable to meet get this penalty, as a multiple of the price of energy. */
    penalty: 100,
  },

  rows: {
    /** A worst case that would take more rows than this gets an epigraph variable and cutting planes. */
    maxPerWorstCase: 6,
    stallRounds: 3,
    /** Fixing the worst overloads fixes most others. So a round adds this many line rows in a period... */
    minLinesPerRound: 4,
    /** ...or this share of the violated ones, if that is more. */
    shareOfViolated: 1 / 4,
    /** The same share in a wide model, whose rows are long. */
    shareOfViolatedIfWide: 1 / 16,
    /** Covering this many of a period's largest unit outages covers most others. */
    tripsPerRound: 2,
  },

  cuts: {
    /** Up to this many units, listing every subset of them is cheap, and makes the other cuts on lines unnecessary. */
    fewUnits: 6,
    /** Counts of identical units need presolve off, which is too slow with more columns than this. */
    maxColumnsForCounts: 8000,
    /** Neighbouring levels give almost the same line support cut, so a large grid gets a sample of this many. */
    maxLevels: 64,
  },

  heuristics: {
    /** A tree that needs more nodes than this is better left to the cuts of HiGHS. */
    maxNodes: 350,
    /** A solution that a small MILP has not found after this many nodes is seldom there. */
    subMilpNodes: 50,
    /** This many dives cost much less than the branch and cut that would come next. */
    dives: 3,
    /** A dive accepts a rounding that raises the cost by less than this fraction, without trying the other value. */
    harmlessRounding: 2e-4,
    /** This many rounds of HiGHS's cuts give most of what all rounds would, in a fifth of the time. */
    cutRounds: 10,
    /** After this many failed repairs, the commitment has become too expensive to be of use. */
    maxRepairs: 4,
    /** Each failed repair widens the margins of the lines by this fraction, because the next dispatch will differ. */
    marginGrowth: 1 / 4,
  },

  decomposition: {
    /** The penalty for an artificial column, as a multiple of the price of energy. */
    penalty: 1e3,
    /** A round adds at most this many resources, and this many moves for the demand. */
    movesPerRound: 40,
    /** It adds the responses of at most this many plants. More would take the master longer than they save. */
    responsesPerRound: 200,
    /** How strongly a round spreads the plants over the resources. */
    surcharge: 0.5,
    /** A round adds this share of the violated line limits. */
    shareOfViolated: 1 / 2,
    /** After a screening that finds no overload, the next comes this many rounds later, or at the end. */
    roundsBetweenScreenings: 3,
    /** A response is removed from the master after this many rounds outside the basis. */
    maxIdleRounds: 2,
    /** Column generation stops when this many rounds save less than `periodGap`... */
    stallRounds: 2,
    /** ...which is a share of the requested gap. */
    periodGap: 1 / 16,
    maxRounds: 200,
    /** A sweep is repeated only while some period has no robust rule. */
    maxSweeps: 3,
  },

  /** The sizes, in columns of gains, that steer the search for the cheapest rule. */
  cheapestRule: {
    /** Up to this size it is found exactly, and above it to the gap. */
    exactColumns: 3_000,
    /** If the full model is larger, the decomposition is used where it applies. No refinement goes beyond this size. */
    largeColumns: 18_000,
    /** If the first model is larger, aggregation would use up its effort and find nothing. */
    maxColumns: 40_000,
    /** A bound gets this share of the effort that is left, because only a rule improves the plan. */
    shareForBound: 0.35,
  },
};

export type Settings = typeof SETTINGS;

/** The heuristics or cuts of a list that the settings do not disable. */
export function enabled<Step extends { name: string }>(steps: Step[], { disabled }: Settings): Step[] {
  return steps.filter(({ name }) => !disabled.includes(name));
}
