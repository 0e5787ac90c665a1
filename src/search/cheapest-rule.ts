import { gainColumns } from "../core/model/size";
import { forecastDispatch } from "../core/solve/cheapest-rule";
import { isWithinGap } from "../core/solve/gap";
import type { CheapestRule } from "../core/solve/method";
import type { Incumbent } from "../core/solve/session";
import { cheapestAggregatedRule } from "./aggregation/cheapest-rule";
import { fullPartition } from "./aggregation/partition";
import { canDecompose, FORECAST, Sweeps } from "./decomposition/sweeps";
import type { SearchSolver } from "./session";
import { isWide } from "./size";

/**
 * The second step. Aggregation is exact for small models and handles every option, but it stalls with many sources. Over a
 * box the decomposition then does better. Over other sets it is conservative, and is only the second choice.
 */
export function cheapestRule(
  solver: SearchSolver,
  best: Incumbent,
  report: (found: CheapestRule) => void,
): CheapestRule {
  const { session } = solver;
  const { problem, settings } = session;
  const columns = gainColumns(problem, { ...fullPartition(problem), memory: 0 }, best.commitment);
  const mayDecompose = canDecompose(session) && (isWide(session) || columns > settings.cheapestRule.largeColumns);
  const aggregated = (): CheapestRule => cheapestAggregatedRule(session, best);
  if (!mayDecompose) return aggregated();
  const byPeriod = (): CheapestRule => decomposed(solver, best, report);
  const [first, second] = problem.set.isBox ? [byPeriod, aggregated] : [aggregated, byPeriod];
  const found = first();
  if (found.schedule !== best.days[0]) return found;
  const other = second();
  return other.schedule !== best.days[0] || other.bound! > found.bound! ? other : found;
}

/** This cannot be exact, so it may spend the rest of the gap: the worst-case cost stays within the gap of its bound. */
function decomposed(solver: SearchSolver, best: Incumbent, report: (found: CheapestRule) => void): CheapestRule {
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
  return { ...found, bound: Math.max(found.bound!, sweeps.forecastBound) };
}
