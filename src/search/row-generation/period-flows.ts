import { Linear } from "../../core/milp/linear";
import { busInjections, flowOf } from "../../core/model/lines";
import { Affine } from "../../core/robust/affine";
import type { Signal } from "../../core/robust/block";
import type { AggregatedDay } from "../model";
import { isWide } from "../size";

/**
 * The flows of one period, as a model's rows need them. A flow is a sum over all that injects, and each cut on its worst
 * case would repeat that sum. In a wide model, its value at peak net load and its slopes get a column each instead.
 */
export class PeriodFlows {
  readonly injections: Affine[];
  /** By bus: what the decisions inject at peak net load, and their slope on each signal. */
  private readonly decided?: { atPeak: Affine[]; slopes: { signal: Signal; atBuses: Affine[] }[] };
  private readonly rest: Affine[];

  constructor(
    private readonly model: AggregatedDay,
    t: number,
  ) {
    this.rest = this.injections = busInjections(model, t);
    const signals = model.rule.signalsIn(t + 1).map(({ signal }) => signal);
    if (!isWide(model) || signals.length === 0) return;
    const columnsOf = ({ terms }: Linear = new Linear()): Affine => new Affine(new Linear(0, terms));
    const slopes = signals.map((signal) => ({
      signal,
      atBuses: this.injections.map(({ terms }) => columnsOf(terms.get(signal))),
    }));
    this.rest = this.injections.map((injection, bus) => {
      const rest = injection.times(1);
      for (const { signal, atBuses } of slopes)
        rest.add(Affine.product(atBuses[bus].certain, signal, signal.atReference), -1);
      return rest;
    });
    this.decided = { atPeak: this.rest.map(({ certain }) => columnsOf(certain)), slopes };
    this.rest = this.rest.map(({ certain, terms }) => new Affine(new Linear(certain.constant), terms));
  }

  /** Σ factor · injection, over the buses. */
  of(factors: Float64Array): Affine {
    const flow = flowOf(this.rest, factors);
    if (!this.decided) return flow;
    const { program } = this.model.robust;
    const atPeak = flowOf(this.decided.atPeak, factors).certain;
    const near = program.define("flow", atPeak.times(1));
    for (const { signal, atBuses } of this.decided.slopes) {
      const [slope, width] = [flowOf(atBuses, factors).certain, signal.atReference - signal.lower];
      // Where decisions are written by their ends, the flow at the far end has half the terms of the slope.
      const atFarEnd = signal.atReference === signal.upper && width > 0 && atPeak.times(1).add(slope, -width);
      const column =
        atFarEnd && atFarEnd.terms.size < slope.terms.size
          ? near.times(1 / width).add(program.define("flow", atFarEnd), -1 / width)
          : program.define("flow", slope);
      flow.add(Affine.product(column, signal, signal.atReference));
    }
    return flow.add(new Affine(near));
  }
}
