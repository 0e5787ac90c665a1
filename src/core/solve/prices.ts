import { hoursOf } from "../case/time";
import { InputError } from "../input/input-error";
import { loadSolver } from "../milp/runtime";
import { withLinearSolver } from "../milp/solver";
import type { Family } from "../model/formulation";
import { commitmentOf } from "../plan/decisions";
import { scenarioOf } from "../plan/scenario";
import type { Plan, Price } from "../plan/types";
import { foreseeing, isRobust, problemOf } from "../problem/problem";
import type { Errors } from "../problem/types";
import { DUAL_TOLERANCE } from "../robust/robust-program";

import { explain } from "./explain";
import { declareExtraLoads, type ExtraLoad } from "./extra-loads";
import type { Method } from "./method";
import { rightSlopes } from "./right-slopes";
import { type Moves, TangentCone } from "./tangent-cone";

export interface PriceTask {
  plan: Plan;
  errors?: Errors;
}

/** Dispatches the day again under the plan's commitment, and finds how its cost rises with the load at each bus. */
export async function pricesWith(method: Method, { plan, errors }: PriceTask): Promise<Price[]> {
  await loadSolver();
  const { case: system, options } = plan;
  const reserve = isRobust(options) ? {} : options.reserve;
  const planned = problemOf(system, { ...options, reserve, timeLimit: undefined });
  const scenario = scenarioOf(planned, errors);
  const solver = method.solverFor(foreseeing(planned, scenario));
  const [{ session }, commitment] = [solver, commitmentOf(system, plan)];
  let extraLoads: ExtraLoad[][] = [];
  const extra: Family = { declare: (formulation) => (extraLoads = declareExtraLoads(formulation)) };
  const { robust } = solver.build(session.problem, { commitment, changes: { extra } });

  const byPeriod = withLinearSolver(robust.program, (linear) => {
    const optimum = robust.generateRows(linear);
    if (!optimum.values) {
      const [cause] = explain(method, solver, { commitment }).causes;
      const advice = "Give loads a sheddingCost and lines an overloadCost to price such a day.";
      throw new InputError(`prices: the plan's commitment cannot serve these errors. ${cause?.text ?? ""} ${advice}`);
    }
    const cone = new TangentCone(robust, linear, optimum);
    return extraLoads.map((ofPeriod) => slopesOf(ofPeriod, cone, optimum.reducedCosts!));
  });
  const perMegawattHour = (slope: number): number =>
    Math.abs(slope) < 1e-9 ? 0 : Number(((slope * session.costUnit) / hoursOf(system)).toPrecision(11));
  return system.buses.flatMap((bus, index) =>
    byPeriod.map((slopes, t) => ({ bus, period: t + 1, price: perMegawattHour(slopes[index]) })),
  );
}

/** What each extra load adds to the cost, when it is served or shed in the cheapest way. */
function slopesOf(extraLoads: ExtraLoad[], cone: TangentCone, reducedCosts: Float64Array): Float64Array {
  const columns = extraLoads.map(({ load }) => load);
  return rightSlopes(cone, columns, reducedCosts).map((whenServed, bus) => {
    const { load, shed } = extraLoads[bus];
    if (!shed || (whenServed <= shed.cost + DUAL_TOLERANCE && reducedCosts[shed.column] >= -DUAL_TOLERANCE))
      return whenServed;
    const moves: Moves = new Map().set(load, { lower: 1, upper: 1 }).set(shed.column, { lower: 0, upper: 1 });
    return cone.solve(moves).objective;
  });
}
