import { totalCost } from "../model/cost";
import { sum } from "../robust/affine";
import { cheapestRule } from "../../search/cheapest-rule";
import { readSchedule } from "../../search/read-schedule";
import type { Incumbent, Session } from "../../search/session";
import { type Candidate, candidateOf } from "./findings";

/** Many dispatches share the least objective. This keeps the commitment and that cost, and picks the cheapest. */
export function polished(session: Session, best: Incumbent): Candidate | undefined {
  const { problem, costUnit } = session;
  const candidate = candidateOf(session, best);
  if (!problem.days) {
    const { schedule, bound, leeway = 0 } = cheapestRule(session, best);
    const nominalBound = bound === undefined ? "itself" : bound * costUnit;
    return { ...candidate, days: [schedule], nominalBound, nominalLeeway: leeway * costUnit };
  }
  const { weights } = problem.days;
  if (weights?.every(Boolean)) return undefined;
  // A day that does not count is dispatched anyhow. This makes the sum of all days least too.
  const { commitment, detail, cost } = best;
  const model = session.build({ detail, motion: "free", commitment });
  const costs = model.days!.map(totalCost);
  for (const each of weights ? [sum(costs.map((one, day) => one.times(weights[day])))] : costs)
    model.robust.atMost({ family: "worstCost" }, each, cost + 1e-9 * Math.abs(cost) + 1e-7);
  model.robust.minimise(sum(costs));
  const { values } = session.settle(model).outcome;
  return values && { ...candidate, days: model.days!.map((day) => readSchedule(day, values)) };
}
