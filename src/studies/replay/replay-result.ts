import { total } from "../../core/basics/lists";
import { highestAt } from "../../core/case/cost-curve";
import { hoursOf } from "../../core/case/time";
import { Costs } from "../../core/plan/costs";
import { deviceTables } from "../../core/plan/evaluate";
import { Operation } from "../../core/plan/operation";
import type { Schedule } from "../../core/plan/types";
import type { Problem } from "../../core/problem/problem";
import { endStateOf } from "./end-state";
import type { CorrectiveAction } from "./corrective-actions";
import { shortfallsOf } from "./shortfall";
import type { Replay, ReplayTask, ReplayTotals } from "./types";

/** A day as it was dispatched, in MW. `schedule` has the mean of each period's steps. */
export interface Day {
  schedule: Schedule;
  /** By unit and step. */
  outputs: number[][];
  /** `overload` is in the order of the case's lines. */
  steps: { actions: (Pick<CorrectiveAction, "kind" | "penalty"> & { amount: number })[]; overload: number[] }[];
}

/** Computes the costs and totals of a dispatched day, with the same arithmetic as for a plan. */
export function replayResult(
  problem: Problem,
  { schedule, outputs, steps }: Day,
  { penalties, trip }: ReplayTask,
): Replay {
  const { system, devices, set } = problem;
  const stepsPerPeriod = steps.length / system.periods;
  const hours = hoursOf(system) / stepsPerPeriod;
  const byStep = Object.fromEntries(system.generators.map(({ id }, unit) => [id, outputs[unit]]));
  const operation = new Operation(problem, schedule);
  // A trip has no shutdown cost.
  if (trip) operation.stops[system.generators.findIndex(({ id }) => id === trip.unit)][trip.period - 1] = 0;
  const costs = new Costs(operation);
  const shortfalls = shortfallsOf(operation);

  const totals = set.lower.map((_, t): ReplayTotals => {
    const inPeriod = <Item>(items: Item[]): Item[] => items.slice(t * stepsPerPeriod, (t + 1) * stepsPerPeriod);
    const actions = inPeriod(steps).flatMap((step) => step.actions);
    const overload = steps[0].overload.map((_, line) => total(inPeriod(steps).map((step) => step.overload[line])));
    const energyOf = (wanted: CorrectiveAction["kind"]): number =>
      hours * total(actions.map(({ kind, amount }) => (kind === wanted ? amount : 0)));
    // On a convex cost curve, the steps cost more than their mean output does.
    const curveCorrections = costs.curves[t].flatMap(({ id, pieces, output }) =>
      inPeriod(byStep[id]).map((power) => highestAt(pieces, power) - highestAt(pieces, output.base)),
    );
    const operatingCost = costs.at(set.lower, t) + hours * total(curveCorrections);
    const penaltyCost = total([
      ...actions.map(({ kind, amount, penalty }) => (kind === "curtailment" ? 0 : amount * penalty)),
      ...overload.map((excess, line) => excess * system.lines[line].overloadCost!),
    ]);
    return {
      cost: operatingCost + hours * penaltyCost + shortfalls[t] * penalties.shortfall,
      operatingCost,
      unservedEnergy: energyOf("unservedEnergy"),
      spill: energyOf("spill"),
      overload: hours * total(overload),
      curtailment: energyOf("curtailment"),
      ...(devices.length > 0 && { shortfall: shortfalls[t] }),
    };
  });
  const sums = { ...totals[0] };
  for (const field of Object.keys(sums) as (keyof ReplayTotals)[])
    sums[field] = total(totals.map((row) => row[field]!));
  const end = endStateOf(operation, set.lower);
  for (const [id, state] of Object.entries(end.generators)) state.initialPower = byStep[id].at(-1)!;
  return {
    ...sums,
    periods: totals.map((row, t) => ({ period: t + 1, ...row })),
    units: system.generators.flatMap(({ id }) =>
      schedule.setpoint[id].map((output, t) => ({ unit: id, period: t + 1, output })),
    ),
    ...(stepsPerPeriod > 1 && { steps: byStep }),
    ...deviceTables(operation, set.lower),
    commitment: schedule.commitment,
    end,
    prices: penalties,
  };
}
