import type { Outcome } from "../../core/milp/runtime";
import type { LinearSolver } from "../../core/milp/solver";
import type { RowLabel } from "../../core/model/label";
import { Affine, type Operand } from "../../core/robust/affine";
import { nameOf, RobustProgram, type RobustProgramOptions, TOLERANCE } from "../../core/robust/robust-program";

/** The measured effort of writing a row, for each signal in it. */
const EFFORT_PER_TERM = 3;

export interface LazyOptions extends RobustProgramOptions<RowLabel> {
  /** A worst case that would take more rows than this is written as cutting planes. */
  maxRows: number;
  /** For a row that can wait until a solution violates it: a weaker row to write in the meantime. */
  standIn: (label: RowLabel, excess: Affine) => StandIn | undefined;
  /** Whether a row in one column may become a bound of that column, which has no dual and no name. */
  mayBeBound?: (label: RowLabel) => boolean;
  /** Whether a row may take the worst case of each signal separately. That is valid for a plan, but not for a bound. */
  isTermwise?: (label: RowLabel) => boolean;
  /** Rewrites each expression before its worst case is taken. */
  view?: (expression: Affine, label?: RowLabel) => Affine;
}

export interface StandIn {
  weaker: Affine;
  /** The rows of a batch are written together, because fixing one would only violate the next. */
  batch: string;
}

interface WaitingRow {
  label: RowLabel;
  excess: Affine;
  weaker: Affine;
}

/** A robust program that leaves rows out until a solution violates them. */
export class LazyProgram extends RobustProgram<RowLabel> {
  /** Each looks at a solution, adds rows that it violates, and returns how many. */
  readonly separators: ((values: Float64Array) => number)[] = [];
  /** Each is called with the duals of every round of row generation. */
  readonly dualListeners: ((duals: Float64Array) => void)[] = [];
  private readonly waiting = new Map<string, WaitingRow[]>();

  constructor(private readonly lazy: LazyOptions) {
    super(lazy);
    this.counterpart.maxRows = lazy.maxRows;
  }

  override atMost(label: RowLabel, left: Operand, right: Operand): void {
    const excess = this.viewed(Affine.of(left).minus(right), label);
    const ends = this.lazy.mayBeBound?.(label) ? atEnds(excess) : undefined;
    if (ends?.every(({ certain }) => certain.terms.size === 1)) return ends.forEach((end) => this.require(label, end));
    const standIn = this.lazy.standIn(label, excess);
    if (!standIn) return this.require(label, excess);
    const { weaker, batch } = standIn;
    if (!this.waiting.has(batch)) this.waiting.set(batch, []);
    this.waiting.get(batch)!.push({ label, excess, weaker });
    this.require(label, weaker);
  }

  override equal(label: RowLabel, left: Operand, right: Operand): void {
    this.requireZero(label, this.viewed(Affine.of(left).minus(right), label));
  }

  override minimise(objective: Operand): void {
    super.minimise(this.viewed(Affine.of(objective)));
  }

  override separate(values: Float64Array): number {
    const cuts = super.separate(values);
    const isViolated = ({ excess }: WaitingRow): boolean => excess.worstAt(values) > TOLERANCE;
    const batches = [...this.waiting].filter(([, rows]) => rows.some(isViolated));
    for (const [batch] of batches) this.writeBatch(batch);
    return this.separators.reduce((added, separator) => added + separator(values), cuts + batches.length);
  }

  override generateRows(
    solver: LinearSolver,
    secondsLeft?: () => number,
    shouldStop?: (outcome: Outcome) => boolean,
  ): Outcome {
    return super.generateRows(solver, secondsLeft, (outcome) => {
      for (const listener of this.dualListeners) listener(outcome.duals!);
      return shouldStop?.(outcome) ?? false;
    });
  }

  /** The linear relaxation finds most of the missing rows, much more quickly than a MILP would. */
  override solve(gap: number, secondsLeft: () => number = () => Infinity): Outcome {
    if (!this.program.isLinear) this.solveLinear(secondsLeft);
    return super.solve(gap, secondsLeft);
  }

  protected override require(label: RowLabel, excess: Affine): void {
    this.program.context.effort += EFFORT_PER_TERM * excess.terms.size;
    const form = label.period === undefined ? "wholeDay" : this.lazy.isTermwise?.(label) ? "termwise" : "exact";
    const worst = this.counterpart.worstCase(nameOf(label), excess, form);
    const mayBeBound =
      this.lazy.mayBeBound?.(label) && worst.epigraphs.length === 0 && this.penaltyOf(label) === undefined;
    if (!mayBeBound || !this.program.tighten(worst.linear)) this.addInequality(label, excess, worst);
  }

  private writeBatch(batch: string): void {
    for (const { label, excess, weaker } of this.waiting.get(batch)!) {
      for (const row of atEnds(excess) ?? [excess]) if (!row.minus(weaker).isZero) this.require(label, row);
    }
    this.waiting.delete(batch);
  }

  private viewed(expression: Affine, label?: RowLabel): Affine {
    return this.lazy.view?.(expression, label) ?? expression;
  }
}

/** A row in one signal holds everywhere if it holds at both ends of that signal's range. */
function atEnds({ certain, terms }: Affine): Affine[] | undefined {
  if (terms.size !== 1) return undefined;
  const [[{ lower, upper }, coefficient]] = terms;
  return [lower, upper].map((end) => new Affine(certain.times(1).add(coefficient, end)));
}
