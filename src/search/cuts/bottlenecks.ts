import { total } from "../../core/basics/lists";
import type { LineLimit, LineRow } from "../../core/model/lines";
import type { Affine } from "../../core/robust/affine";
import type { Model } from "../model";
import { holdOtherPeriods } from "../pools/errors";
import { type Cut, hasFewUnits, hasRanges } from "./cut";

/**
 * A unit behind a line that carries a third of its capacity would be a third on in the relaxation, and pay a third of
 * its fixed costs. So its flow is held to what the line can take when all else helps, times its status. The row is
 * written at the anchor.
 *
 * Always valid: every range counts from zero, which covers curtailment and shedding, and an overload enters the row.
 */
export const bottlenecks: Cut = {
  name: "bottlenecks",
  appliesTo: (model) => !hasFewUnits(model) && hasRanges(model),
  add: (model) => (row, limit) => addFor(model, row, limit, holdOtherPeriods(model.rule.outlooks, "anchor")),
};

function addFor(
  { problem: { network, sources, set, system }, robust, units, injections, series }: Model,
  { period: t, line }: LineRow,
  { factors, room }: LineLimit,
  held: (output: Affine) => Affine,
): void {
  const helpAt = (bus: string, ...powers: number[]): number =>
    Math.min(0, ...powers.map((power) => power * factors[network.bus(bus)]));
  const ofUnits = units.map(({ data }) => helpAt(data.bus, data.pMin, data.pMax));
  const ofSources = sources.map(({ bus, sign, forecast }, source) =>
    helpAt(bus, ...[set.lower, set.upper].map((errors) => -sign * (forecast[t] + errors[t][source]))),
  );
  const ofDevices = injections.map(({ bus, reach }) => (reach ? helpAt(bus, reach(t).least, reach(t).most) : 0));
  const most = room - total(ofUnits) - total(ofSources) - total(ofDevices);
  const raised = series.get(system.lines[line].id, "overload")?.[t] ?? 0;
  units.forEach(({ data, output, isOn }, unit) => {
    const [factor, left] = [factors[network.bus(data.bus)], most + ofUnits[unit]];
    if (factor * data.pMax <= left + 1e-6 || factor < 1e-3) return;
    const label = { family: "bottleneck", element: data.id, period: t + 1 };
    robust.atMost(label, held(output[t]).times(factor), isOn[t].times(left).plus(raised));
  });
}
