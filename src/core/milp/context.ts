/** The thresholds of the core. The search extends this object with its own. */
export interface CoreSettings {
  /** Up to this many columns, the presolve and the heuristics of HiGHS take more time than they save. */
  smallColumns: number;
  /** With up to this many integers the tree is shallow, and a program with four times the columns is still small. */
  fewIntegers: number;
  /** The cheapest rule may take as much effort as the optimisation did, and at least this much: about two seconds. */
  cheapestRuleEffort: number;
}

export const CORE_SETTINGS: CoreSettings = { smallColumns: 2500, fewIntegers: 100, cheapestRuleEffort: 1_500_000 };

/** What all programs of one solve share. Each program is given it when it is created. */
export class Context {
  /** The work done so far, in about microseconds. Unlike a clock, it is the same in every run. */
  effort: number = 0;
  /** Every run of the solver stops when the effort reaches this. */
  effortLimit: number = Infinity;
  /** Solving without presolve is slower, but every crash of HiGHS that we have seen was in its presolve. */
  mayPresolve: boolean = true;

  constructor(readonly settings: CoreSettings = CORE_SETTINGS) {}

  get effortLeft(): number {
    return this.effortLimit - this.effort;
  }

  /** Does the work, and stops every run of the solver once this much more effort is spent. */
  withinEffort<Result>(allowed: number, work: () => Result): Result {
    const before = this.effortLimit;
    this.effortLimit = Math.min(before, this.effort + allowed);
    try {
      return work();
    } finally {
      this.effortLimit = before;
    }
  }
}
