import { total } from "../../core/basics/lists";
import { piecesOf } from "../../core/case/cost-curve";
import type { Generator } from "../../core/case/types";
import { unitIn } from "../../core/case/unit-in-period";
import { totalCost } from "../../core/model/cost";
import { type Affine, sum } from "../../core/robust/affine";
import type { Model } from "../model";
import { costedAt, holdOtherPeriods } from "../pools/errors";
import { type Cut, hasFewUnits, hasRanges, isFirm } from "./cut";
import { meritOrder, meritOrderWithin, type Supplier } from "./merit-order";
import { netLoad, type Situation, situationAt, situationOf } from "./situation";

/**
 * With few units the cuts can be had outright: a period mixes only patterns of units that can serve it, and pays at
 * least their merit order.
 *
 * Valid when each situation lies in the set, and the merit order is taken at the very errors at which the row takes
 * the outputs. A line may count only if it is firm and no load may be shed, since lumps stand at no bus in particular.
 */
export const patterns: Cut = {
  name: "patterns",
  appliesTo: (model) => hasFewUnits(model) && hasRanges(model),
  add(model) {
    const { set, sources, network } = model.problem;
    const atAnchor = holdOtherPeriods(model.rule.outlooks, "anchor");
    const listeners = set
      .extreme(sources, -1)
      .map((lowest, t) => addPatterns(model, t, situationAt(model, t, atAnchor), situationOf(model, t, lowest)));
    return ({ period, line }, { factors, room }) => {
      if (isFirm(model, line)) listeners[period]((bus) => factors[network.bus(bus)], room);
    };
  },
};

/** Those of one period. The function returned raises their cost for a line, or rules one out. */
function addPatterns(
  model: Model,
  t: number,
  highest: Situation,
  lowest: Situation,
): (factorAt: (bus: string) => number, room: number) => void {
  const { problem, robust, rule, units, injections, series } = model;
  const fleet = units.map(({ data }) => unitIn(data, t));
  const at = { period: t + 1 };
  const devices = injections.flatMap(({ bus, power, reach }) => (reach ? { bus, power: power[t], ...reach(t) } : []));
  const subsets = fleet.reduce<Generator[][]>((found, unit) => found.flatMap((on) => [on, [...on, unit]]), [[]]);
  const patterns = subsets
    .filter(
      (on) => total([...on.map(({ pMax }) => pMax), ...devices.map(({ most }) => most)]) >= netLoad(highest) - 1e-7,
    )
    .filter(
      (on) => total([...on.map(({ pMin }) => pMin), ...devices.map(({ least }) => least)]) <= lowest.demand + 1e-7,
    )
    .map((on) => ({ on, share: robust.variable({ family: "pattern", ...at }) }));
  const mix = (values: number[]): Affine => sum(patterns.map(({ share }, place) => share.times(values[place])));
  robust.equal({ family: "onePattern", ...at }, mix(patterns.map(() => 1)), 1);
  for (const [unit, { data, isOn }] of units.entries()) {
    robust.equal(
      { family: "inPattern", element: data.id, ...at },
      isOn[t],
      mix(patterns.map(({ on }) => Number(on.includes(fleet[unit])))),
    );
  }

  // The forecast objective has no ceilings, so its patterns are priced without the units' steps.
  const hasCeilings = costedAt(problem) === "anchor";
  if (hasCeilings) totalCost(model);
  const held = holdOtherPeriods(rule.outlooks, costedAt(problem));
  const situation = situationAt(model, t, held);
  const running = sum(
    fleet.map(({ id, variableCost }, unit) =>
      units[unit].output[t].times(variableCost).add(series.get(id, "costCeiling")?.[t] ?? 0),
    ),
  );
  // A device's power has no cost of its own. The row holds whatever it is taken to be, so each unit's is tried.
  const prices = devices.some(({ cost }) => cost === undefined)
    ? new Set(fleet.map(({ variableCost }) => variableCost))
    : [0];
  const listeners = [...prices].map((price) => {
    const priced = devices.map((device) => ({ ...device, cost: device.cost ?? price }));
    const paid = held(running.plus(sum(priced.map(({ power, cost }) => power.times(cost)))));
    const fleets = patterns.map(({ on }) => [
      ...on.flatMap((unit) => suppliersOf(unit, hasCeilings)),
      ...situation.plants,
      ...priced,
    ]);
    const costs = fleets.map((suppliers) => meritOrder(suppliers, situation.demand, ({ cost }) => cost));
    const offsets = patterns.map(({ on }) => total(on.map((unit) => (hasCeilings ? piecesOf(unit)[0].intercept : 0))));
    const addCostRow = (): void =>
      robust.atLeast({ family: "meritOrder", ...at }, paid, mix(costs.map((cost, place) => cost + offsets[place])));
    addCostRow();
    return (factorAt: (bus: string) => number, left: number): void => {
      let isDearer = false;
      fleets.forEach((suppliers, place) => {
        const cost = meritOrderWithin(suppliers, situation.demand, factorAt, left);
        if (cost === Infinity) robust.program.columnOf(patterns[place].share.certain).upper = 0;
        else if (cost > costs[place] + 1e-4) [costs[place], isDearer] = [cost, true];
      });
      if (isDearer) addCostRow();
    };
  });
  if (devices.some(({ cost }) => cost !== undefined)) return () => undefined;
  return (factorAt, room) => {
    const left = room + total(situation.draws.map(({ bus, power }) => factorAt(bus) * power));
    for (const listener of listeners) listener(factorAt, left);
  };
}

/** A supplier for each piece of the unit's curve. They fill in order, since each is dearer than the last. */
function suppliersOf(unit: Generator, withSteps: boolean): Supplier[] {
  const { bus, pMin, pMax, variableCost } = unit;
  const pieces = piecesOf(withSteps ? unit : { ...unit, costSteps: undefined });
  const ends = pieces.map(({ slope, intercept }, place) => {
    const next = pieces[place + 1];
    return next ? (intercept - next.intercept) / (next.slope - slope) : pMax;
  });
  return pieces.map(({ slope }, place) => ({
    bus,
    least: place === 0 ? pMin : 0,
    most: ends[place] - (ends[place - 1] ?? 0),
    cost: variableCost + slope,
  }));
}
