import { decisionsOf } from "../plan/decisions";
import { Affine, sum } from "../robust/affine";
import { totalCost } from "./cost";
import type { Formulation } from "./formulation";

/**
 * Joins days that share their statuses, each with its own dispatch, into a two-stage model. What is decided ahead
 * keeps one schedule. Returns the cost: the days' weighted sum, or without weights the highest.
 */
export function joinDays(days: Formulation[], weights?: number[]): Affine {
  const [{ robust }] = days;
  const [first, ...others] = days.map(schedulesAhead);
  others.forEach((schedules, day) =>
    schedules.forEach(({ id, power }, index) =>
      power.forEach((each, t) => {
        const label = { family: "oneSchedule", element: id, period: t + 1, detail: String(day + 2) };
        robust.equal(label, each, first[index].power[t]);
      }),
    ),
  );
  const costs = days.map(totalCost);
  if (weights) return sum(costs.map((cost, day) => cost.times(weights[day])));
  // The days share the cost of their statuses, which is left out of these rows to keep them short.
  const shared = sum(days[0].units.map(({ cost }) => cost));
  const worstCost = robust.variable({ family: "worstDayCost" }, { lower: -Infinity });
  costs.forEach((cost, day) =>
    robust.atMost({ family: "dayCost", detail: String(day + 1) }, cost.minus(shared), worstCost),
  );
  return shared.add(worstCost);
}

function schedulesAhead({ problem, periods, series }: Formulation): { id: string; power: Affine[] }[] {
  return decisionsOf(problem.system)
    .filter(({ timing }) => timing === "ahead")
    .map(({ id, quantity }) => ({ id, power: series.get(id, quantity) ?? periods.map(() => Affine.of(0)) }));
}
