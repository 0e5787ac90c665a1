import { constraintRows } from "../problem/constraints";
import { Affine, sum } from "../robust/affine";
import type { Family, Formulation } from "./formulation";
import { busInjections, flowOf } from "./lines";

/** The user's own linear constraints, on any series and on the flows of the intact grid. */
export const ownConstraints: Family = {
  constrain(formulation) {
    const { problem, robust } = formulation;
    for (const { name, period, terms, atMost, atLeast } of constraintRows(
      problem.system,
      problem.options.constraints,
    )) {
      const total = sum(terms.map(({ id, of, weight, t }) => termOf(formulation, id, of, t).times(weight)));
      const at = { family: "constraint", element: name, period };
      if (atMost !== undefined) robust.atMost({ ...at, detail: "atMost" }, total, atMost);
      if (atLeast !== undefined) robust.atLeast({ ...at, detail: "atLeast" }, total, atLeast);
    }
  },
};

function termOf(formulation: Formulation, id: string, of: string, t: number): Affine {
  const series = formulation.series.get(id, of);
  if (series || of !== "flow") return series?.[t] ?? Affine.of(0);
  const { network } = formulation.problem;
  const line = network.lines.findIndex((each) => each.id === id);
  return flowOf(busInjections(formulation, t), network.ptdf(line)).add(network.phaseShiftFlow[line]);
}
