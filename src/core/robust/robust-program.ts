import { Linear } from "../milp/linear";
import { type Column, Program } from "../milp/program";
import { effort, type Outcome } from "../milp/runtime";
import { type LinearSolver, solveInteger, withLinearSolver } from "../milp/solver";
import { bundles } from "../sets/bundles";
import { Affine, type Operand } from "./affine";
import { type Envelope, Counterpart, SHORT } from "./counterpart";
import { independentGroups } from "./structure";

/** What a row or variable is: its family, and for what and when. Written `rampUp(J1,7)`. */
export interface Label {
  family: string;
  element?: string;
  /** From 1. */
  period?: number;
  detail?: string;
  /** Which of several in the family. It takes the family's place in the name. */
  part?: string;
  /** Whether the row compares periods. */
  joinsPeriods?: boolean;
  /** Whether the row seldom binds, and so need not be written until a solution breaks it. */
  mayWait?: boolean;
  /** Whatever the writer wants to find again with the row. */
  subject?: unknown;
  /** The row can already be broken at a price of its own, so `prices` passes it over. */
  isPriced?: boolean;
}

/** excess ≤ slack, for every point of the set. */
export interface Requirement {
  label: Label;
  excess: Affine;
  row: number;
  envelopes: Envelope[];
  slack?: Linear;
}

interface Waiting {
  label: Label;
  excess: Affine;
  weaker: Affine;
}

export interface RobustProgramOptions {
  /** Write worst cases that would take many rows as cuts, on demand. */
  onDemand?: boolean;
  /** Whether a row may take each signal's worst case by itself. That keeps solutions robust, but spoils a bound. */
  isApart?: (label: Label) => boolean;
  /** Whether a row in one column may become that column's bound, which has no dual and no name. */
  mayBound?: (label: Label) => boolean;
  /** Rows of these families may be broken, at this price a unit. */
  prices?: Record<string, number | ((label: Label) => number | undefined)>;
  /** Each element also pays this many times the price for its largest breach, which makes that the least it can be. */
  peakWeight?: number;
  /** Rewrites each expression before its worst case is taken. */
  view?: (expression: Affine, label?: Label) => Affine;
  /** For a row that may wait: a weaker one to stand in for it until a solution breaks it. */
  standIn?: (label: Label, excess: Affine) => StandIn | undefined;
}

/** The rows of a group are written together, since mending one would only break the next. */
export interface StandIn {
  weaker: Affine;
  group: string;
}

/** A violation that the solver's own tolerance of 1e-7 cannot explain. */
export const TOLERANCE = 1e-6;
/** A row has a price if its dual is beyond that tolerance. */
export const PRICED = 1e-7;

/** A program whose constraints hold for every point of an uncertainty set, and whose objective is the worst case. */
export class RobustProgram {
  readonly program = new Program();
  readonly counterpart: Counterpart;
  readonly requirements: Requirement[] = [];
  /** Each looks at a solution, adds requirements that it breaks, and says how many. */
  readonly separators: ((values: Float64Array) => number)[] = [];
  /** Each hears the duals of every linear program that `settle` solves. */
  readonly listeners: ((duals: Float64Array) => void)[] = [];
  private readonly slacks = new Map<string, { column: Linear; price: number }>();
  private readonly waiting = new Map<string, Waiting[]>();
  private objectiveEnvelopes: Envelope[] = [];

  constructor(private readonly options: RobustProgramOptions = {}) {
    this.counterpart = new Counterpart(this.program, options.onDemand ? 6 : Infinity);
  }

  /** A decision made before anything is revealed. Not negative, unless told otherwise. */
  variable(label: Label, column?: Partial<Column>): Affine {
    return new Affine(this.program.addColumn(nameOf(label), column));
  }

  atMost(label: Label, left: Operand, right: Operand): void {
    const excess = this.seen(Affine.of(left).minus(right), label);
    const ends = this.options.mayBound?.(label) ? atEnds(excess) : undefined;
    if (ends?.every(({ certain }) => certain.terms.size === 1)) return ends.forEach((end) => this.require(label, end));
    const standIn = this.options.standIn?.(label, excess);
    if (!standIn) return this.require(label, excess);
    const { weaker, group } = standIn;
    if (!this.waiting.has(group)) this.waiting.set(group, []);
    this.waiting.get(group)!.push({ label, excess, weaker });
    this.require(label, weaker);
  }

  atLeast(label: Label, left: Operand, right: Operand): void {
    this.atMost(label, right, left);
  }

  /** Two expressions agree all over the set only if they agree coefficient by coefficient. */
  equal(label: Label, left: Operand, right: Operand): void {
    const difference = this.seen(Affine.of(left).minus(right), label);
    const vanish = (name: string, linear: Linear): void => {
      if (!linear.isConstant || Math.abs(linear.constant) > 1e-9) this.program.addRow(name, 0, linear, 0);
    };
    vanish(nameOf(label), difference.certain);
    for (const terms of independentGroups(difference.terms)) {
      for (const { coefficient, least, most } of bundles(terms, terms[0][0].block.shape)) {
        // Scaled to the largest miss, so that the solver's tolerance means the same as in any other row.
        vanish(`${nameOf(label)}.slope`, coefficient().times(Math.max(most, -least)));
      }
    }
  }

  minimise(objective: Operand): void {
    const { linear, envelopes } = this.counterpart.worstCase("cost", this.seen(Affine.of(objective)), "key");
    const total = linear.times(1);
    for (const { column, price } of this.slacks.values()) total.add(column, price);
    this.objectiveEnvelopes = envelopes;
    this.program.minimise(total);
  }

  /** Whether rows of this family may be broken at a price. */
  isPriced(family: string): boolean {
    return this.options.prices?.[family] !== undefined;
  }

