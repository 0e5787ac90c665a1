import { Context } from "../milp/context";
import type { Outcome } from "../milp/runtime";
import type { Model } from "../model/build";
import { costUnitOf, inCostUnit, unboundedCost } from "../model/cost-unit";
import type { Formulation } from "../model/formulation";
import { readSchedule } from "../model/read-schedule";
import type { Commitment } from "../model/status";
import type { Round, Schedule } from "../plan/types";
import type { Problem } from "../problem/problem";
import { isWithinGap, withRoundOff } from "./gap";

/** The last dispatch gets the time of this many first rounds, but no more than this share of the time limit. */
const DISPATCH = { rounds: 5, share: 0.2, minSeconds: 0.2 };
/** The bound of a running branch and bound is reported no more often than this. */
const SECONDS_BETWEEN_REPORTS = 0.5;

/** A model with its latest solution. */
export interface Solved<Built extends Model = Model> {
  model: Built;
  outcome: Outcome;
}

/** A robust plan that a method has found. */
export interface Incumbent {
  /** The schedule of each scenario. A rule has one. */
  days: Schedule[];
  commitment: Commitment;
  cost: number;
  /** The cost and the curtailed MWh of a dispatch for the forecast alone, if the method has solved that. */
  atForecast?: { bound?: number; minCurtailment?: number };
}

/** How the caller follows a solve. */
export interface Monitor {
  /** When the time limit began, by `Date.now()`. */
  started: number;
  /** The time to leave for what follows the optimisation. It may change during a solve. */
  spareSeconds: number;
  /** Is called after each round, and when the bounds move within one. */
  report?: (round: Round) => void;
}

/** The state of one solve: its clock, its lower bound and its plans. */
export class Session {
  /** Its costs are in `costUnit`, and so are the bound and the incumbents. Rounds are in the case's own money. */
  readonly problem: Problem;
  readonly costUnit: number;
  bound: number = -Infinity;
  /** The last is the one to return. The others are kept in case it fails its certificate. */
  readonly incumbents: Incumbent[] = [];
  readonly rounds: Round[] = [];

  constructor(
    problem: Problem,
    private readonly monitor: Monitor = { started: Date.now(), spareSeconds: 0 },
    readonly context: Context = new Context(),
  ) {
    this.costUnit = costUnitOf(problem);
    this.problem = inCostUnit(problem, this.costUnit);
  }

  get best(): Incumbent | undefined {
    return this.incumbents.at(-1);
  }

  /** The cost of the best plan, or Infinity without one. */
  get upperBound(): number {
    return this.best?.cost ?? Infinity;
  }

  get seconds(): number {
    return (Date.now() - this.monitor.started) / 1000;
  }

  get secondsLeft(): number {
    return (this.problem.options.timeLimit ?? Infinity) - this.seconds - this.monitor.spareSeconds;
  }

  /** The time for a long step, such as a branch and bound. It leaves enough to turn that step's result into a plan. */
  get secondsForLongStep(): number {
    return Math.max(this.secondsLeft - this.secondsToDispatch, this.secondsLeft / 2);
  }

  /** Whether only the time for a last dispatch is left. */
  get isLate(): boolean {
    return this.secondsLeft < this.secondsToDispatch;
  }

  get isClosed(): boolean {
    return this.isWithinGap(this.upperBound, this.bound);
  }

  /** Whether the gap is closed, the problem is proven infeasible, or the time is up. */
  get isOver(): boolean {
    return this.isClosed || this.bound === Infinity || this.secondsLeft <= 0;
  }

  isWithinGap(cost: number, bound: number): boolean {
    return isWithinGap(cost, bound, this.problem.options.gap);
  }

  /** Solves a model as a linear program within the time limit, with all the rows that it turns out to need. */
  solveLinear<Built extends Model>(model: Built, shouldStop?: (outcome: Outcome) => boolean): Solved<Built> {
    return { model, outcome: model.robust.solveLinear(() => this.secondsLeft, shouldStop) };
  }

  /** Takes the bound of a relaxation. If commitments were excluded from it, `cap` is a lower bound on their cost. */
  raiseBound(step: Round["step"], { model, outcome }: Solved, cap: number = Infinity): void {
    if (outcome.status === "unbounded") throw unboundedCost(this.problem);
    this.bound = Math.max(this.bound, Math.min(outcome.bound, cap));
    this.record(step, sizeOf(model));
  }

  /** Keeps a solution if it violates nothing and is the cheapest so far. Returns whether it was kept. */
  offer({ model, outcome: { values, objective: cost } }: Solved, commitment: Commitment): boolean {
    const isBetter = !!values && cost < this.upperBound && model.robust.violations(values).length === 0;
    if (isBetter) this.incumbents.push({ days: this.read(model, values), commitment, cost });
    this.record("dispatch", sizeOf(model));
    return isBetter;
  }

  /** The schedule of each day of a solution. */
  read(model: Model, values: Float64Array): Schedule[] {
    return (model.days ?? [model]).map((day) => this.readDay(day, values));
  }

  /** A callback for a branch and bound. It reports the rising bound, and returns true once that closes the gap. */
  watcher(model: Model, cap: number = Infinity): (bound: number) => boolean {
    let reported = this.seconds;
    return (found) => {
      const bound = Math.min(found, cap);
      if (this.seconds > reported + SECONDS_BETWEEN_REPORTS) {
        reported = this.seconds;
        this.monitor.report?.(this.round("commitment", sizeOf(model), bound));
      }
      return this.isWithinGap(this.upperBound, bound);
    };
  }

  /** Ends a round, and reports the bounds and the best plan. */
  record(step: Round["step"], size: Size): void {
    this.rounds.push(this.round(step, size, this.bound));
    this.monitor.report?.(this.rounds.at(-1)!);
  }

  protected readDay(day: Formulation, values: Float64Array): Schedule {
    return readSchedule(day, values, this.costUnit);
  }

  private get secondsToDispatch(): number {
    const usual = DISPATCH.minSeconds + DISPATCH.rounds * (this.rounds[0]?.seconds ?? Infinity);
    return Math.min(DISPATCH.share * (this.problem.options.timeLimit ?? 0), usual);
  }

  private round(step: Round["step"], { variables, rows }: Size, bound: number): Round {
    const objective = this.best ? this.best.cost * this.costUnit : null;
    const highest = Math.max(bound, this.bound) * this.costUnit;
    // Only round-off is removed. A false bound must stay visible, so that it is withdrawn with a warning.
    const proven =
      objective !== null && highest <= withRoundOff(objective, this.costUnit) ? Math.min(highest, objective) : highest;

    return { seconds: this.seconds, step, bound: Number.isFinite(proven) ? proven : null, objective, variables, rows };
  }
}

type Size = Pick<Round, "variables" | "rows">;

function sizeOf({ robust: { program } }: Model): Size {
  return { variables: program.columns.length, rows: program.rows.length };
}
