import { gainColumns } from "../core/model/size";
import { forecastDispatch } from "../core/solve/cheapest-rule";
import { isWithinGap } from "../core/solve/gap";
import type { CheapestRule, Solver } from "../core/solve/method";
import type { Incumbent } from "../core/solve/session";
import { cheapestAggregatedRule } from "./aggregation/cheapest-rule";
import { fullPartition } from "./aggregation/partition";
import { canDecompose, FORECAST, Sweeps } from "./decomposition/sweeps";
import type { SearchSession } from "./session";
import { isWide } from "./size";

/**
 * The second step. Aggregation is exact for small models and handles every option, but stalls with many sources.
 * The decomposition takes those. Outside a box it is conservative, so there it runs only if aggregation finds nothing.
 */
export function cheapestRule(
  solver: Solver & { session: SearchSession },
  best: Incumbent,
  report: (found: CheapestRule) => void,
): CheapestRule {
  const { session } = solver;
  const { problem, settings } = session;
  const columns = gainColumns(problem, { ...fullPartition(problem), memory: 0 }, best.commitment);
  const mayDecompose = canDecompose(session) && (isWide(session) || columns > settings.decomposition.minColumns);
  let found: CheapestRule = { schedule: best.days[0], bound: -Infinity };
  if (!mayDecompose || !problem.set.isBox) found = cheapestAggregatedRule(session, best);
  return mayDecompose && found.schedule === best.days[0] ? decomposed(solver, best, report) : found;
}

/** This cannot be exact, so it may spend the rest of the gap: the worst-case cost stays within the gap of its bound. */
function decomposed(
  solver: Solver & { session: SearchSession },
  best: Incumbent,
  report: (found: CheapestRule) => void,
): CheapestRule {
  const { session } = solver;
  const { gap } = session.problem.options;
  session.startThreads();
  let found: CheapestRule = { schedule: best.days[0], bound: -Infinity, ...forecastDispatch(solver, best) };
  report(found);
  const share = session.settings.gapShares.cheapestRule * gap;
  const maxWorstCost = Math.max(best.cost, session.bound / (1 - Math.sign(session.bound) * share));
  const sweeps = new Sweeps(session, best, true);
  let lowest = sweeps.costs.forecast;
  if (isWithinGap(lowest, found.bound!, 1e-6)) return found;
  sweeps.improve(FORECAST, maxWorstCost, () => {
    const { forecast, worstCase } = sweeps.costs;
    const plan = forecast < lowest && isWithinGap(worstCase, maxWorstCost, 0) && sweeps.plan(worstCase);
    if (!plan) return;
    lowest = forecast;
    report((found = { ...found, schedule: plan.days[0], cost: worstCase }));
  });
  return found;
}
