// Real-time control between redispatches. It balances each island without a solver, and ignores the lines.
import { groupBy, total } from "../../core/basics/lists";
import type { Formulation } from "../../core/model/formulation";
import { Operation } from "../../core/plan/operation";
import type { Gain } from "../../core/plan/types";
import type { Scenario } from "../../core/problem/error-set";
import { type Problem, sharesOf } from "../../core/problem/problem";
import type { Affine } from "../../core/robust/affine";
import { TOLERANCE } from "../../core/robust/robust-program";
import { setValue } from "./bounds";
import type { Range } from "./output-range";
import type { CorrectiveActions } from "./corrective-actions";
import type { ReplayTask } from "./types";

/** A unit's output or a corrective action. One more MW of it injects `sign` MW into its island. */
interface Resource {
  variable: Affine;
  island: number;
  sign: number;
  range: Range;
  /** The change that the plan's rule asks for. */
  ruleResponse: number;
  /** Its priority for an increase and for a decrease. The lowest number is used first. */
  priorities: [number, number];
}

export class RealTimeControl {
  private readonly rule: Operation;
  /** The difference between the actual errors and those that the current dispatch assumed. */
  private readonly deviations: Scenario;
  private dispatch?: Float64Array;

  constructor(
    private readonly model: Formulation,
    private readonly actions: CorrectiveActions,
    private readonly task: ReplayTask,
  ) {
    const { problem, periods } = model;
    const { plan, shares } = task;
    this.rule = new Operation(problem, { ...plan, gains: shares ? gainsOf(problem, shares) : plan.gains });
    this.deviations = periods.map(() => new Float64Array(problem.sources.length));
  }

  /**
   * Adjusts a dispatch to the errors of one step in period `t`. `ranges` has each unit's output range. Any imbalance
   * that the rule leaves is removed first by reducing shedding or spill, then by the units, then by curtailment, and
   * last by shedding or spill. Resources of equal priority move in proportion to their headroom.
   */
  follow(dispatch: Float64Array, t: number, errors: Float64Array, ranges: Range[]): Float64Array {
    const values = dispatch.slice();
    if (dispatch !== this.dispatch) for (const row of this.deviations) row.fill(0);
    this.dispatch = dispatch;
    this.applyErrors(values, t, errors);
    const resources = this.resourcesIn(t, ranges);
    for (const { variable, ruleResponse, range } of resources)
      setValue(
        values,
        variable,
        Math.max(range[0], Math.min(range[1], variable.certain.valueAt(values) + ruleResponse)),
      );

    for (const [island, surplus] of surplusesIn(this.model, t, values)) {
      if (Math.abs(surplus) < 1e-9) continue;
      const rises = ({ sign }: Resource): boolean => sign * surplus < 0;
      const inIsland = resources.filter((resource) => resource.island === island);
      let imbalance = Math.abs(surplus);
      const byPriority = groupBy(inIsland, (each) => each.priorities[rises(each) ? 0 : 1]);
      for (const [, group] of [...byPriority].sort(([a], [b]) => a - b)) {
        const current = group.map(({ variable }) => variable.certain.valueAt(values));
        const headrooms = group.map((resource, index) => resource.range[rises(resource) ? 1 : 0] - current[index]);
        const headroom = total(headrooms.map(Math.abs));
        if (headroom === 0) continue;
        const fraction = Math.min(1, imbalance / headroom);
        group.forEach(({ variable }, index) =>
          setValue(values, variable, current[index] + fraction * headrooms[index]),
        );
        if ((imbalance -= headroom) <= 0) break;
      }
    }
    return values;
  }

  /**
   * Curtailment acts as a cap on the plant's output, unless it is part of a rule. The rule responds only to the error
   * that the cap does not absorb.
   */
  private applyErrors(values: Float64Array, t: number, errors: Float64Array): void {
    const { plan, shares, redispatchMinutes } = this.task;
    const isCap = redispatchMinutes !== Infinity || shares || plan.gains.length === 0;
    this.actions.reveal(t, errors);
    this.actions.sources.forEach(({ error, curtailment }, source) => {
      const deviation = errors[source] - error[t].certain.valueAt(values);
      const curtailed = curtailment[t].certain.valueAt(values);
      const absorbed =
        isCap && curtailed > TOLERANCE && plan.case.renewables[source]?.curtailable
          ? Math.max(-curtailed, deviation)
          : 0;
      setValue(values, error[t], errors[source]);
      setValue(values, curtailment[t], curtailed + absorbed);
      this.deviations[t][source] = deviation - absorbed;
    });
  }

  private resourcesIn(t: number, ranges: Range[]): Resource[] {
    const { problem, robust, units } = this.model;
    const responseOf = (id: string, quantity: string): number => {
      const affine = this.rule.of(id, quantity)![t];
      return affine.at(this.deviations) - affine.base;
    };
    const resources = units.map(({ data: { id, bus }, output }, unit): Resource => {
      const island = problem.network.island(bus);
      return {
        variable: output[t],
        island,
        sign: 1,
        range: ranges[unit],
        ruleResponse: responseOf(id, "output"),
        priorities: [0, 0],
      };
    });
    for (const { id, bus, kind, penalty, power, unit } of this.actions.all) {
      const [isShed, isCurtailment] = [kind === "unservedEnergy", kind === "curtailment"];
      // Only the output that a unit cannot change may be spilled or shed.
      const inflexible = unit === undefined ? Infinity : Math.max(0, isShed ? -ranges[unit][1] : ranges[unit][0]);
      resources.push({
        variable: power[t],
        island: problem.network.island(bus),
        sign: isShed ? 1 : -1,
        range: [0, Math.min(inflexible, robust.program.columnOf(power[t].certain).upper)],
        ruleResponse: isCurtailment ? responseOf(id, "curtailment") : 0,
        priorities: isCurtailment ? [1, 1] : [2 + penalty, -1 - penalty],
      });
    }
    return resources;
  }
}

/** Each island's injections minus its withdrawals. */
export function surplusesIn(
  { problem, injections }: Formulation,
  t: number,
  values: Float64Array,
): Map<number, number> {
  const surpluses = new Map<number, number>();
  for (const { bus, power } of injections) {
    const island = problem.network.island(bus);
    surpluses.set(island, (surpluses.get(island) ?? 0) + power[t].certain.valueAt(values));
  }
  return surpluses;
}

/** Converts fixed participation factors to the gains of a rule. */
function gainsOf(problem: Problem, shares: Record<string, number>): Gain[] {
  const { system, sources, network, options } = problem;
  const factors = sharesOf({ ...problem, options: { ...options, rule: { model: "static", memory: 0, shares } } });
  const signals = [...new Map(sources.map((source) => [source.signal, source])).values()];
  return system.generators.flatMap(({ id: target, bus }) =>
    signals
      .filter((source) => shares[target] > 0 && network.island(source.bus) === network.island(bus))
      .flatMap(({ signal, sign, forecast }) =>
        forecast.map((_, t) => ({ target, period: t + 1, signal, lag: 0, value: sign * factors.get(target)! })),
      ),
  );
}
