import type { Plan } from "../../core/plan/types";
import { isWithinGap, withRoundOff } from "../../core/solve/gap";

type Answer = Pick<Plan, "status" | "objective" | "bound">;

/**
 * Answers to problems in which each allows every plan of the one before, at no more cost. Solved apart and within a
 * gap, their costs could rise. So each takes the best plan from those before it, and the best bound from those after.
 */
export function nested(answers: Answer[], gap: number, costUnit: number): Answer[] {
  return answers.map((_, index) => {
    const objective = Math.min(...answers.slice(0, index + 1).map((each) => each.objective ?? Infinity));
    const bounds = answers
      .slice(index)
      .map(({ status, bound }) => (status === "infeasible" ? Infinity : (bound ?? -Infinity)));
    // A bound above a plan in hand is false, and proves nothing.
    const bound = Math.min(Math.max(...bounds.filter((each) => each <= withRoundOff(objective, costUnit))), objective);
    if (bound === Infinity) return { status: "infeasible", objective: null, bound: null };
    const isClosed =
      bound > -Infinity && isWithinGap(objective / costUnit, withRoundOff(bound, costUnit) / costUnit, gap);
    return {
      status: isClosed ? "optimal" : "time-limit",
      objective: objective < Infinity ? objective : null,
      bound: bound > -Infinity ? bound : null,
    };
  });
}
