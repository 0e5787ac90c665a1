import { hoursOf } from "../case/time";
import { InputError } from "../input/input-error";
import { loadSolver } from "../milp/runtime";
import { withLinearSolver } from "../milp/solver";
import type { Family } from "../model/formulation";
import { nodalPrices } from "../model/nodal-prices";
import { commitmentOf } from "../plan/decisions";
import { scenarioOf } from "../plan/scenario";
import type { Plan, Price } from "../plan/types";
import { foreseeing, isRobust, type Problem, problemOf } from "../problem/problem";
import type { Errors } from "../problem/types";
import type { Affine } from "../robust/affine";
import { fullDetail } from "../../search/pools/detail";
import { Session } from "../../search/session";
import { explain } from "./explain";
import { rightSlopes } from "./right-slopes";

/** The MW of load that is added to get past a kink: far above the solver's tolerances, and below any real step. */
const NUDGE = 1e-3;

/** Dispatches the day afresh under the plan's commitment, and finds how its cost rises with the load at each bus. */
export async function pricesHere({ plan, errors }: { plan: Plan; errors?: Errors }): Promise<Price[]> {
  await loadSolver();
  const { case: system, options } = plan;
  const reserve = isRobust(options) ? {} : options.reserve;
  const planned = problemOf(system, { ...options, reserve, method: "auto", timeLimit: undefined });
  const scenario = scenarioOf(planned, errors);
  const session = new Session(foreseeing(planned, scenario));
  const [commitment, detail] = [commitmentOf(system, plan), fullDetail(session.problem)];
  const added: Affine[][] = [];
  // Prices are the duals of the whole program, so no row may become a bound.
  const changes = { extra: addedLoads(added) };
  const model = session.build({ detail, motion: "free", commitment, changes, mayReduce: false });
  const { robust } = model;
  const setLoads = (t: number, loads: Float64Array): void =>
    loads.forEach((load, bus) =>
      Object.assign(robust.program.columnOf(added[bus][t].certain), { lower: NUDGE * load, upper: NUDGE * load }),
    );

  const byPeriod = withLinearSolver(robust.program, (solver) => {
    const { duals } = robust.settle(solver);
    if (!duals) {
      const [cause] = explain(session, detail, commitment).causes;
      const advice = "Give loads a sheddingCost and lines an overloadCost to price such a day.";
      throw new InputError(`prices: the plan's commitment cannot serve these errors. ${cause?.text ?? ""} ${advice}`);
    }
    return model.periods.map((t) =>
      rightSlopes(nodalPrices(model, t, duals), (loads) => {
        setLoads(t, loads);
        const nudged = robust.settle(solver);
        setLoads(t, new Float64Array(loads.length));
        return nudged.duals && nodalPrices(model, t, nudged.duals);
      }),
    );
  });
  const perMegawattHour = (dual: number): number =>
    Math.round((dual * session.costUnit * 1e9) / hoursOf(system)) / 1e9 + 0;
  return system.buses.flatMap((bus, place) =>
    byPeriod.map((ofPeriod, t) => ({
      bus,
      period: t + 1,
      price: Math.min(perMegawattHour(ofPeriod[place]), sheddingCostAt(planned, bus, t, scenario[t])),
    })),
  );
}

/** A load at each bus, held at zero. Its variables go into `added`, by bus and period. */
function addedLoads(added: Affine[][]): Family {
  return {
    declare({ problem, robust, periods, injections }) {
      for (const bus of problem.system.buses) {
        const loads = periods.map((t) =>
          robust.variable({ family: "added", element: bus, period: t + 1 }, { upper: 0 }),
        );
        added.push(loads);
        injections.push({ bus, power: loads.map((load) => load.times(-1)) });
      }
    },
  };
}

/** Where every load of a bus can be shed, so can one more MWh of any of them. Infinity elsewhere. */
function sheddingCostAt({ sources }: Problem, bus: string, t: number, errors: Float64Array): number {
  const costs = sources.flatMap(({ bus: own, sign, forecast, sheddingCost = Infinity }, source) =>
    own === bus && sign > 0 && forecast[t] + errors[source] >= 0 ? sheddingCost : [],
  );
  return costs.length > 0 ? Math.max(...costs) : Infinity;
}
