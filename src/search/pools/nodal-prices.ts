import { addScaled } from "../../core/network/linear-system";
import { nameOf } from "../../core/robust/robust-program";
import type { Formulation } from "../../core/model/formulation";
import { lineLimit, type LineRow } from "../../core/model/lines";

/** An estimate of the price at each bus in a period (from 0), from the duals of its balance and lines alone. */
export function nodalPrices({ problem, robust }: Formulation, t: number, duals: Float64Array): Float64Array {
  const { network } = problem;
  const ofIslands = network.islands.map((_, island) => {
    const name = nameOf({ family: "balance", element: network.islandName(island), period: t + 1 });
    return duals[robust.program.rows.findIndex((row) => row.name === name)] ?? 0;
  });
  const atBuses = Float64Array.from(network.islandAt, (island) => ofIslands[island]);
  for (const { label, row } of robust.requirements) {
    if (label.family !== "flow" || label.period !== t + 1 || !duals[row]) continue;
    addScaled(atBuses, lineLimit(problem, label.subject as LineRow)!.factors, duals[row]);
  }
  return atBuses;
}
