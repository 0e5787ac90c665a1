import type { Formulation } from "../../core/model/formulation";
import { lineLimit } from "../../core/model/lines";
import { addScaled } from "../../core/network/linear-system";

/** An estimate of the price at each bus in a period (from 0), from the duals of its balance and lines alone. */
export function nodalPrices({ problem, robust }: Formulation, t: number, duals: Float64Array): Float64Array {
  const { network } = problem;
  const ofIslands = network.islands.map(() => 0);
  for (const { label, row } of robust.equalities) {
    if (label.island !== undefined && label.period === t + 1) ofIslands[label.island] = duals[row];
  }
  const atBuses = Float64Array.from(network.islandAt, (island) => ofIslands[island]);
  for (const { label, row } of robust.requirements) {
    if (label.line?.period === t && duals[row]) addScaled(atBuses, lineLimit(problem, label.line)!.factors, duals[row]);
  }
  return atBuses;
}
