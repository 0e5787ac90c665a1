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
import { PRICED } from "../robust/robust-program";
import { fullDetail } from "../../search/pools/detail";
import { Session } from "../../search/session";
import { explain } from "./explain";
import { declareExtraLoads, type ExtraLoad } from "./extra-loads";
import { rightSlopes } from "./right-slopes";
import { type Moves, TangentCone } from "./tangent-cone";

/** Dispatches the day afresh under the plan's commitment, and finds how its cost rises with the load at each bus. */
export async function pricesHere({ plan, errors }: { plan: Plan; errors?: Errors }): Promise<Price[]> {
  await loadSolver();
  const { case: system, options } = plan;
  const reserve = isRobust(options) ? {} : options.reserve;
  const planned = problemOf(system, { ...options, reserve, method: "auto", timeLimit: undefined });
  const scenario = scenarioOf(planned, errors);
  const session = new Session(foreseeing(planned, scenario));
  const [commitment, detail] = [commitmentOf(system, plan), fullDetail(session.problem)];
  let extraLoads: ExtraLoad[][] = [];
  const extra: Family = { declare: (formulation) => (extraLoads = declareExtraLoads(formulation)) };
  const { robust } = session.build({ detail, motion: "free", commitment, changes: { extra } });

  const byPeriod = withLinearSolver(robust.program, (solver) => {
    const optimum = robust.settle(solver);
    if (!optimum.values) {
      const [cause] = explain(session, detail, commitment).causes;
      const advice = "Give loads a sheddingCost and lines an overloadCost to price such a day.";
      throw new InputError(`prices: the plan's commitment cannot serve these errors. ${cause?.text ?? ""} ${advice}`);
    }
    const cone = new TangentCone(robust, solver, optimum);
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
    if (!shed || (whenServed <= shed.cost + PRICED && reducedCosts[shed.column] >= -PRICED)) return whenServed;
    const moves: Moves = new Map().set(load, { lower: 1, upper: 1 }).set(shed.column, { lower: 0, upper: 1 });
    return cone.solve(moves).objective;
  });
}
