// Settings that send a small case down the paths that the search takes only for large ones.
import { checkCase } from "../../src/core/case/check-case";
import { checkOptions } from "../../src/core/problem/options";
import { problemOf } from "../../src/core/problem/problem";
import { SearchSession } from "../../src/search/session";
import { SETTINGS } from "../../src/search/settings";

/** No program is small. */
export const LARGE = { ...SETTINGS, smallColumns: -1 };

/** Also, rules are written by their ends, and the first bound is Lagrangian. */
export const HUGE = { ...LARGE, wideInjections: 0, hugeStatuses: 0, disabled: ["decomposition"] };

/** The decomposition finds the first plan and the cheapest rule, wherever it applies. */
export const DECOMPOSED = {
  ...SETTINGS,
  wideInjections: 0,
  cheapestRule: { ...SETTINGS.cheapestRule, maxColumns: -1 },
};

export function sessionFor(input, options = {}, settings = SETTINGS) {
  const system = checkCase(input);
  return new SearchSession(problemOf(system, checkOptions(system, options)), undefined, settings);
}

/** A method that runs `after` on its session once it has optimised. */
export function followedBy(method, after) {
  const solverFor = (problem, monitor) => {
    const solver = method.solverFor(problem, monitor);
    return { ...solver, optimise: () => (solver.optimise(), after(solver.session, monitor)) };
  };
  return { ...method, solverFor };
}
