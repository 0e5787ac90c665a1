// Many rules have the same worst-case cost. A second step keeps the commitment and that cost, and minimises the cost
// at the forecast: a lexicographic optimum.
import { total } from "../basics/lists";
import type { Outcome } from "../milp/runtime";
import type { Model, ModelOptions } from "../model/build";
import { forecastCost, hasCostCeilings, totalCost } from "../model/cost";
import { uncertainSources } from "../model/signals";
import { sum } from "../robust/affine";
import { TOLERANCE } from "../robust/robust-program";
import { type Candidate, candidateOf } from "./findings";
import type { CheapestRule, Solver } from "./method";
import type { Incumbent } from "./session";

/** The result of the second step. It is absent if there is nothing to improve. */
export function cheapestCandidate(solver: Solver, best: Incumbent): Candidate | undefined {
  const { session } = solver;
  if (session.problem.days) return cheapestDays(solver, best);
  const { schedule, bound, leeway = 0 } = cheapestRule(solver, best);
  const nominalBound = bound === undefined ? "itself" : bound * session.costUnit;
  return { ...candidateOf(session, best), days: [schedule], nominalBound, nominalLeeway: leeway * session.costUnit };
}

function cheapestRule(solver: Solver, best: Incumbent): CheapestRule {
  const { problem, context, bound } = solver.session;
  const [schedule] = best.days;
  if (problem.options.objective === "forecast") return { schedule, bound };
  // With no errors the two costs are equal. With no gains to choose and no cost curves, they differ by a constant.
  const hasChoice = problem.options.rule.model === "affine" || hasCostCeilings(problem);
  if (!hasChoice || uncertainSources(problem).flat().length === 0) return { schedule };
  const effort = Math.max(context.effort, context.settings.cheapestRuleEffort);
  return context.withinEffort(effort, () => solver.cheapestRule(best));
}

/** Builds the model of the second step. A solution that violates a row has missed the worst-case cost. */
export function withForecastObjective<Built extends Model>(
  { commitment, cost }: Incumbent,
  build: (options: ModelOptions) => Built,
): Built {
  // In money this row is so large that its round-off exceeds the solver's tolerance, so it is scaled.
  const scale = 1 / Math.max(1, Math.abs(cost) / 1e3);
  // A hard row that can only just be met stalls the solver, so it has a penalty.
  const model = build({ commitment, penalties: { worstCost: 1e4 / scale } });
  const limit = scale * (cost + 1e-9 * Math.abs(cost)) + 1e-7;
  model.robust.atMost({ family: "worstCost" }, totalCost(model).times(scale), limit);
  model.robust.minimise(forecastCost(model));
  return model;
}

/** How much a solution could save by violating every row within its tolerance. */
export function leewayOf({ duals }: Outcome): number {
  return TOLERANCE * total(Array.from(duals!, Math.abs));
}

/** A scenario that does not count in the objective may have any dispatch. This minimises the sum of all days too. */
function cheapestDays({ session, build }: Solver, best: Incumbent): Candidate | undefined {
  const { weights } = session.problem.days!;
  if (weights?.every(Boolean)) return undefined;
  const model = build(session.problem, { commitment: best.commitment });
  const costs = model.days!.map(totalCost);
  for (const cost of weights ? [sum(costs.map((each, day) => each.times(weights[day])))] : costs)
    model.robust.atMost({ family: "worstCost" }, cost, best.cost + 1e-9 * Math.abs(best.cost) + 1e-7);
  model.robust.minimise(sum(costs));
  const { values } = session.solveLinear(model).outcome;
  return values && { ...candidateOf(session, best), days: session.read(model, values) };
}
