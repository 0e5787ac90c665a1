import type { Context } from "../milp/context";
import type { Linear } from "../milp/linear";
import { type Column, Program } from "../milp/program";
import type { Outcome } from "../milp/runtime";
import { type LinearSolver, solveInteger, withLinearSolver } from "../milp/solver";
import { bundles } from "../sets/bundles";
import { Affine, type Operand } from "./affine";
import { Counterpart, CUT_TOLERANCE, type Epigraph, type WorstCase } from "./counterpart";
import { independentGroups } from "./structure";

/** What a row or variable is: its family, its element and its period. Its name is written `rampUp(J1,7)`. */
export interface Label {
  family: string;
  element?: string;
  /** From 1. */
  period?: number;
  detail?: string;
  /** Which of several kinds in the family. It replaces the family in the name. */
  part?: string;
  /** The row already has a slack of its own, so `penalties` does not give it another. */
  hasOwnPenalty?: boolean;
}

/** An inequality, excess ≤ slack, that must hold for every point of the set. */
export interface Requirement<RowLabel extends Label = Label> {
  label: RowLabel;
  excess: Affine;
  row: number;
  epigraphs: Epigraph[];
  slack?: Linear;
}

export interface RobustProgramOptions<RowLabel extends Label = Label> {
  context?: Context;
  /** Rows of these families may be violated, at this penalty for each unit of violation. */
  penalties?: Record<string, number | ((label: RowLabel) => number | undefined)>;
  /** Each element also pays this many times the penalty for its largest violation, which spreads it over the periods. */
  peakWeight?: number;
}

/** A violation that the solver's own tolerance of 1e-7 cannot explain. */
export const TOLERANCE = 1e-6;
/** A row binds if its dual is larger than this. */
export const DUAL_TOLERANCE = 1e-7;

/** A program whose constraints hold for every point of an uncertainty set, and whose objective is the worst case. */
export class RobustProgram<RowLabel extends Label = Label> {
  readonly program: Program;
  readonly counterpart: Counterpart;
  readonly requirements: Requirement<RowLabel>[] = [];
  /** For each equality, the row of its certain part. */
  readonly equalities: { label: RowLabel; row: number }[] = [];
  private readonly slacks = new Map<string, { column: Linear; penalty: number }>();
  private objectiveEpigraphs: Epigraph[] = [];

  constructor(private readonly options: RobustProgramOptions<RowLabel> = {}) {
    this.program = new Program(options.context);
    this.counterpart = new Counterpart(this.program);
  }

  /** A decision that is made before any error is known. By default it is not negative. */
  variable(label: Label, column?: Partial<Column>): Affine {
    return new Affine(this.program.addColumn(nameOf(label), column));
  }

  atMost(label: RowLabel, left: Operand, right: Operand): void {
    this.require(label, Affine.of(left).minus(right));
  }

  atLeast(label: RowLabel, left: Operand, right: Operand): void {
    this.atMost(label, right, left);
  }

  equal(label: RowLabel, left: Operand, right: Operand): void {
    this.requireZero(label, Affine.of(left).minus(right));
  }

  minimise(objective: Operand): void {
    const { linear, epigraphs } = this.counterpart.worstCase("cost", Affine.of(objective), "wholeDay");
    const total = linear.times(1);
    for (const { column, penalty } of this.slacks.values()) total.add(column, penalty);
    this.objectiveEpigraphs = epigraphs;
    this.program.minimise(total);
  }

  /** Whether rows of this family may be violated at a penalty. */
  hasPenalty(family: string): boolean {
    return this.options.penalties?.[family] !== undefined;
  }

  /** The requirements that a solution violates, and pays a penalty for. */
  violations(values: Float64Array): Requirement<RowLabel>[] {
    return this.requirements.filter(
      ({ slack, excess }) => slack && slack.valueAt(values) > TOLERANCE && excess.worstAt(values) > TOLERANCE,
    );
  }

  /**
   * Adds the missing rows that a solution violates, and returns how many. If there are none, the solution is robust.
   * Here those are the cutting planes of a set that has no linear counterpart, such as an ellipsoid.
   */
  separate(values: Float64Array): number {
    const violated = this.requirements.filter(
      ({ epigraphs, excess, slack }) =>
        epigraphs.some((epigraph) => this.counterpart.shortfall(epigraph, values) > CUT_TOLERANCE) &&
        excess.worstAt(values) > (slack?.valueAt(values) ?? 0) + TOLERANCE,
    );
    const epigraphs = new Set([...this.objectiveEpigraphs, ...violated.flatMap(({ epigraphs }) => epigraphs)]);
    return [...epigraphs].filter((epigraph) => this.counterpart.cut(epigraph, values)).length;
  }

