import { plannedScenario } from "../core/plan/scenario";
import { foreseeing, isRobust, type Problem } from "../core/problem/problem";
import { buildModel } from "./build";
import { fullDetail } from "./pools/detail";
import type { Session } from "./session";

/**
 * The linear relaxation of one foreseen day of the set, with no grid, cut or pool, in the case's own money.
 * Always valid, and weak: it is for when the search's own bound is shown to be false.
 */
export function plainBound(session: Session): number {
  const { problem } = session;
  const { options, set, sources } = problem;
  const day = options.objective === "forecast" ? plannedScenario(problem) : set.extreme(sources, 1);
  const known = isRobust(options) ? foreseeing({ ...problem, options: { ...options, reserve: {} } }, day) : problem;
  const plain: Problem = {
    ...known,
    states: [],
    options: { ...known.options, unitOutages: undefined, method: "full" },
  };
  const model = buildModel(plain, { detail: fullDetail(plain), motion: "free" });
  return session.settle(model).outcome.bound * session.costUnit;
}
