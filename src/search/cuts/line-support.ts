import { total } from "../../core/basics/lists";
import type { LineLimit } from "../../core/model/lines";
import { ErrorSet } from "../../core/problem/error-set";
import { sum } from "../../core/robust/affine";
import type { Model } from "../model";
import type { LineListener } from "../on-demand/lines";
import { type Cut, hasFewUnits, hasRanges, isFirm } from "./cut";

/** Neighbouring levels give nearly the same row, so a large grid gets a sample of them. */
const MOST_LEVELS = 64;

/**
 * Tied errors understate flows, so the relaxation may leave off a unit that a line needs. Whatever the rule, under
 * every error the units that are on must have some dispatch that keeps the line. Since injections sum to zero, the flow
 * is Σ (factor − level) · injection for any level, and each term is least at an end of its range. That gives rows in
 * the statuses alone, whose worst errors are known in closed form. They are written on demand.
 *
 * Valid for a firm line while no load may be shed, since lumps of shedding stand at no bus in particular.
 */
export const lineSupport: Cut = {
  name: "line support",
  appliesTo: (model) =>
    model.rule.isTied &&
    !hasFewUnits(model) &&
    hasRanges(model) &&
    model.problem.sources.every(({ sheddingCost }) => sheddingCost === undefined),
  add,
};

function add(model: Model): LineListener {
  const { problem, robust, units } = model;
  const { sources, set, network } = problem;
  // The box round the set is quick to search, and clears nearly every cut.
  const box = new ErrorSet(set.lower, set.upper);
  const lines: { t: number; limit: LineLimit; cuts: { level: number; room: number; isExact: boolean }[] }[] = [];
  const buses = units.map(({ data }) => network.bus(data.bus));
  robust.separators.push((values) => {
    const broken = lines.flatMap(({ t, limit, cuts }) => {
      const statuses = units.map(({ isOn }) => isOn[t].certain.valueAt(values));
      const weightOf = (unit: number, level: number): number =>
        least(limit.factors[buses[unit]] - level, units[unit].data.pMin, units[unit].data.pMax);
      const overs = cuts.map((cut) => {
        const flow = statuses.reduce((all, on, unit) => (on > 0 ? all + on * weightOf(unit, cut.level) : all), 0);
        if (flow > cut.room && !cut.isExact)
          Object.assign(cut, { room: roomFor(model, t, limit, cut.level, set), isExact: true });
        return flow - cut.room;
      });
      const worst = overs.indexOf(Math.max(...overs));
      if (!(overs[worst] > 1e-3)) return [];
      const [{ level, room }] = cuts.splice(worst, 1);
      return { t, room, flow: sum(units.map(({ isOn }, unit) => isOn[t].times(weightOf(unit, level)))) };
    });
    for (const { t, flow, room } of broken) robust.atMost({ family: "lineCut", period: t + 1 }, flow, room + 1e-6);
    return broken.length;
  });

  const movable = [...buses, ...sources.flatMap(({ bus, plant }) => (plant?.curtailable ? network.bus(bus) : []))];
  return (row, limit) => {
    if (!isFirm(model, row.line)) return;
    const t = row.period;
    const levels = [...new Set(movable.map((bus) => limit.factors[bus]))].sort((one, other) => one - other);
    const cuts = levels
      .filter((_, place) => place % Math.ceil(levels.length / MOST_LEVELS) === 0)
      .map((level) => ({ level, room: roomFor(model, t, limit, level, box), isExact: set.isBox }));
    lines.push({ t, limit, cuts });
  };
}

/** What all but the units leave of a line, at their best and under the worst errors of this set. */
function roomFor(
  { problem, injections }: Model,
  t: number,
  { factors, room }: LineLimit,
  level: number,
  set: ErrorSet,
): number {
  const { sources, network } = problem;
  const factorAt = (bus: string): number => factors[network.bus(bus)] - level;
  const slopes = new Float64Array(sources.length);
  let left = room;
  sources.forEach(({ bus, sign, plant, forecast }, source) => {
    slopes[source] = plant?.curtailable ? Math.min(0, factorAt(bus)) : -sign * factorAt(bus);
    left -= slopes[source] * forecast[t];
  });
  const devices = injections
    .filter(({ reach }) => reach)
    .map(({ bus, reach }) => least(factorAt(bus), reach!(t).least, reach!(t).most));
  return left - total(devices) - set.most(new Map([[t, slopes]]), 1);
}

function least(slope: number, low: number, high: number): number {
  return Math.min(slope * low, slope * high);
}
