import { total } from "../../core/basics/lists";
import type { LineLimit } from "../../core/model/lines";
import { ErrorSet } from "../../core/problem/error-set";
import { sum } from "../../core/robust/affine";
import type { AggregatedDay } from "../model";
import type { LineListener } from "../row-generation/lines";
import { type Cut, hasFewUnits, hasRanges, hasHardLimit } from "./cut";

/**
 * Feasibility cuts on the statuses. The relaxation understates flows, so it may leave off a unit that a line needs.
 * Whatever the rule is, the running units must have some dispatch within the line's limit under every error. Injections
 * sum to zero, so the flow is Σ (factor − level) · injection for any level, and each term is smallest at an end of its
 * range. That gives a row in the statuses alone, whose worst errors have a closed form. The rows are written on demand.
 *
 * They are valid for a line with a hard limit, if no load may be shed: aggregated shedding has no bus of its own.
 */
export const lineSupport: Cut = {
  name: "line support",
  appliesTo: (model) =>
    model.rule.isRelaxation &&
    !hasFewUnits(model) &&
    hasRanges(model) &&
    model.problem.sources.every(({ sheddingCost }) => sheddingCost === undefined),
  add,
};

function add(model: AggregatedDay): LineListener {
  const { problem, robust, units } = model;
  const { sources, set, network } = problem;
  // The bounding box of the set is quick to search, and shows that almost every cut is satisfied.
  const box = new ErrorSet(set.lower, set.upper);
  const lines: { t: number; limit: LineLimit; cuts: { level: number; room: number; isExact: boolean }[] }[] = [];
  const buses = units.map(({ data }) => network.bus(data.bus));
  robust.separators.push((values) => {
    const violated = lines.flatMap(({ t, limit, cuts }) => {
      const statuses = units.map(({ isOn }) => isOn[t].certain.valueAt(values));
      const weightOf = (unit: number, level: number): number =>
        smallestProduct(limit.factors[buses[unit]] - level, units[unit].data.pMin, units[unit].data.pMax);
      const violations = cuts.map((cut) => {
        const flow = statuses.reduce((all, on, unit) => (on > 0 ? all + on * weightOf(unit, cut.level) : all), 0);
        if (flow > cut.room && !cut.isExact)
          Object.assign(cut, { room: roomFor(model, t, limit, cut.level, set), isExact: true });
        return flow - cut.room;
      });
      const worst = violations.indexOf(Math.max(...violations));
      if (!(violations[worst] > 1e-3)) return [];
      const [{ level, room }] = cuts.splice(worst, 1);
      return { t, room, flow: sum(units.map(({ isOn }, unit) => isOn[t].times(weightOf(unit, level)))) };
    });
    for (const { t, flow, room } of violated) robust.atMost({ family: "lineCut", period: t + 1 }, flow, room + 1e-6);
    return violated.length;
  });

  const movable = [...buses, ...sources.flatMap(({ bus, plant }) => (plant?.curtailable ? network.bus(bus) : []))];
  return (row, limit) => {
    if (!hasHardLimit(model, row.line)) return;
    const t = row.period;
    const levels = [...new Set(movable.map((bus) => limit.factors[bus]))].sort((one, other) => one - other);
    const cuts = levels
      .filter((_, index) => index % Math.ceil(levels.length / model.settings.cuts.maxLevels) === 0)
      .map((level) => ({ level, room: roomFor(model, t, limit, level, box), isExact: set.isBox }));
    lines.push({ t, limit, cuts });
  };
}

/** The capacity of a line that is left for the units, under the worst errors and with the most help from all else. */
function roomFor(
  { problem, injections }: AggregatedDay,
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
    .filter(({ range }) => range)
    .map(({ bus, range }) => smallestProduct(factorAt(bus), range!(t).lower, range!(t).upper));
  return left - total(devices) - set.maximum(new Map([[t, slopes]]), 1);
}

function smallestProduct(slope: number, low: number, high: number): number {
  return Math.min(slope * low, slope * high);
}
