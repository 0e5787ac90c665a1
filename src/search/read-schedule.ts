import { tidy } from "../core/basics/tidy";
import type { Formulation } from "../core/model/formulation";
import type { Commitment } from "../core/model/status";
import { decisionsOf, setValues, targetOf } from "../core/plan/decisions";
import type { Gain, Schedule, Trip } from "../core/plan/types";
import type { Affine } from "../core/robust/affine";
import type { Signal } from "../core/robust/block";
import type { Model } from "./model";

export function readCommitment({ switches }: Formulation, values: Float64Array): Commitment {
  return switches.map((each) => each.values.map(({ certain }) => (certain.valueAt(values) > 0.5 ? 1 : 0)));
}

type Reader = (
  series: [t: number, value: Affine][],
  moved: Pick<Gain, "target" | "quantity">,
  list: Gain[],
  unit?: number,
) => number[];

/** A function that gives the values of a series at the forecast, and puts their gains into a list. */
function readerOf(model: Model, values: Float64Array): Reader {
  const meanings = meaningsOf(model);
  return (series, moved, list, unit = 1) =>
    series.map(([t, { certain, terms }]) => {
      const found = new Map<string, Gain>();
      for (const [signal, coefficient] of terms) {
        const [{ period, weights }, size] = [meanings.get(signal)!, coefficient.valueAt(values)];
        for (const [name, weight] of Math.abs(size) < 1e-9 ? [] : weights) {
          const value = unit * size * weight + (found.get(`${period} ${name}`)?.value ?? 0);
          found.set(`${period} ${name}`, { ...moved, period: t + 1, signal: name, lag: t - period, value });
        }
      }
      for (const gain of found.values()) if (tidy(gain.value) !== 0) list.push({ ...gain, value: tidy(gain.value) });
      return tidy(unit * certain.valueAt(values));
    });
}

/** The second dispatches that the model has written out. */
export function readTrips(model: Model, values: Float64Array, read: Reader = readerOf(model, values)): Trip[] {
  return model.secondDispatches.map(({ unit, t, changes }) => {
    const gains: Gain[] = [];
    const moves = changes.map(({ target, change }) => ({
      ...target,
      base: read([[t, change]], target, gains)[0],
      share: 0,
    }));
    return { unit, period: t + 1, moves: moves.filter(({ base }) => base !== 0), ...(gains.length > 0 && { gains }) };
  });
}

/** Turns a solution with free errors into setpoints and a gain for each signal. Money is in `costUnit`. */
export function readSchedule(model: Model, values: Float64Array, costUnit: number = 1): Schedule {
  const read = readerOf(model, values);
  const schedule: Schedule = { commitment: {}, setpoint: {}, curtailment: {}, gains: [] };
  for (const decision of decisionsOf(model.problem.system)) {
    const series = model.series.get(decision.id, decision.quantity);
    if (!series || (decision.isOptional && series.every((each) => each.worstAt(values) <= 1e-7))) continue;
    const atForecast = read([...series.entries()], targetOf(decision)!, schedule.gains);
    setValues(
      schedule,
      decision,
      decision.timing === "binary" ? atForecast.map((value) => Number(value > 0.5)) : atForecast,
    );
  }
  for (const { id: target } of model.problem.system.generators) {
    const ceiling = model.series.get(target, "costCeiling");
    if (!ceiling) continue;
    const { atForecast, gains } = (schedule.costCeilings ??= { atForecast: {}, gains: [] });
    atForecast[target] = read([...ceiling.entries()], { target }, gains, costUnit);
  }
  if (model.problem.options.unitOutages) {
    const trips = [...readTrips(model, values, read), ...(model.trips?.answers(values) ?? [])];
    schedule.trips = trips
      .filter(({ moves, gains }) => moves.length > 0 || gains)
      .sort((one, other) => one.period - other.period);
  }
  curtailAbsorbed(model, schedule);
  return schedule;
}

/** Each of the model's signals as a weighted sum of the plan's, in one period. */
function meaningsOf({
  problem: { sources },
  rule,
}: Model): Map<Signal, { period: number; weights: Map<string, number> }> {
  const meanings = new Map<Signal, { period: number; weights: Map<string, number> }>();
  rule.outlooks.forEach(({ errors, signals }, period) => {
    errors.forEach(({ terms }, source) => {
      for (const own of terms.keys()) meanings.set(own, { period, weights: new Map([[sources[source].signal, 1]]) });
    });
    for (const { signal, pool, scale } of signals) {
      const weights = new Map(pool.map((source) => [sources[source].signal, sources[source].sign / scale]));
      meanings.set(signal, { period, weights });
    }
  });
  return meanings;
}

/** The model saw an absorbed plant at the bottom of its range; whatever it has above that is curtailed. */
function curtailAbsorbed({ problem: { system, set }, rule }: Model, { curtailment, gains }: Schedule): void {
  system.renewables.forEach(({ id }, plant) =>
    rule.outlooks.forEach(({ errors }, t) => {
      if (errors[plant].terms.size > 0 || set.lower[t][plant] === set.upper[t][plant]) return;
      curtailment[id][t] = tidy(curtailment[id][t] - set.lower[t][plant]);
      gains.push({ target: id, period: t + 1, signal: id, lag: 0, value: 1 });
    }),
  );
}
