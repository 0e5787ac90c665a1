import type { Linear } from "../../core/milp/linear";
import { type Decision, Rule, type Seen } from "../../core/model/rule";
import type { Problem } from "../../core/problem/problem";
import { Affine } from "../../core/robust/affine";
import { type Label, nameOf, RobustProgram, type RobustProgramOptions } from "../../core/robust/robust-program";
import { isExact, isOneSignal, usableMemory } from "./detail";
import { costedAt, holdOtherPeriods, outlooksOf, type PeriodErrors } from "./errors";
import { isWide } from "../size";
import type { Detail, Motion } from "../words";

export interface PoolingOptions extends Pick<RobustProgramOptions, "prices" | "peakWeight"> {
  detail: Detail;
  motion: Motion;
  /** Whether the model has no open statuses. */
  isLinear?: boolean;
  /** Whether only its optimum is wanted, through `settle`. Then rows may become bounds. */
  mayReduce?: boolean;
  /** A program to write into, which other models share. */
  robust?: RobustProgram;
}

/** The families of rows that limit one decision, with nothing but its own past and its source's error. */
const OWN_LIMITS =
  /^(pM(in|ax)|(startup|shutdown|switching)Limit|ramp(Up|Down)|(least|most)(Curtailment|Shed)|device)$/;
/** The families of decisions whose range holds under any errors. */
const WITHIN_RANGE = ["output", "curtailment", "shed", "decision"];

/** The rule at one detail. At the full detail it is the thesis's own. */
export class PooledRule extends Rule {
  declare readonly outlooks: PeriodErrors[];
  /** Whether it may ask for more than it must, to be quick. That is safe for a plan, and never valid for a bound. */
  readonly isConservative: boolean;
  private readonly usesEnds: boolean;
  private readonly ownParts: Map<string, Affine>[] = [];
  private readonly commonGains = new Map<Seen, Linear>();

  constructor(
    private readonly problem: Problem,
    private readonly options: PoolingOptions,
    outlooks: PeriodErrors[] = outlooksOf(problem, options.detail, options.motion),
  ) {
    const { detail, motion, prices, peakWeight } = options;
    const { method } = problem.options;
    const forgets = motion === "tied" && detail.memory < usableMemory(problem);
    const view = forgets ? withoutMemory(problem, outlooks) : undefined;
    const isConservative = !!detail.isConservative && motion === "free" && !isExact(problem, detail);
    // Rows that compare periods are what limits on the errors are there to ease.
    const isApart = ({ family, joinsPeriods }: Label): boolean =>
      isConservative && family !== "flow" && !(problem.set.day.ties.length > 0 && joinsPeriods);
    const shortcuts = method === "auto" && {
      onDemand: true,
      mayBound: ({ family }: Label) => !!options.mayReduce && OWN_LIMITS.test(family),
      standIn: standIns(outlooks),
    };
    const robust = options.robust ?? new RobustProgram({ prices, peakWeight, isApart, view, ...shortcuts });
    super(robust, outlooks, detail.memory);
    this.isConservative = isConservative;
    // A limit that may be broken at a price is no bound.
    this.usesEnds =
      isWide(problem) && problem.set.isBox && !!options.isLinear && !!options.mayReduce && !prices?.device;
  }

  get isTied(): boolean {
    return this.options.motion === "tied";
  }

  /** The same rule on the same signals, for another program. */
  writingInto(robust: RobustProgram): PooledRule {
    return new PooledRule(this.problem, { ...this.options, robust }, this.outlooks);
  }

  override adjustable(decision: Decision): Affine {
    const value = this.betweenEnds(decision) ?? super.adjustable(decision);
    return decision.family === "curtailment" && this.options.motion === "free"
      ? value.add(this.ownPart(decision))
      : value;
  }

  /**
   * A rule in one signal is its values at that signal's two ends, and its limits are plain bounds on those. That saves a
   * wide model two rows for each decision. Valid where the setpoint is at one end, as it is over a box.
   */
  private betweenEnds(decision: Decision): Affine | undefined {
    const seen = this.seenIn(decision.period);
    if (!this.usesEnds || seen.length !== 1 || !WITHIN_RANGE.includes(decision.family)) return undefined;
    const [{ signal, origin }] = seen;
    if (origin !== signal.most || origin === signal.least) return undefined;
    const [near, far] = [this.fixed(decision), this.fixed({ ...decision, part: "farEnd" })];
    return near.plus(Affine.product(near.minus(far).certain.times(1 / (origin - signal.least)), signal, origin));
  }

  /** Where the balance may be broken, the units take their shares of as much of each error as they can. */
  protected override taken(seen: Seen): Linear {
    return this.robust.isPriced("shortage") ? this.commonGain(seen, `taken(${seen.name})`) : super.taken(seen);
  }

  private commonGain(on: Seen, name: string): Linear {
    if (!this.commonGains.has(on)) this.commonGains.set(on, this.robust.program.addColumn(name, { lower: -Infinity }));
    return this.commonGains.get(on)!;
  }

  /** Lets a pool of curtailable plants each curtail the same part of its own error, which keeps the balance linear. */
  private ownPart({ element, period }: Decision): Affine {
    const { sources } = this.problem;
    const { signals, errors } = this.outlooks[period - 1];
    const ownParts = (this.ownParts[period] ??= new Map(
      signals.flatMap((on) => {
        if (isOneSignal(this.problem, on.pool) || !on.pool.every((member) => sources[member].plant?.curtailable))
          return [];
        const gain = this.commonGain(on, nameOf({ family: "ownGain", element: on.name, period }));
        return on.pool.map((source) => {
          const [ownError] = errors[source].terms.keys();
          return [sources[source].id, Affine.product(gain, ownError, ownError.atAnchor)] as const;
        });
      }),
    ));
    return ownParts.get(element!) ?? Affine.of(0);
  }
}

/**
 * Each row sees the errors of its own period, and the cost sees one day. So a ceiling need only hold on that day: asked to
 * hold all over a curved set too, it would tilt without end.
 */
function withoutMemory(problem: Problem, outlooks: PeriodErrors[]): RobustProgramOptions["view"] {
  const held = holdOtherPeriods(outlooks, costedAt(problem));
  return (expression, label) => held(expression, label?.family === "ceilingPiece" ? undefined : label?.period);
}

/** Which rows wait until a solution breaks them, and what is written meanwhile. Any row at the anchor is a weaker one. */
function standIns(outlooks: PeriodErrors[]): RobustProgramOptions["standIn"] {
  const atAnchor = holdOtherPeriods(outlooks, "anchor");
  return (label, excess) => {
    const { family, element, period, mayWait } = label;
    if (mayWait) return { weaker: Affine.of(0), group: nameOf({ family, element, period }) };
    if (excess.terms.size === 0 || family !== "ceilingPiece") return undefined;
    // The first piece takes one row. Without it a ceiling may fall below zero, and one unit after another would.
    if (label.detail === "1" && excess.terms.size > 1) return undefined;
    // A ceiling that holds at the anchor nearly always holds everywhere. In one signal, a whole period's rows are cheap.
    return { weaker: atAnchor(excess), group: nameOf({ family, period, ...(excess.terms.size > 1 && { element }) }) };
  };
}