  /** Solves the linear relaxation and adds rows, until none is missing. Every round's optimum is a lower bound. */
  generateRows(
    solver: LinearSolver,
    secondsLeft: () => number = () => Infinity,
    shouldStop?: (outcome: Outcome) => boolean,
  ): Outcome {
    for (;;) {
      const outcome = solver.run(secondsLeft());
      if (outcome.status !== "optimal") return { ...outcome, values: undefined };
      if (shouldStop?.(outcome) || this.separate(outcome.values!) === 0) return outcome;
    }
  }

  /** The same, with a solver of its own. */
  solveLinear(secondsLeft: () => number, shouldStop?: (outcome: Outcome) => boolean): Outcome {
    return withLinearSolver(this.program, (solver) => this.generateRows(solver, secondsLeft, shouldStop));
  }

  /** Solves to the gap, and adds rows until none is missing. */
  solve(gap: number, secondsLeft: () => number = () => Infinity): Outcome {
    if (this.program.isLinear) return this.solveLinear(secondsLeft);
    for (;;) {
      const outcome = solveInteger(this.program, { gap, seconds: secondsLeft(), lean: this.program.isSmall });
      if (outcome.status !== "optimal" || this.separate(outcome.values!) === 0) return outcome;
      // More rows are much quicker to find with the integers fixed, and that solution is often within the gap.
      const { objective, values } = this.program.withIntegersFixed(outcome.values!, () =>
        this.solveLinear(secondsLeft),
      );
      if (values && objective - outcome.bound <= gap * Math.abs(objective))
        return { ...outcome, objective, values, duals: undefined };
    }
  }

  /** Writes excess ≤ 0 for every point of the set. */
  protected require(label: RowLabel, excess: Affine): void {
    const form = label.period === undefined ? "wholeDay" : "exact";
    this.addInequality(label, excess, this.counterpart.worstCase(nameOf(label), excess, form));
  }

  protected addInequality(label: RowLabel, excess: Affine, { linear, epigraphs }: WorstCase): void {
    if (linear.isConstant && linear.constant <= TOLERANCE / 10) return;
    const slack = this.slackFor(label);
    const row = this.program.addRow(nameOf(label), -Infinity, slack ? linear.times(1).add(slack, -1) : linear, 0);
    this.requirements.push({ label, excess, row, epigraphs, slack });
  }

  /** An expression is zero on the whole set only if each of its coefficients is zero. */
  protected requireZero(label: RowLabel, { certain, terms: uncertain }: Affine): void {
    const isZero = (linear: Linear): boolean => linear.isConstant && Math.abs(linear.constant) <= 1e-9;
    if (!isZero(certain)) this.equalities.push({ label, row: this.program.addRow(nameOf(label), 0, certain, 0) });
    for (const terms of independentGroups(uncertain)) {
      for (const { coefficient, lower, upper } of bundles(terms, terms[0][0].block.set)) {
        // Scaled by the largest error, so that the solver's tolerance means the same as in any other row.
        const slope = coefficient().times(Math.max(upper, -lower));
        if (!isZero(slope)) this.program.addRow(`${nameOf(label)}.slope`, 0, slope, 0);
      }
    }
  }

  protected penaltyOf(label: RowLabel): number | undefined {
    const penalty = label.hasOwnPenalty ? undefined : this.options.penalties?.[label.family];
    return typeof penalty === "function" ? penalty(label) : penalty;
  }

  /** All rows of one limit in one period share a slack, so that a shortfall is paid for once. */
  private slackFor(label: RowLabel): Linear | undefined {
    const penalty = this.penaltyOf(label);
    if (penalty === undefined) return undefined;
    const { family, element, period, part } = label;
    const name = `${nameOf({ family, element, period, part })}.slack`;
    const isNew = !this.slacks.has(name);
    const slack = this.slackNamed(name, penalty);
    const { peakWeight } = this.options;
    if (peakWeight && isNew) {
      const peak = this.slackNamed(`${nameOf({ family, element, part })}.peak`, peakWeight * penalty);
      this.program.addRow(`${name}.peak`, -Infinity, slack.times(1).add(peak, -1), 0);
    }
    return slack;
  }

  private slackNamed(name: string, penalty: number): Linear {
    if (!this.slacks.has(name))
      this.slacks.set(name, { column: this.program.addColumn(name, { cost: penalty }), penalty });
    return this.slacks.get(name)!.column;
  }
}

export function nameOf({ family, element, period, part = family, detail }: Label): string {
  const indices = [element, period, detail].filter((index) => index !== undefined);
  return indices.length === 0 ? part : `${part}(${indices.join(",")})`;
}
