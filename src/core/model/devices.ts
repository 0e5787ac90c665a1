import { groupBy, total } from "../basics/lists";
import { deviceLimits } from "../case/device-limits";
import { type BuiltDevice, inPeriod } from "../case/devices";
import type { DeviceDecision, DeviceStock } from "../case/types";
import { Affine, sum } from "../robust/affine";
import type { Family, Formulation } from "./formulation";

/** Whatever is written as decisions, stocks and rows. A stock carries every past error that its decisions followed. */
export const devices: Family = {
  declare(formulation) {
    const { problem, periods, series } = formulation;
    for (const device of problem.devices) {
      const { id, decisions, stocks = {}, sums = {} } = device;
      for (const [name, decision] of Object.entries(decisions)) declareDecision(formulation, id, name, decision);
      for (const [name, stock] of Object.entries(stocks)) declareStock(formulation, id, name, stock);
      for (const [name, weights] of Object.entries(sums))
        series.set(
          id,
          name,
          periods.map((t) => mix(formulation, id, weights, t)),
        );
      inject(formulation, device);
    }
  },
  constrain({ problem, robust, series }) {
    for (const device of problem.devices) {
      for (const deviceLimit of deviceLimits(device, problem.system)) {
        const { name, part, period, terms, direction, limit } = deviceLimit;
        const value = sum(terms.map(({ of, weight, lag }) => series.get(device.id, of)![period - lag].times(weight)));
        const joinsPeriods = part !== "decision" && terms.some(({ of, lag }) => lag > 0 || !(of in device.decisions));
        const label = { family: "device", element: device.id, period: period + 1, part: name };
        robust.atMost(
          { ...label, joinsPeriods, deviceLimit, isOwnLimit: true },
          value.times(direction),
          direction * limit,
        );
      }
    }
  },
};

/** A binary decision is already there, as a part of the commitment. */
function declareDecision(formulation: Formulation, id: string, name: string, decision: DeviceDecision): void {
  const { problem, rule, periods, hours, series, costs } = formulation;
  const { timing = "rule", cost } = decision;
  const kind = timing === "rule" && problem.options.rule.model === "affine" ? "adjustable" : "fixed";
  const declareIn = (t: number): Affine => {
    const [least, most] = rangeOf(decision, t);
    // The setpoint may always be zero, so that an explanation can see what a duty to run would cost.
    const [lower, upper] = [Math.min(0, least), Math.max(0, most)];
    return lower < upper
      ? rule[kind]({ family: "decision", element: id, period: t + 1, part: name, lower, upper, staysInRange: true })
      : Affine.of(0);
  };
  const values = series.get(id, name) ?? series.set(id, name, periods.map(declareIn));
  costs.push(sum(values.map((value, t) => value.times(hours * inPeriod(cost, t, 0)))));
}

function declareStock(formulation: Formulation, id: string, name: string, stock: DeviceStock): void {
  const { robust, periods, hours, series } = formulation;
  const { initial, inflow, retention = 1, adds = {} } = stock;
  let level = Affine.of(initial);
  const levels = periods.map((t) => {
    const gained = mix(formulation, id, adds, t).add(inPeriod(inflow, t, 0));
    const { certain, terms } = level.times(retention ** hours).add(gained, hours);
    // A column for the level at which decisions are at their setpoints keeps the rows short.
    const moved = sum(Array.from(terms, ([signal, slope]) => Affine.product(slope, signal, signal.atReference)));
    const at = { element: id, period: t + 1, part: name };
    const atSetpoints = robust.variable({ family: "stock", ...at }, { lower: -Infinity });
    robust.equal(
      { ...at, family: "stock", part: `${name}.balance` },
      atSetpoints,
      new Affine(certain.add(moved.certain, -1)),
    );
    return (level = moved.add(atSetpoints));
  });
  series.set(id, name, levels);
}

function inject(formulation: Formulation, { id, decisions }: BuiltDevice): void {
  const parts = Object.entries(decisions).flatMap(([name, decision]) =>
    Object.entries(decision.injects ?? {}).flatMap(([bus, weight]) =>
      weight === 0 ? [] : { name, decision, bus, weight },
    ),
  );
  for (const [bus, atBus] of groupBy(parts, (part) => part.bus)) {
    const weights = Object.fromEntries(atBus.map(({ name, weight }) => [name, weight]));
    const ends = (t: number, pick: (...ends: number[]) => number): number =>
      total(atBus.map(({ decision, weight }) => pick(...rangeOf(decision, t).map((end) => end * weight))));
    formulation.injections.push({
      bus,
      power: formulation.periods.map((t) => mix(formulation, id, weights, t)),
      range: (t) => ({ lower: ends(t, Math.min), upper: ends(t, Math.max) }),
    });
  }
}

function rangeOf({ min, max, timing }: DeviceDecision, t: number): [number, number] {
  const [least, most] = [inPeriod(min, t, 0), inPeriod(max, t, Infinity)];
  return timing === "binary" ? [Math.max(0, least), Math.min(1, most)] : [least, most];
}

function mix({ series }: Formulation, id: string, weights: Record<string, number>, t: number): Affine {
  return sum(Object.entries(weights).map(([name, weight]) => series.get(id, name)![t].times(weight)));
}
