import type { DecisionLabel, ModelProgram } from "../../core/model/label";
import { DecisionRule } from "../../core/model/rule";
import type { Outlook } from "../../core/model/signals";
import type { Problem } from "../../core/problem/problem";
import { Affine } from "../../core/robust/affine";
import { nameOf } from "../../core/robust/robust-program";
import { type Approximation, isOneSignal, type Partition } from "./partition";

interface Aggregation {
  partition: Partition;
  approximation: Approximation;
  /** Whether the model may ask for more than the problem does. That is safe for a plan, and never valid for a bound. */
  isConservative: boolean;
  /** Whether a rule in one signal is written as its values at both ends of that signal. */
  usesEnds: boolean;
}

/** A rule with one gain for each group of sources. */
export class AggregatedRule extends DecisionRule {
  readonly partition: Partition;
  readonly isRelaxation: boolean;
  readonly isConservative: boolean;
  private readonly usesEnds: boolean;
  /** By period and plant. */
  private readonly ownErrorTerms: Map<string, Affine>[] = [];

  constructor(
    private readonly problem: Problem,
    robust: ModelProgram,
    outlooks: Outlook[],
    { partition, approximation, isConservative, usesEnds }: Aggregation,
  ) {
    super(robust, outlooks, partition.memory);
    this.partition = partition;
    this.isRelaxation = approximation === "relaxation";
    this.isConservative = isConservative;
    this.usesEnds = usesEnds;
  }

  override adjustable(decision: DecisionLabel): Affine {
    const value = this.betweenEnds(decision) ?? super.adjustable(decision);
    return decision.family === "curtailment" && !this.isRelaxation ? value.add(this.ownErrorTerm(decision)) : value;
  }

  /**
   * A rule in one signal is given by its values at both ends of that signal, and its limits are bounds on those values.
   * That saves two rows for each decision. It is valid where the setpoint is at one end, as it is in a box.
   */
  private betweenEnds(decision: DecisionLabel): Affine | undefined {
    const seen = this.signalsIn(decision.period);
    if (!this.usesEnds || seen.length !== 1 || !decision.staysInRange) return undefined;
    const [{ signal, origin }] = seen;
    if (origin !== signal.upper || origin === signal.lower) return undefined;
    const [near, far] = [this.fixed(decision), this.fixed({ ...decision, part: "farEnd" })];
    return near.plus(Affine.product(near.minus(far).certain.times(1 / (origin - signal.lower)), signal, origin));
  }

  /**
   * In a group of curtailable plants, each may curtail a share of its own error. The share is the same for all, so the
   * balance still sees only the group's total.
   */
  private ownErrorTerm({ element, period }: DecisionLabel): Affine {
    const { sources } = this.problem;
    const { signals, errors } = this.outlooks[period - 1];
    const terms = (this.ownErrorTerms[period] ??= new Map(
      signals.flatMap(({ name, group }) => {
        if (isOneSignal(this.problem, group) || !group.every((source) => sources[source].plant?.curtailable)) return [];
        const label = { family: "ownGain", element: name, period };
        const gain = this.robust.program.addColumn(nameOf(label), { lower: -Infinity });
        return group.map((source) => {
          const [ownError] = errors[source].terms.keys();
          return [sources[source].id, Affine.product(gain, ownError, ownError.atReference)] as const;
        });
      }),
    ));
    return terms.get(element!) ?? Affine.of(0);
  }
}
