// One period in the terms of the decomposition. It is written at peak net load, where every plant is at its lowest and
// every load at its highest. From there each source can only add power to the grid.
import { total } from "../../core/basics/lists";
import { highestAt, piecesOf } from "../../core/case/cost-curve";
import type { Generator } from "../../core/case/types";
import { hoursOf } from "../../core/case/time";
import type { RuleSignal } from "../../core/model/signals";
import type { PlanDecision } from "../../core/plan/decisions";
import type { Problem } from "../../core/problem/problem";
import type { Band } from "./period";

/** A part of a decision's band, from zero to `width`. A unit has one for each piece of its cost curve. */
export interface Resource {
  band: Band;
  width: number;
  /** For the whole period. */
  cost: number;
  /** What the unit's steps add to the cost of an hour. */
  stepCost: number;
  injects: [bus: number, weight: number][];
  isAdjustable: boolean;
}

/** A signal of the rule. Each of its sources can add up to `width` MW at its bus. */
export interface Surplus {
  signal: RuleSignal;
  members: { bus: number; width: number }[];
  width: number;
  /** The share of that width that is there at the forecast. */
  atForecast: number;
  /** Whether it is the error of one plant. */
  isPlant: boolean;
  /** The resource with which that plant can curtail its own error. */
  ownCurtailment?: number;
}

export interface PeriodData {
  resources: Resource[];
  surpluses: Surplus[];
  /** The injection at each bus, and the cost, when all resources are zero. */
  injections: Float64Array;
  cost: number;
  /** The units that have cost steps, by the index of their output. */
  curves: Map<number, Generator>;
}

export function periodData(
  problem: Problem,
  decisions: PlanDecision[],
  t: number,
  bands: Band[],
  signals: RuleSignal[],
): PeriodData {
  const { system, sources, set, network } = problem;
  const hours = hoursOf(system);
  const units = new Map(system.generators.map((unit) => [unit.id, unit]));
  const data: PeriodData = {
    resources: [],
    surpluses: [],
    injections: new Float64Array(system.buses.length),
    cost: 0,
    curves: new Map(),
  };
  const peakOf = (source: number): number => set[sources[source].sign > 0 ? "upper" : "lower"][t][source];
  sources.forEach(({ bus, sign, forecast }, source) => {
    data.injections[network.bus(bus)] -= sign * (forecast[t] + peakOf(source));
  });

  const curtailmentOf = new Map<string, number>();
  for (const band of bands) {
    const { kind, id, timing, cost, injects: atBuses = {} } = decisions[band.decision];
    const injects = Object.entries(atBuses).map(([bus, weight]): [number, number] => [network.bus(bus), weight]);
    const curve = kind === "unit" && units.get(id)!.costSteps ? units.get(id) : undefined;
    if (curve) data.curves.set(band.decision, curve);
    if (kind === "plant") curtailmentOf.set(id, data.resources.length);
    for (const [bus, weight] of injects) data.injections[bus] += weight * band.lower;
    data.cost += hours * (cost(t) * band.lower + (curve ? highestAt(piecesOf(curve), band.lower) : 0));
    for (const { width, stepCost } of segmentsOf(band, curve)) {
      const isAdjustable = timing === "rule" && band.outer.lower < band.outer.upper;
      data.resources.push({ band, width, stepCost, cost: hours * (cost(t) + stepCost), injects, isAdjustable });
    }
  }

  data.surpluses = signals.map((signal) => {
    const { id, plant } = sources[signal.group[0]];
    const members = signal.group.map((source) => ({
      bus: network.bus(sources[source].bus),
      width: set.upper[t][source] - set.lower[t][source],
    }));
    const width = total(members.map((member) => member.width));
    const atForecast = total(signal.group.map((source) => sources[source].sign * peakOf(source))) / width;
    const isPlant = !!plant && members.length === 1;
    return { signal, members, width, atForecast, isPlant, ownCurtailment: isPlant ? curtailmentOf.get(id) : undefined };
  });
  return data;
}

/** A convex curve makes the solver fill its segments in order, so their sum is never cheaper than the curve. */
function segmentsOf({ lower, upper }: Band, unit?: Generator): { width: number; stepCost: number }[] {
  if (!unit) return [{ width: upper - lower, stepCost: 0 }];
  const pieces = piecesOf(unit);
  let from = lower;
  return pieces.flatMap(({ slope, intercept }, index) => {
    const next = pieces[index + 1];
    const to = Math.min(upper, next ? (intercept - next.intercept) / (next.slope - slope) : Infinity);
    if (to <= from) return [];
    const width = to - from;
    from = to;
    return { width, stepCost: slope };
  });
}

/** What one unit of each resource adds to Σ factor · injection. */
export function weightsOf(resources: Resource[], factorAt: (bus: number) => number): Float64Array {
  const weights = new Float64Array(resources.length);
  resources.forEach(({ injects }, resource) => {
    for (const [bus, weight] of injects) weights[resource] += weight * factorAt(bus);
  });
  return weights;
}
