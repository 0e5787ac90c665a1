import type { Linear } from "../core/milp/linear";
import type { Column } from "../core/milp/program";
import type { Outcome } from "../core/milp/runtime";
import { LinearSolver, type SearchOptions, solveInteger } from "../core/milp/solver";
import type { Commitment, Settled } from "../core/model/status";
import { sum } from "../core/robust/affine";
import { noFloor } from "./cost-unit";
import { addBranchingCuts } from "./cuts/list";
import type { Model } from "./model";
import { isExact } from "./pools/detail";
import { readCommitment } from "./read-schedule";
import type { Session } from "./session";
import type { Detail } from "./words";

/** Of the gap, this much is for whole statuses. Where errors are tied, the rest is kept for the step to a robust rule. */
const SHARE_OF_GAP = { exact: 0.999, tied: 0.8 };
/** The solver's bound is reported no more often than this. */
const SECONDS_A_REPORT = 0.5;

/** Statuses held at 0 or 1, by their place in `Relaxation.statuses`. */
export type Fixings = Iterable<[number, number]>;

/** The commitment problem at one detail, whose optimum is a lower bound. It keeps its rows and basis between solves. */
export class Relaxation {
  readonly formulation: Model;
  /** Whether its solutions are plans as they stand. */
  readonly isExact: boolean;
  readonly isSmall: boolean;
  /** Each status, switch by switch: a column, or a constant. */
  readonly statuses: Linear[];
  /** How near to the bound a solution with whole statuses must come. */
  gap: number;
  /** The cheapest of those so far, at the cost that this model sees. */
  best?: Outcome;
  /** Set once the heuristics are spent: from then on no row may be left out, and no commitment in doubt. */
  isExhaustive: boolean;
  /** A bound found here says nothing of the commitments that are ruled out, so it holds only up to this. */
  leastExcluded: number;
  private hasBranchingCuts: boolean = false;
  private readonly solver: LinearSolver;

  /** With a `core`, the statuses that it has are taken as given. That finds plans, and proves nothing. */
  constructor(
    readonly session: Session,
    readonly detail: Detail,
    readonly core?: Settled,
  ) {
    const { problem } = session;
    this.isExact = isExact(problem, detail);
    this.formulation = session.build({ detail, motion: this.isExact ? "free" : "tied", commitment: core });
    const { robust, switches } = this.formulation;
    this.statuses = switches.flatMap(({ values }) => values.map(({ certain }) => certain));
    this.isSmall = robust.program.isSmall;
    this.gap = problem.options.gap * SHARE_OF_GAP[this.isExact ? "exact" : "tied"];
    this.isExhaustive = problem.options.method === "full";
    this.leastExcluded = core ? -Infinity : Infinity;
    this.solver = new LinearSolver(robust.program);
  }

  get rows(): number {
    return this.formulation.robust.program.rows.length;
  }

  statusesIn({ values }: Outcome): number[] {
    return this.statuses.map((status) => status.valueAt(values!));
  }

  /** With fractional statuses allowed, and every row that turns out to be needed, unless `enough` says to stop. */
  solveLinear(fixings: Fixings = [], enough?: (outcome: Outcome) => boolean): Outcome {
    const { session, formulation } = this;
    const isStalled = this.isExact || this.isExhaustive ? () => false : session.untilStalled(formulation);
    return this.holding(fixings, () =>
      formulation.robust.settle(
        this.solver,
        () => session.secondsLeft,
        (outcome) => enough?.(outcome) || isStalled(outcome),
      ),
    );
  }

  /** Solves with no status held, and raises the bound. The commitment in hand is then the one to beat. */
  solveRoot(): Outcome {
    const { session } = this;
    const root = this.solveLinear([], ({ bound }) => this.proves(bound));
    this.raiseBound("relaxation", root);
    if (root.values && session.best && !this.best && !session.isOver) this.keep(this.solveAt(session.best.commitment));
    return root;
  }

  /** What one commitment costs here. */
  solveAt(commitment: Commitment): Outcome {
    return this.solveLinear(commitment.flat().entries());
  }

  /** With whole statuses, and the rows written so far. `start` is a solution to improve on. */
  solveInteger(
    options: Pick<SearchOptions, "gap" | "nodes" | "isHeuristic" | "watch"> & { start?: Outcome },
    fixings: Fixings = [],
  ): Outcome {
    const { formulation, session } = this;
    const [held, isAuto] = [[...fixings], session.problem.options.method === "auto"];
    const asWritten =
      held.length === 0 && isAuto && !this.isSmall && (this.hasBranchingCuts ||= addBranchingCuts(formulation));
    // Rows and columns may have joined since the start was found.
    const start = options.start?.values && this.solveAt(readCommitment(formulation, options.start.values)).values;
    const lean = isAuto && (this.isSmall || options.nodes !== undefined);
    const seconds = session.secondsToSearch;
    return this.holding(held, () =>
      solveInteger(formulation.robust.program, { ...options, start, lean, seconds, asWritten }),
    );
  }

  /** Takes a solution with whole statuses for the best, if it is. */
  keep(outcome: Outcome): void {
    if (outcome.objective < (this.best?.objective ?? Infinity)) this.best = outcome;
  }

  /** Whether a cost is above another by more than this share of the gap. */
  isDearer(cost: number, than: number, share: number): boolean {
    return cost > than + Math.max(this.gap * share, 1e-10) * Math.abs(than);
  }

  raiseBound(step: "relaxation" | "commitment", { status, bound }: Outcome): void {
    if (status === "unbounded") throw noFloor(this.session.problem);
    this.session.bound = Math.max(this.session.bound, Math.min(bound, this.leastExcluded));
    this.session.record(step, this.formulation);
  }

  /** Reports the solver's bound as it rises, and stops it once that proves the plan in hand. */
  watcher(): (bound: number) => boolean {
    const { session } = this;
    let reported = session.seconds;
    return (bound) => {
      if (session.seconds > reported + SECONDS_A_REPORT) {
        reported = session.seconds;
        session.report(session.round("commitment", this.formulation, Math.min(bound, this.leastExcluded)));
      }
      return this.proves(bound);
    };
  }

  /** Rules out one commitment, which is proven to cost `least` or more. */
  exclude(commitment: Commitment, least: number): void {
    this.leastExcluded = Math.min(this.leastExcluded, least);
    const { robust, switches } = this.formulation;
    const changes = switches.flatMap(({ values }, row) =>
      values.map((on, t) => (commitment[row][t] ? on.times(-1).plus(1) : on)),
    );
    robust.atLeast({ family: "excluded" }, sum(changes), 1);
  }

  dispose(): void {
    this.solver.dispose();
  }

  private proves(bound: number): boolean {
    return this.session.isWithinGap(this.session.best?.cost ?? Infinity, Math.min(bound, this.leastExcluded));
  }

  private holding(fixings: Fixings, solve: () => Outcome): Outcome {
    const { program } = this.formulation.robust;
    const held = [...fixings]
      .filter(([place]) => !this.statuses[place].isConstant)
      .map(([place, status]): [Column, number] => [program.columnOf(this.statuses[place]), status]);
    return program.holding(held, solve);
  }
}

export function isFractional(status: number): boolean {
  return Math.abs(status - Math.round(status)) > 1e-6;
}
