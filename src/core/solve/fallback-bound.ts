import { buildModel } from "../model/build";
import { plannedScenario } from "../plan/scenario";
import { isRobust, onKnownDay, type Problem } from "../problem/problem";
import type { Session } from "./session";

/**
 * The linear relaxation of one known day of the set, without the grid, in the case's own money. It is always valid, and
 * weak. It replaces a method's own bound if that is shown to be false.
 */
export function fallbackBound(session: Session): number {
  const { problem } = session;
  const { options, set, sources } = problem;
  const day = options.objective === "forecast" ? plannedScenario(problem) : set.extreme(sources, 1);
  const known = isRobust(options) ? onKnownDay(problem, day) : problem;
  const relaxed: Problem = { ...known, states: [], options: { ...known.options, unitOutages: undefined } };
  return session.solveLinear(buildModel(relaxed, {}, session.context)).outcome.bound * session.costUnit;
}
