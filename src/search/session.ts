import { effort, type Outcome } from "../core/milp/runtime";
import type { Commitment } from "../core/model/status";
import type { Round, Schedule } from "../core/plan/types";
import type { Problem } from "../core/problem/problem";
import { buildModel } from "./build";
import { costUnitOf, inCostUnit } from "./cost-unit";
import type { Model, ModelOptions } from "./model";
import { Needs } from "./on-demand/needs";
import type { Detail } from "./words";

/** Rounds of rows have stalled once this many of them raise the bound by less than this share of the gap. */
const STALL = { rounds: 3, share: 0.01 };
/** A dispatch is given as long as this many first rounds, but no more than this share of the time limit. */
const DISPATCH = { rounds: 5, share: 0.2, leastSeconds: 0.2 };

/** Measured, in the units of `effort`. */
export const EFFORT_TO_WRITE = { column: 15, weight: 2 };

/** A model with its latest solution. */
export interface Solved {
  formulation: Model;
  outcome: Outcome;
}

/** A robust plan, and where it came from. */
export interface Incumbent {
  schedule: Schedule;
  /** In a scenario model: the schedule of each day. */
  days?: Schedule[];
  commitment: Commitment;
  detail: Detail;
  cost: number;
}

export function isWithinGap(cost: number, bound: number, gap: number): boolean {
  return cost < Infinity && cost - bound <= Math.max(gap, 1e-9) * Math.abs(cost) + 1e-6;
}

/** A cost, plus what the solver's tolerances and the certificate's own sums may add to it. */
export function withRoundOff(cost: number, costUnit: number = 1): number {
  return cost + 1e-7 * Math.abs(cost) + 1e-3 * costUnit;
}

/** What the steps of one solve share: the clock, the bounds, and the rows found so far. */
export class Session {
  /** With its costs in `costUnit`, as are the bound and the best plan. Rounds are in the case's own. */
  readonly problem: Problem;
  readonly costUnit: number;
  bound: number = -Infinity;
  /** Each is cheaper than the one before. */
  readonly incumbents: Incumbent[] = [];
  private readonly effortBefore = effort.spent;
  readonly rounds: Round[] = [];
  readonly needs = new Needs();

  constructor(
    problem: Problem,
    /** Hears of each round, and of the bounds as they move within one. */
    readonly report: (round: Round) => void = () => undefined,
    /** When the clock started, on `Date.now()`'s scale, and the seconds to leave for what follows the search. */
    private readonly clock: { started: number; spare: number } = { started: Date.now(), spare: 0 },
  ) {
    this.costUnit = costUnitOf(problem);
    this.problem = inCostUnit(problem, this.costUnit);
  }

  get effort(): number {
    return effort.spent - this.effortBefore;
  }

  get best(): Incumbent | undefined {
    return this.incumbents.at(-1);
  }

  get seconds(): number {
    return (Date.now() - this.clock.started) / 1000;
  }

  get secondsLeft(): number {
    return (this.problem.options.timeLimit ?? Infinity) - this.seconds - this.clock.spare;
  }

  /** Leaves time to turn the commitment that a search ends with into a plan. */
  get secondsToSearch(): number {
    return Math.max(this.secondsLeft - this.secondsToDispatch, this.secondsLeft / 2);
  }

  get isLate(): boolean {
    return this.secondsLeft < this.secondsToDispatch;
  }

  private get secondsToDispatch(): number {
    const usual = DISPATCH.leastSeconds + DISPATCH.rounds * (this.rounds[0]?.seconds ?? Infinity);
    return Math.min(DISPATCH.share * (this.problem.options.timeLimit ?? 0), usual);
  }

  get isClosed(): boolean {
    return this.best !== undefined && this.isWithinGap(this.best.cost, this.bound);
  }

  /** Closed, proven infeasible, or out of time. */
  get isOver(): boolean {
    return this.isClosed || this.bound === Infinity || this.secondsLeft <= 0;
  }

  isWithinGap(cost: number, bound: number): boolean {
    return isWithinGap(cost, bound, this.problem.options.gap);
  }

  build(options: ModelOptions): Model {
    const model = buildModel(this.problem, { mayReduce: true, ...options }, this.needs);
    const { columns, nonzeros } = model.robust.program;
    effort.spent += EFFORT_TO_WRITE.column * columns.length + EFFORT_TO_WRITE.weight * nonzeros;
    return model;
  }

  /** Solves a model as a linear program, with every row that it turns out to need. */
  settle(formulation: Model, enough?: (outcome: Outcome) => boolean): Solved {
    return { formulation, outcome: formulation.robust.settleAnew(() => this.secondsLeft, enough) };
  }

  /** Every round's optimum of a tied model is a bound. In a large one, this says when more rounds add too little. */
  untilStalled({ robust }: Model): (outcome: Outcome) => boolean {
    const bounds: number[] = [];
    const step = robust.program.isSmall ? -Infinity : this.problem.options.gap * STALL.share;
    return ({ bound }) =>
      bounds.push(bound) > STALL.rounds && bound - bounds.at(-1 - STALL.rounds)! < step * Math.abs(bound);
  }

  /** The state of the search, as it would be with this bound. */
  round(step: Round["step"], { robust: { program } }: Model, bound: number = this.bound): Round {
    const objective = this.best ? this.best.cost * this.costUnit : null;
    const highest = Math.max(bound, this.bound) * this.costUnit;
    // Only round-off is trimmed. A false bound must stay in sight, for whoever makes a plan of these rounds.
    const proven =
      objective !== null && highest <= withRoundOff(objective, this.costUnit) ? Math.min(highest, objective) : highest;
    const [variables, rows] = [program.columns.length, program.rows.length];
    return { seconds: this.seconds, step, bound: Number.isFinite(proven) ? proven : null, objective, variables, rows };
  }

  record(step: Round["step"], formulation: Model): void {
    this.rounds.push(this.round(step, formulation));
    this.report(this.rounds.at(-1)!);
  }
}
