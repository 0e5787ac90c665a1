// Where pools hide cost. Every further pool costs each unit a gain, so only those places are worth parting.
import { partition, total } from "../../core/basics/lists";
import { highestAt, piecesOf } from "../../core/case/cost-curve";
import { nodalPrices } from "./nodal-prices";
import { decisionsOf } from "../../core/plan/decisions";
import { Affine } from "../../core/robust/affine";
import { TOLERANCE } from "../../core/robust/robust-program";
import type { Solved } from "../session";
import type { Detail } from "../words";
import { mapPools } from "./detail";
import { costedAt } from "./errors";

/** The places that hide this part of the cost are parted in one go. The many others would add size and little else. */
const EXPLAINED = 0.8;

/** The fewest items that hold most of the score, highest first. */
export function mostOf<Item>(items: Item[], scoreOf: (item: Item) => number): Item[] {
  const ranked = items.filter((item) => scoreOf(item) > 0).sort((one, other) => scoreOf(other) - scoreOf(one));
  let left = EXPLAINED * total(ranked.map(scoreOf));
  return ranked.filter((item) => (left -= scoreOf(item)) + scoreOf(item) > 0);
}

/**
 * A tied pool's sources all add net load at once. But where the price is negative it is a surplus that costs, as when a
 * farm behind a full line pays to curtail. This parts each pool by that sign, and estimates what that adds to the bound.
 */
export function partByPrice(detail: Detail, { formulation, outcome }: Solved): { detail: Detail; hidden: number } {
  const { problem, hours } = formulation;
  const { sources, network, set } = problem;
  // The estimate takes every source to its dearer end.
  if (!set.isBox || costedAt(problem) === "forecast") return { detail, hidden: 0 };
  const prices = detail.pools.map((_, t) => nodalPrices(formulation, t, outcome.duals!));
  let hidden = 0;
  const parted = mapPools(problem, detail, (pool, t) => {
    const swingOf = (source: number): number => {
      const { plant, bus } = sources[source];
      const floor = plant?.curtailable ? -hours * plant.curtailmentCost : -Infinity;
      return Math.max(prices[t][network.bus(bus)], floor) * (set.upper[t][source] - set.lower[t][source]);
    };
    const ofLoads = total(pool.filter((source) => !sources[source].plant).map(swingOf));
    const sides = partition(pool, (source) => (sources[source].plant ? swingOf(source) : ofLoads) < 0);
    const swings = sides.map((side) => Math.abs(total(side.map(swingOf))));
    const lesser = total(swings) - Math.max(...swings);
    hidden += lesser;
    return lesser > TOLERANCE ? sides : [pool];
  });
  return { detail: parted, hidden };
}

/** The periods in which a plan (`free`) breaks a limit, or has most of what it costs more than the bound (`tied`). */
export function dearPeriods(free: Solved, tied: Solved, at: "anchor" | "forecast"): Set<number> {
  const { periods, robust } = free.formulation;
  if (!free.outcome.values || !tied.outcome.values) return new Set(periods);
  const [ofPlan, ofBound] = [free, tied].map((solved) => periodCosts(solved, at));
  const broken = robust.broken(free.outcome.values).flatMap(({ label: { period } }) => (period ? period - 1 : periods));
  return new Set([...broken, ...mostOf(periods, (t) => ofPlan[t] - ofBound[t])]);
}

/** Each period's running cost, at its worst or at the forecast. */
function periodCosts({ formulation, outcome }: Solved, at: "anchor" | "forecast"): number[] {
  const { problem, periods, hours, units, series } = formulation;
  const [values, decisions] = [outcome.values!, decisionsOf(problem.system)];
  const pieces = problem.system.generators.map(piecesOf);
  return periods.map((t) => {
    const cost = new Affine();
    for (const decision of decisions) cost.add(series.get(decision.id, decision.quantity)?.[t] ?? 0, decision.cost(t));
    units.forEach(({ data, isOn, output }, unit) => {
      if (at === "anchor") cost.add(series.get(data.id, "costCeiling")?.[t] ?? 0);
      else cost.add(isOn[t], highestAt(pieces[unit], output[t].certain.valueAt(values)));
    });
    return hours * (at === "anchor" ? cost.worstAt(values) : cost.certain.valueAt(values));
  });
}
