import { errorsOf } from "../problem/error-set";
import { problemOf } from "../problem/problem";
import { negligiblePower } from "../problem/sources";
import type { Errors } from "../problem/types";
import { Costs } from "./costs";
import { flowLimits } from "./flows";
import { type Limit, limitsOf } from "./limits";
import { Operation } from "./operation";
import type { Plan } from "./types";

/**
 * Days in the plan's set on which its cost and its limits bind. Most limits look at one or two periods, so those that
 * need no conflicting errors share a day. Its other periods take the errors of the worst-case cost.
 */
export function bindingScenarios(plan: Plan, maxCount: number): Errors[] {
  const problem = problemOf(plan.case, plan.options);
  const { set, sources } = problem;
  // A limit binds if its slack is below this.
  const tolerance = negligiblePower(sources);
  const operation = new Operation(problem, plan);
  const worstCostDay = new Costs(operation).upperBound().extremeScenario(set, 1);
  const days = [worstCostDay, set.extreme(sources, -1), set.extreme(sources, 1)].map((day) => new Map(day.entries()));
  const isSame = (one: Float64Array, other: Float64Array): boolean =>
    one.every((error, source) => Math.abs(error - other[source]) < 1e-9);
  const fits = (day: Map<number, Float64Array>, wanted: [number, Float64Array][]): boolean =>
    wanted.every(([t, errors]) => !day.has(t) || isSame(day.get(t)!, errors));
  if (fits(days[0], [...days[2]])) days.pop();

  const binds = ({ quantity, direction, limit }: Limit): boolean => {
    const worst = quantity.extreme(set, direction);
    return (
      direction * (limit - worst) < tolerance && direction * (worst - quantity.extreme(set, -direction)) > tolerance
    );
  };
  const ofLines = worstCostDay.flatMap((_, t) => [...flowLimits(operation, t, () => tolerance)].filter(binds));
  for (const { quantity, direction } of [...[...limitsOf(operation)].filter(binds), ...ofLines]) {
    const scenario = quantity.extremeScenario(set, direction);
    // Limits on the errors join periods, so a day is then taken whole.
    const wanted = [...scenario.entries()].filter(
      ([t]) => set.day.linkedIndices.length > 0 || quantity.slopes.get(t)?.some((slope) => Math.abs(slope) > 1e-9),
    );
    const day =
      days.find((each) => fits(each, wanted)) ?? (days.length < maxCount ? days[days.push(new Map()) - 1] : undefined);
    for (const [t, errors] of wanted) day?.set(t, errors);
  }
  return days.slice(0, maxCount).map((day) =>
    errorsOf(
      sources,
      worstCostDay.map((errors, t) => day.get(t) ?? errors),
    ),
  );
}