  /** The requirements that a solution pays to break. */
  broken(values: Float64Array): Requirement[] {
    return this.requirements.filter(
      ({ slack, excess }) => slack && slack.valueAt(values) > TOLERANCE && excess.worstAt(values) > TOLERANCE,
    );
  }

  /** Adds rows that were left out and that this solution breaks. With none to add, the solution is robust. */
  separate(values: Float64Array): number {
    const short = this.requirements.filter(
      ({ envelopes, excess, slack }) =>
        envelopes.some((envelope) => this.counterpart.shortfall(envelope, values) > SHORT) &&
        excess.worstAt(values) > (slack?.valueAt(values) ?? 0) + TOLERANCE,
    );
    const envelopes = new Set([...this.objectiveEnvelopes, ...short.flatMap((requirement) => requirement.envelopes)]);
    const cuts = [...envelopes].filter((envelope) => this.counterpart.cut(envelope, values)).length;
    const isBroken = ({ excess }: Waiting): boolean => excess.worstAt(values) > TOLERANCE;
    const due = [...this.waiting].filter(([, rows]) => rows.some(isBroken));
    for (const [group] of due) this.release(group);
    return this.separators.reduce((added, separator) => added + separator(values), cuts + due.length);
  }

  /** Solves with integrality dropped until no row is missing. `enough` may settle for a bound before that. */
  settle(
    solver: LinearSolver,
    secondsLeft: () => number = () => Infinity,
    enough?: (outcome: Outcome) => boolean,
  ): Outcome {
    for (;;) {
      const outcome = solver.run(secondsLeft());
      if (outcome.status !== "optimal") return { ...outcome, values: undefined };
      for (const listener of this.listeners) listener(outcome.duals!);
      if (enough?.(outcome) || this.separate(outcome.values!) === 0) return outcome;
    }
  }

  /** The same, with a solver of its own. */
  settleAnew(secondsLeft: () => number, enough?: (outcome: Outcome) => boolean): Outcome {
    return withLinearSolver(this.program, (solver) => this.settle(solver, secondsLeft, enough));
  }

  /** Solves to the gap, adding rows until none is missing. */
  solve(gap: number, secondsLeft: () => number = () => Infinity): Outcome {
    if (this.program.isLinear) return this.settleAnew(secondsLeft);
    if (this.options.onDemand) this.settleAnew(secondsLeft);
    for (;;) {
      const outcome = solveInteger(this.program, { gap, seconds: secondsLeft(), lean: this.program.isSmall });
      if (outcome.status !== "optimal" || this.separate(outcome.values!) === 0) return outcome;
      // Further rows are far cheaper to find with the integers held, and that solution is often within the gap.
      const integers = this.program.columns.flatMap((column, index): [Column, number][] =>
        column.integer ? [[column, Math.round(outcome.values![index])]] : [],
      );
      const { objective, values } = this.program.holding(integers, () => this.settleAnew(secondsLeft));
      if (values && objective - outcome.bound <= gap * Math.abs(objective))
        return { ...outcome, objective, values, duals: undefined };
    }
  }

  /** Writes a group of waiting rows. */
  private release(group: string): void {
    for (const { label, excess, weaker } of this.waiting.get(group)!) {
      for (const row of atEnds(excess) ?? [excess]) if (!row.minus(weaker).isZero) this.require(label, row);
    }
    this.waiting.delete(group);
  }

  private require(label: Label, excess: Affine): void {
    effort.spent += 3 * excess.terms.size;
    const care = label.period === undefined ? "key" : this.options.isApart?.(label) ? "apart" : "exact";
    const { linear, envelopes } = this.counterpart.worstCase(nameOf(label), excess, care);
    if (linear.isConstant && linear.constant <= TOLERANCE / 10) return;
    const slack = label.isPriced ? undefined : this.slackFor(label);
    if (!slack && envelopes.length === 0 && this.options.mayBound?.(label) && this.program.tighten(linear)) return;
    const row = this.program.addRow(nameOf(label), -Infinity, slack ? linear.times(1).add(slack, -1) : linear, 0);
    this.requirements.push({ label, excess, row, envelopes, slack });
  }

  private seen(expression: Affine, label?: Label): Affine {
    return this.options.view?.(expression, label) ?? expression;
  }

  /** One slack serves all rows of a limit in a period, so that a shortfall is paid for once. */
  private slackFor(label: Label): Linear | undefined {
    const { family, element, period, part } = label;
    const { prices, peakWeight } = this.options;
    const price = typeof prices?.[family] === "function" ? prices[family](label) : prices?.[family];
    if (price === undefined) return undefined;
    const priced = (name: string, cost: number): Linear => {
      if (!this.slacks.has(name))
        this.slacks.set(name, { column: this.program.addColumn(name, { cost }), price: cost });
      return this.slacks.get(name)!.column;
    };
    const name = `${nameOf({ family, element, period, part })}.slack`;
    const isNew = !this.slacks.has(name);
    const slack = priced(name, price);
    if (peakWeight && isNew) {
      const peak = priced(`${nameOf({ family, element, part })}.peak`, peakWeight * price);
      this.program.addRow(`${name}.peak`, -Infinity, slack.times(1).add(peak, -1), 0);
    }
    return slack;
  }
}

/** A row in one signal need only hold at both its ends. */
function atEnds({ certain, terms }: Affine): Affine[] | undefined {
  if (terms.size !== 1) return undefined;
  const [[{ least, most }, coefficient]] = terms;
  return [least, most].map((end) => new Affine(certain.times(1).add(coefficient, end)));
}

export function nameOf({ family, element, period, part = family, detail }: Label): string {
  const indices = [element, period, detail].filter((index) => index !== undefined);
  return indices.length === 0 ? part : `${part}(${indices.join(",")})`;
}
