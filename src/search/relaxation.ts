import type { Linear } from "../core/milp/linear";
import type { Outcome } from "../core/milp/runtime";
import { LinearSolver, type SearchOptions, solveInteger } from "../core/milp/solver";
import { excludeCommitment, type Fixings, readCommitment, withFixedStatuses } from "../core/model/commitment";
import type { Commitment, PartialCommitment } from "../core/model/status";
import { isExact, type Partition } from "./aggregation/partition";
import { addBranchingCuts } from "./cuts/list";
import type { AggregatedModel } from "./model";
import type { SearchSession } from "./session";

type IntegerOptions = Pick<SearchOptions, "gap" | "nodes" | "isHeuristic" | "shouldStop"> & {
  /** A solution to improve on. */
  start?: Outcome;
};

/**
 * The master problem: the unit commitment at one partition, whose optimum is a lower bound. It keeps its rows and its
 * simplex basis between solves.
 */
export class Relaxation {
  readonly model: AggregatedModel;
  /** Whether it is the full model, so that its solutions are robust plans. */
  readonly isExact: boolean;
  readonly isSmall: boolean;
  /** Each status of the flattened commitment: a column, or a constant. */
  readonly statuses: Linear[];
  /** The gap to which its MILP is solved. */
  gap: number;
  /** The best solution with integer statuses so far, at the cost that this model gives it. */
  best?: Outcome;
  /** Is set when the heuristics have finished. From then on, row generation and refinement never stop early. */
  isExhaustive: boolean = false;
  /** A lower bound on the cost of the commitments that this model excludes. Its own bound is valid only up to this. */
  cheapestExcluded: number;
  private hasBranchingCuts: boolean = false;
  private readonly solver: LinearSolver;

  /** With `fixed` statuses the model serves only to find plans, and gives no bound. */
  constructor(
    readonly session: SearchSession,
    readonly partition: Partition,
    readonly fixed?: PartialCommitment,
  ) {
    const { problem, settings } = session;
    this.isExact = isExact(problem, partition);
    // At an exact partition both models have the same optimum, and the solutions of the restriction are plans.
    const approximation = this.isExact ? "restriction" : "relaxation";
    this.model = session.build({ partition, approximation, commitment: fixed });
    const { robust, switches } = this.model;
    this.statuses = switches.flatMap(({ values }) => values.map(({ certain }) => certain));
    this.isSmall = robust.program.isSmall;
    this.gap = problem.options.gap * settings.gapShares[this.isExact ? "exactMilp" : "relaxedMilp"];
    this.cheapestExcluded = fixed ? -Infinity : Infinity;
    this.solver = new LinearSolver(robust.program);
  }

  get rowCount(): number {
    return this.model.robust.program.rows.length;
  }

  statusesIn({ values }: Outcome): number[] {
    return this.statuses.map((status) => status.valueAt(values!));
  }

  /** Solves the linear relaxation with some statuses fixed. It generates rows until none is missing, or it may stop. */
  solveLinear(fixings: Fixings = [], shouldStop?: (outcome: Outcome) => boolean): Outcome {
    const { session, model } = this;
    const isStalled = this.isExact || this.isExhaustive ? () => false : session.whenStalled(model);
    return withFixedStatuses(model, fixings, () =>
      model.robust.generateRows(
        this.solver,
        () => session.secondsLeft,
        (outcome) => shouldStop?.(outcome) || isStalled(outcome),
      ),
    );
  }

  /** Solves the root relaxation and raises the bound. The commitment of the best plan becomes the first solution. */
  solveRoot(): Outcome {
    const { session } = this;
    const closesGap = ({ bound }: Outcome): boolean =>
      session.isWithinGap(session.upperBound, Math.min(bound, this.cheapestExcluded));
    const root = this.solveLinear([], closesGap);
    this.raiseBound("relaxation", root);
    if (root.values && session.best && !this.best && !session.isOver) this.keep(this.solveAt(session.best.commitment));
    return root;
  }

  /** The cost of one commitment in this model. */
  solveAt(commitment: Commitment): Outcome {
    return this.solveLinear(commitment.flat().entries());
  }

  /** Solves the MILP with the rows written so far, and with some statuses fixed. */
  solveInteger(options: IntegerOptions, fixings: [number, number][] = []): Outcome {
    const { model, session } = this;
    // Presolve would remove the auxiliary integer variables that count identical units.
    const skipsPresolve = fixings.length === 0 && !this.isSmall && this.ensureBranchingCuts();
    const start = this.upToDate(options.start);
    const lean = this.isSmall || options.nodes !== undefined;
    const seconds = session.secondsForLongStep;
    return withFixedStatuses(model, fixings, () =>
      solveInteger(model.robust.program, { ...options, start, lean, seconds, skipsPresolve }),
    );
  }

  /** Keeps a solution with integer statuses if it is the best so far. */
  keep(outcome: Outcome): void {
    if (outcome.objective < (this.best?.objective ?? Infinity)) this.best = outcome;
  }

  /** Whether a cost exceeds another by more than this share of the gap. */
  isMoreExpensive(cost: number, than: number, share: number): boolean {
    return cost > than + Math.max(this.gap * share, 1e-10) * Math.abs(than);
  }

  raiseBound(step: "relaxation" | "commitment", outcome: Outcome): void {
    this.session.raiseBound(step, { model: this.model, outcome }, this.cheapestExcluded);
  }

  /** A callback that reports the MILP's bound, and stops it once that closes the gap. */
  watcher(): (bound: number) => boolean {
    return this.session.watcher(this.model, this.cheapestExcluded);
  }

  /** Excludes one commitment, which is proven to cost at least `bound`. */
  exclude(commitment: Commitment, bound: number): void {
    this.cheapestExcluded = Math.min(this.cheapestExcluded, bound);
    excludeCommitment(this.model, commitment);
  }

  dispose(): void {
    this.solver.dispose();
  }

  /** Adds the branching cuts once, and returns whether there are any. */
  private ensureBranchingCuts(): boolean {
    return (this.hasBranchingCuts ||= addBranchingCuts(this.model));
  }

  /** Solves a solution's commitment again, because rows and columns may have been added since it was found. */
  private upToDate(solution?: Outcome): Float64Array | undefined {
    return solution?.values && this.solveAt(readCommitment(this.model, solution.values)).values;
  }
}

export function isFractional(status: number): boolean {
  return Math.abs(status - Math.round(status)) > 1e-6;
}
