import { forcedStatuses } from "../../core/model/status";
import { decisionsOf } from "../../core/plan/decisions";
import { plannedScenario } from "../../core/plan/scenario";
import type { Scenario } from "../../core/problem/error-set";
import { onKnownDay } from "../../core/problem/problem";
import { forecastDispatch } from "../../core/solve/cheapest-rule";
import type { Incumbent } from "../../core/solve/session";
import { search } from "../search";
import { SearchSession, type SearchSolver } from "../session";
import { FORECAST, Sweeps, WORST_CASE } from "./sweeps";

/**
 * A first bound and a first plan for a wide problem over a box, where even the coarsest aggregated models are slow. A
 * deterministic day gives the bound and the commitment, and the decomposition makes that commitment robust.
 */
export function firstPlan(solver: SearchSolver): void {
  const { session } = solver;
  const { problem } = session;
  session.startThreads();
  const isForecast = problem.options.objective === "forecast";
  const hasOpenStatuses =
    forcedStatuses(problem.system).some((statuses) => statuses.includes(null)) ||
    decisionsOf(problem.system).some(({ kind, timing }) => kind === "device" && timing === "binary");
  const peak = problem.set.extreme(problem.sources, 1);
  let start = solveDay(session, isForecast ? plannedScenario(problem) : peak, true);
  // A commitment for the forecast alone would lack the capacity for peak net load.
  if (start && isForecast && hasOpenStatuses) start = solveDay(session, peak, false);
  if (!start) return;

  const sweeps = new Sweeps(session, start, false);
  const offer = (atForecast?: Incumbent["atForecast"]): void => {
    const plan = sweeps.plan(sweeps.costs[isForecast ? "forecast" : "worstCase"]);
    if (plan) session.incumbents.push({ ...plan, atForecast });
    // The decomposition's bound is for one commitment.
    if (isForecast && !hasOpenStatuses) session.bound = Math.max(session.bound, sweeps.forecastBound);
    session.record("dispatch", sweeps.size);
  };
  sweeps.improve(isForecast ? FORECAST : WORST_CASE, Infinity, offer);
  if (isForecast || !session.best || session.isOver) return;
  // The search that follows may use up all the time, so the plan is made good at the forecast now.
  const atForecast = forecastDispatch(solver, session.best);
  const { cost } = session.best;
  const room = session.settings.gapShares.earlyCheapestRule * problem.options.gap * Math.abs(cost);
  sweeps.improve(FORECAST, cost + room, () => offer(atForecast));
}

/** Solves the problem for one known day of the set. That `isBound` if the objective is never below that day's cost. */
function solveDay(session: SearchSession, day: Scenario, isBound: boolean): Incumbent | undefined {
  const { settings } = session;
  const known = onKnownDay(session.problem, day);
  const gap = known.options.gap * settings.gapShares.relaxedMilp;
  const options = { ...known.options, gap, timeLimit: known.options.timeLimit && session.secondsLeft / 2 };
  const inner = new SearchSession({ ...known, options }, undefined, settings);
  inner.context.mayPresolve = session.context.mayPresolve;
  inner.cutPool.grid.screen = session.cutPool.grid.screen;
  search(inner);
  session.cutPool.grid.screen = inner.cutPool.grid.screen;
  for (const line of inner.cutPool.lineRows.values()) session.cutPool.addLineRow(line);
  // If the day is infeasible, the ordinary search proves that again, with a model that can explain it.
  if (!inner.best) return undefined;
  if (isBound) session.bound = Math.max(session.bound, inner.bound * inner.costUnit);
  session.record("commitment", inner.rounds.at(-1)!);
  return { ...inner.best, days: [{ ...inner.best.days[0], costCeilings: undefined }] };
}
