import { total } from "../../core/basics/lists";
import { piecesOf } from "../../core/case/cost-curve";
import type { Generator } from "../../core/case/types";
import { unitIn } from "../../core/case/unit-in-period";
import { totalCost } from "../../core/model/cost";
import { type Affine, sum } from "../../core/robust/affine";
import type { AggregatedDay } from "../model";
import { costedAt, fixOtherPeriods } from "../aggregation/outlooks";
import { type Cut, hasFewUnits, hasRanges, hasHardLimit } from "./cut";
import { meritOrder, meritOrderWithin, type Supplier } from "./merit-order";
import { netLoad, type OperatingPoint, pointAt, pointOf } from "./operating-point";

/**
 * A disjunctive formulation for few units. In each period the statuses are a convex combination of the on/off patterns
 * that can serve the load, and the cost is at least that combination of the patterns' merit order costs.
 *
 * It is valid if each operating point lies in the set, and the merit order and the outputs are taken at the same errors.
 * A line counts only if its limit is hard and no load may be shed: aggregated shedding has no bus of its own.
 */
export const patterns: Cut = {
  name: "patterns",
  appliesTo: (model) => hasFewUnits(model) && hasRanges(model),
  add(model) {
    const { set, sources, network } = model.problem;
    const atPeak = fixOtherPeriods(model.rule.outlooks, "peak");
    const listeners = set
      .extreme(sources, -1)
      .map((lowest, t) => addPatterns(model, t, pointAt(model, t, atPeak), pointOf(model, t, lowest)));
    return ({ period, line }, { factors, room }) => {
      if (hasHardLimit(model, line)) listeners[period]((bus) => factors[network.bus(bus)], room);
    };
  },
};

/** The patterns of one period. The returned function raises their costs for a line's limit, or excludes some. */
function addPatterns(
  model: AggregatedDay,
  t: number,
  highest: OperatingPoint,
  lowest: OperatingPoint,
): (factorAt: (bus: string) => number, room: number) => void {
  const { problem, robust, rule, units, injections, series } = model;
  const fleet = units.map(({ data }) => unitIn(data, t));
  const at = { period: t + 1 };
  const devices = injections.flatMap(({ bus, power, range }) => (range ? { bus, power: power[t], ...range(t) } : []));
  const subsets = fleet.reduce<Generator[][]>((found, unit) => found.flatMap((on) => [on, [...on, unit]]), [[]]);
  const patterns = subsets
    .filter(
      (on) => total([...on.map(({ pMax }) => pMax), ...devices.map(({ upper }) => upper)]) >= netLoad(highest) - 1e-7,
    )
    .filter(
      (on) => total([...on.map(({ pMin }) => pMin), ...devices.map(({ lower }) => lower)]) <= lowest.demand + 1e-7,
    )
    .map((on) => ({ on, share: robust.variable({ family: "pattern", ...at }) }));
  const mix = (values: number[]): Affine => sum(patterns.map(({ share }, index) => share.times(values[index])));
  robust.equal({ family: "onePattern", ...at }, mix(patterns.map(() => 1)), 1);
  for (const [unit, { data, isOn }] of units.entries()) {
    robust.equal(
      { family: "inPattern", element: data.id, ...at },
      isOn[t],
      mix(patterns.map(({ on }) => Number(on.includes(fleet[unit])))),
    );
  }

  // The forecast objective has no ceilings, so its patterns are priced without the units' steps.
  const hasCeilings = costedAt(problem) === "peak";
  if (hasCeilings) totalCost(model);
  const fixErrors = fixOtherPeriods(rule.outlooks, costedAt(problem));
  const point = pointAt(model, t, fixErrors);
  const running = sum(
    fleet.map(({ id, variableCost }, unit) =>
      units[unit].output[t].times(variableCost).add(series.get(id, "costCeiling")?.[t] ?? 0),
    ),
  );
  // The cut is valid for any price on the power of devices. One cut is written for each unit's marginal cost.
  const prices = devices.some(({ cost }) => cost === undefined)
    ? new Set(fleet.map(({ variableCost }) => variableCost))
    : [0];
  const listeners = [...prices].map((price) => {
    const priced = devices.map((device) => ({ ...device, cost: device.cost ?? price }));
    const paid = fixErrors(running.plus(sum(priced.map(({ power, cost }) => power.times(cost)))));
    const fleets = patterns.map(({ on }) => [
      ...on.flatMap((unit) => suppliersOf(unit, hasCeilings)),
      ...point.plants,
      ...priced,
    ]);
    const costs = fleets.map((suppliers) => meritOrder(suppliers, point.demand, ({ cost }) => cost));
    const offsets = patterns.map(({ on }) => total(on.map((unit) => (hasCeilings ? piecesOf(unit)[0].intercept : 0))));
    const addCostRow = (): void =>
      robust.atLeast({ family: "meritOrder", ...at }, paid, mix(costs.map((cost, index) => cost + offsets[index])));
    addCostRow();
    return (factorAt: (bus: string) => number, left: number): void => {
      let isMoreExpensive = false;
      fleets.forEach((suppliers, index) => {
        const cost = meritOrderWithin(suppliers, point.demand, factorAt, left);
        if (cost === Infinity) robust.program.columnOf(patterns[index].share.certain).upper = 0;
        else if (cost > costs[index] + 1e-4) [costs[index], isMoreExpensive] = [cost, true];
      });
      if (isMoreExpensive) addCostRow();
    };
  });
  if (devices.some(({ cost }) => cost !== undefined)) return () => undefined;
  return (factorAt, room) => {
    const left = room + total(point.draws.map(({ bus, power }) => factorAt(bus) * power));
    for (const listener of listeners) listener(factorAt, left);
  };
}

/** A supplier for each piece of the unit's curve. They fill in order, since each is more expensive than the last. */
function suppliersOf(unit: Generator, withSteps: boolean): Supplier[] {
  const { bus, pMin, pMax, variableCost } = unit;
  const pieces = piecesOf(withSteps ? unit : { ...unit, costSteps: undefined });
  const ends = pieces.map(({ slope, intercept }, index) => {
    const next = pieces[index + 1];
    return next ? (intercept - next.intercept) / (next.slope - slope) : pMax;
  });
  return pieces.map(({ slope }, index) => ({
    bus,
    lower: index === 0 ? pMin : 0,
    upper: ends[index] - (ends[index - 1] ?? 0),
    cost: variableCost + slope,
  }));
}
