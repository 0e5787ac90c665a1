// What happens between redispatches, with no solver and no look at the grid.
import { groupBy, total } from "../../core/basics/lists";
import type { Formulation } from "../../core/model/formulation";
import { Operation } from "../../core/plan/operation";
import type { Gain } from "../../core/plan/types";
import type { Scenario } from "../../core/problem/error-set";
import { type Problem, sharesOf } from "../../core/problem/problem";
import type { Affine } from "../../core/robust/affine";
import { TOLERANCE } from "../../core/robust/robust-program";
import { setValue } from "./bounds";
import type { Range } from "./reach";
import type { Reliefs } from "./relief";
import type { ReplayTask } from "./types";

/** An output or a cut. A MW more of it puts `sign` MW into its island. */
interface Lever {
  variable: Affine;
  island: number;
  sign: number;
  range: Range;
  /** Of the plan's rule. */
  move: number;
  /** Its turn, if it is to rise and if it is to fall. */
  turns: [number, number];
}

export class Follower {
  private readonly rule: Operation;
  /** How far the errors are from those that the dispatch in force expected. */
  private readonly surprises: Scenario;
  private orders?: Float64Array;

  constructor(
    private readonly model: Formulation,
    private readonly reliefs: Reliefs,
    private readonly task: ReplayTask,
  ) {
    const { problem, periods } = model;
    const { plan, shares } = task;
    this.rule = new Operation(problem, { ...plan, gains: shares ? gainsOf(problem, shares) : plan.gains });
    this.surprises = periods.map(() => new Float64Array(problem.sources.length));
  }

  /**
   * The dispatch `orders`, moved to meet the errors of a step in period `t`. `reach` is by unit. What the rule leaves
   * unbalanced is taken by undoing shedding or spill, then by the units, then by curtailment, and last by shedding or
   * spill. Those who share a turn move in proportion to their room.
   */
  follow(orders: Float64Array, t: number, errors: Float64Array, reach: Range[]): Float64Array {
    const values = orders.slice();
    if (orders !== this.orders) for (const row of this.surprises) row.fill(0);
    this.orders = orders;
    this.meet(values, t, errors);
    const levers = this.leversIn(t, reach);
    for (const { variable, move, range } of levers)
      setValue(values, variable, Math.max(range[0], Math.min(range[1], variable.certain.valueAt(values) + move)));

    for (const [island, surplus] of surplusesIn(this.model, t, values)) {
      if (Math.abs(surplus) < 1e-9) continue;
      const rises = ({ sign }: Lever): boolean => sign * surplus < 0;
      const own = levers.filter((lever) => lever.island === island);
      let left = Math.abs(surplus);
      for (const [, group] of [...groupBy(own, (each) => each.turns[rises(each) ? 0 : 1])].sort(([a], [b]) => a - b)) {
        const now = group.map(({ variable }) => variable.certain.valueAt(values));
        const rooms = group.map((lever, place) => lever.range[rises(lever) ? 1 : 0] - now[place]);
        const room = total(rooms.map(Math.abs));
        if (room === 0) continue;
        const part = Math.min(1, left / room);
        group.forEach(({ variable }, place) => setValue(values, variable, now[place] + part * rooms[place]));
        if ((left -= room) <= 0) break;
      }
    }
    return values;
  }

  /** An order to curtail is a cap on the plant's output, unless it is part of a rule. The rule sees what passes the cap. */
  private meet(values: Float64Array, t: number, errors: Float64Array): void {
    const { plan, shares, redispatchMinutes } = this.task;
    const isCap = redispatchMinutes !== Infinity || shares || plan.gains.length === 0;
    this.reliefs.reveal(t, errors);
    this.reliefs.sources.forEach(({ error, curtailment }, source) => {
      const surprise = errors[source] - error[t].certain.valueAt(values);
      const cut = curtailment[t].certain.valueAt(values);
      const held = isCap && cut > TOLERANCE && plan.case.renewables[source]?.curtailable ? Math.max(-cut, surprise) : 0;
      setValue(values, error[t], errors[source]);
      setValue(values, curtailment[t], cut + held);
      this.surprises[t][source] = surprise - held;
    });
  }

  private leversIn(t: number, reach: Range[]): Lever[] {
    const { problem, robust, units } = this.model;
    const moveOf = (id: string, quantity: string): number => {
      const ruled = this.rule.of(id, quantity)![t];
      return ruled.at(this.surprises) - ruled.base;
    };
    const levers = units.map(({ data: { id, bus }, output }, unit): Lever => {
      const island = problem.network.island(bus);
      return { variable: output[t], island, sign: 1, range: reach[unit], move: moveOf(id, "output"), turns: [0, 0] };
    });
    for (const { id, bus, kind, price, power, unit } of this.reliefs.all) {
      const [isShed, isFree] = [kind === "unservedEnergy", kind === "curtailment"];
      // A unit is cut only by what it cannot move.
      const stuck = unit === undefined ? Infinity : Math.max(0, isShed ? -reach[unit][1] : reach[unit][0]);
      levers.push({
        variable: power[t],
        island: problem.network.island(bus),
        sign: isShed ? 1 : -1,
        range: [0, Math.min(stuck, robust.program.columnOf(power[t].certain).upper)],
        move: isFree ? moveOf(id, "curtailment") : 0,
        turns: isFree ? [1, 1] : [2 + price, -1 - price],
      });
    }
    return levers;
  }
}

/** By island: how much more enters it than leaves. */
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

/** Fixed shares, as a rule. */
function gainsOf(problem: Problem, shares: Record<string, number>): Gain[] {
  const { system, sources, network, options } = problem;
  const parts = sharesOf({ ...problem, options: { ...options, rule: { model: "static", memory: 0, shares } } });
  const signals = [...new Map(sources.map((source) => [source.signal, source])).values()];
  return system.generators.flatMap(({ id: target, bus }) =>
    signals
      .filter((source) => shares[target] > 0 && network.island(source.bus) === network.island(bus))
      .flatMap(({ signal, sign, forecast }) =>
        forecast.map((_, t) => ({ target, period: t + 1, signal, lag: 0, value: sign * parts.get(target)! })),
      ),
  );
}
