import { total } from "../../core/basics/lists";
import type { LineRow } from "../../core/model/label";
import type { LineLimit } from "../../core/model/lines";
import type { Affine } from "../../core/robust/affine";
import type { AggregatedDay } from "../model";
import { fixOtherPeriods } from "../aggregation/outlooks";
import { type Cut, hasFewUnits, hasRanges } from "./cut";

/**
 * A variable upper bound. If a line can carry only a third of a unit's capacity, the linear relaxation commits a third of
 * that unit and pays a third of its fixed cost. This cut limits the unit's flow to its status times the most that the line
 * can take from it. It is written at peak net load.
 *
 * It is always valid: every range includes zero, which covers curtailment and shedding, and an overload enters the row.
 */
export const bottlenecks: Cut = {
  name: "bottlenecks",
  appliesTo: (model) => !hasFewUnits(model) && hasRanges(model),
  add: (model) => (row, limit) => addFor(model, row, limit, fixOtherPeriods(model.rule.outlooks, "peak")),
};

function addFor(
  { problem: { network, sources, set, system }, robust, units, injections, series }: AggregatedDay,
  { period: t, line }: LineRow,
  { factors, room }: LineLimit,
  fixErrors: (output: Affine) => Affine,
): void {
  const counterflowAt = (bus: string, ...powers: number[]): number =>
    Math.min(0, ...powers.map((power) => power * factors[network.bus(bus)]));
  const ofUnits = units.map(({ data }) => counterflowAt(data.bus, data.pMin, data.pMax));
  const ofSources = sources.map(({ bus, sign, forecast }, source) =>
    counterflowAt(bus, ...[set.lower, set.upper].map((errors) => -sign * (forecast[t] + errors[t][source]))),
  );
  const ofDevices = injections.map(({ bus, range }) =>
    range ? counterflowAt(bus, range(t).lower, range(t).upper) : 0,
  );
  const most = room - total(ofUnits) - total(ofSources) - total(ofDevices);
  const raised = series.get(system.lines[line].id, "overload")?.[t] ?? 0;
  units.forEach(({ data, output, isOn }, unit) => {
    const [factor, left] = [factors[network.bus(data.bus)], most + ofUnits[unit]];
    if (factor * data.pMax <= left + 1e-6 || factor < 1e-3) return;
    const label = { family: "bottleneck", element: data.id, period: t + 1 };
    robust.atMost(label, fixErrors(output[t]).times(factor), isOn[t].times(left).plus(raised));
  });
}
