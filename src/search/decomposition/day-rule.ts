import { total } from "../../core/basics/lists";
import { tidy } from "../../core/basics/tidy";
import { highestAt, type Piece, piecesOf } from "../../core/case/cost-curve";
import { hoursOf } from "../../core/case/time";
import { decisionsOf, movedBy, type PlanDecision, setValues, targetOf, valuesOf } from "../../core/plan/decisions";
import type { Gain, Schedule } from "../../core/plan/types";
import type { Problem } from "../../core/problem/problem";
import type { AffineValue, PeriodRule, Range } from "./period";

/** A rule without memory, period by period. Its ranges and worst cases are taken over the bounding box of the set. */
export class DayRule {
  readonly decisions: PlanDecision[];
  readonly periods: PeriodRule[];
  /** For each period, the range of each signal. */
  private readonly signals: Map<string, Range>[];
  private readonly pieces = new Map<number, Piece[]>();
  private readonly ranges = new WeakMap<AffineValue, Range>();

  /** Starts from a schedule, without its gains on past errors. The problem's money is in `costUnit`. */
  constructor(
    private readonly problem: Problem,
    private readonly start: Schedule,
    private readonly costUnit: number,
  ) {
    const { system, sources, set } = problem;
    this.decisions = decisionsOf(system);
    this.periods = set.lower.map(() => ({ decisions: new Map(), ceilings: new Map() }));
    this.signals = set.lower.map((lower, t) => {
      const ranges = new Map(sources.map(({ signal }) => [signal, { lower: 0, upper: 0 }]));
      sources.forEach(({ signal }, source) => {
        ranges.get(signal)!.lower += lower[source];
        ranges.get(signal)!.upper += set.upper[t][source];
      });
      return ranges;
    });
    const indexed = this.decisions.map((decision, index) => ({ ...decision, index }));
    const find = movedBy(indexed);
    for (const unit of system.generators) this.pieces.set(find({ target: unit.id })!.index, piecesOf(unit));
    const read = (part: keyof PeriodRule, index: number, values: number[] = [], unit: number = 1): void =>
      values.forEach((value, t) => this.periods[t][part].set(index, { atForecast: value / unit, gains: new Map() }));
    const readGains = (part: keyof PeriodRule, gains: Gain[] = [], unit: number = 1): void => {
      for (const gain of gains.filter(({ lag }) => lag === 0))
        this.periods[gain.period - 1][part].get(find(gain)!.index)!.gains.set(gain.signal, gain.value / unit);
    };
    for (const each of indexed) if (each.timing !== "binary") read("decisions", each.index, valuesOf(start, each));
    for (const [target, values] of Object.entries(start.costCeilings?.atForecast ?? {}))
      read("ceilings", find({ target })!.index, values, costUnit);
    readGains("decisions", start.gains);
    readGains("ceilings", start.costCeilings?.gains, costUnit);
  }

  rangeOf = (decision: number, t: number): Range => {
    const value = this.periods[t].decisions.get(decision);
    if (!value) return { lower: 0, upper: 0 };
    return this.ranges.get(value) ?? this.ranges.set(value, this.rangeIn(t, value)).get(value)!;
  };

  /** The cost of a period's rule at the forecast and in its worst case, without the cost of the commitment. */
  costsOf(t: number, { decisions, ceilings }: PeriodRule = this.periods[t]): { forecast: number; worstCase: number } {
    const cost: AffineValue = { atForecast: 0, gains: new Map() };
    const add = ({ atForecast, gains }: AffineValue, factor: number): void => {
      cost.atForecast += factor * atForecast;
      for (const [signal, gain] of gains) cost.gains.set(signal, (cost.gains.get(signal) ?? 0) + factor * gain);
    };
    for (const [decision, value] of decisions) add(value, this.decisions[decision].cost(t));
    const steps = Array.from(ceilings, ([decision, { atForecast }]) =>
      // A unit that is off has a ceiling of zero.
      Math.min(atForecast, highestAt(this.pieces.get(decision)!, decisions.get(decision)!.atForecast)),
    );
    const [hours, forecast] = [hoursOf(this.problem.system), cost.atForecast + total(steps)];
    for (const ceiling of ceilings.values()) add(ceiling, 1);
    return { forecast: hours * forecast, worstCase: hours * this.rangeIn(t, cost).upper };
  }

  toSchedule(): Schedule {
    const schedule: Schedule = { commitment: {}, setpoint: {}, curtailment: {}, gains: [] };
    const curves = new Set(this.problem.system.generators.flatMap(({ id, costSteps }) => (costSteps ? id : [])));
    this.decisions.forEach((decision, index) => {
      if (decision.timing === "binary") return setValues(schedule, decision, valuesOf(this.start, decision)!);
      if (decision.isOptional && this.periods.every((_, t) => this.rangeOf(index, t).upper <= 1e-7)) return;
      setValues(schedule, decision, this.written("decisions", index, schedule.gains, 1));
      if (decision.kind !== "unit" || !curves.has(decision.id)) return;
      const { atForecast, gains } = (schedule.costCeilings ??= { atForecast: {}, gains: [] });
      atForecast[decision.id] = this.written("ceilings", index, gains, this.costUnit);
    });
    return schedule;
  }

  /** Returns the values of a series at the forecast, and puts its gains into a list. */
  private written(part: keyof PeriodRule, index: number, list: Gain[], unit: number): number[] {
    const target = targetOf(this.decisions[index])!;
    return this.periods.map((rule, t) => {
      const { atForecast = 0, gains = [] } = rule[part].get(index) ?? {};
      for (const [signal, gain] of gains) {
        const value = tidy(unit * gain);
        if (value !== 0) list.push({ ...target, period: t + 1, signal, lag: 0, value });
      }
      return tidy(unit * atForecast);
    });
  }

  private rangeIn(t: number, { atForecast, gains }: AffineValue): Range {
    const range = { lower: atForecast, upper: atForecast };
    for (const [signal, gain] of gains) {
      const { lower, upper } = this.signals[t].get(signal)!;
      range.lower += gain * (gain > 0 ? lower : upper);
      range.upper += gain * (gain > 0 ? upper : lower);
    }
    return range;
  }
}
