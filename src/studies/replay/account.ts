import { total } from "../../core/basics/lists";
import { highestAt } from "../../core/case/cost-curve";
import { hoursOf } from "../../core/case/time";
import { Costs } from "../../core/plan/costs";
import { deviceTables } from "../../core/plan/evaluate";
import { Operation } from "../../core/plan/operation";
import type { Schedule } from "../../core/plan/types";
import type { Problem } from "../../core/problem/problem";
import { endStateOf } from "./end-state";
import type { Relief } from "./relief";
import { shortfallsOf } from "./shortfall";
import type { Replay, ReplayTask, ReplayTotals } from "./types";

/** A day as it was dispatched, in MW. `schedule` has the mean of each period's steps. */
export interface Day {
  schedule: Schedule;
  /** By unit and step. */
  outputs: number[][];
  /** `overload` follows the case's lines. */
  steps: { cuts: (Pick<Relief, "kind" | "price"> & { amount: number })[]; overload: number[] }[];
}

/** Prices a day as it was run, by the same arithmetic as a plan. */
export function account(problem: Problem, { schedule, outputs, steps }: Day, { prices, trip }: ReplayTask): Replay {
  const { system, devices, set } = problem;
  const perPeriod = steps.length / system.periods;
  const hours = hoursOf(system) / perPeriod;
  const byStep = Object.fromEntries(system.generators.map(({ id }, unit) => [id, outputs[unit]]));
  const operation = new Operation(problem, schedule);
  // A trip is no stop that is paid for.
  if (trip) operation.stops[system.generators.findIndex(({ id }) => id === trip.unit)][trip.period - 1] = 0;
  const costs = new Costs(operation);
  const shortfalls = shortfallsOf(operation);

  const totals = set.lower.map((_, t): ReplayTotals => {
    const within = <Item>(items: Item[]): Item[] => items.slice(t * perPeriod, (t + 1) * perPeriod);
    const cuts = within(steps).flatMap((step) => step.cuts);
    const overload = steps[0].overload.map((_, line) => total(within(steps).map((step) => step.overload[line])));
    const energyOf = (wanted: Relief["kind"]): number =>
      hours * total(cuts.map(({ kind, amount }) => (kind === wanted ? amount : 0)));
    // On a bent curve the steps cost more than their mean does.
    const bends = costs.curves[t].flatMap(({ id, pieces, output }) =>
      within(byStep[id]).map((power) => highestAt(pieces, power) - highestAt(pieces, output.base)),
    );
    const operatingCost = costs.at(set.lower, t) + hours * total(bends);
    const penalty = total([
      ...cuts.map(({ kind, amount, price }) => (kind === "curtailment" ? 0 : amount * price)),
      ...overload.map((excess, line) => excess * system.lines[line].overloadCost!),
    ]);
    return {
      cost: operatingCost + hours * penalty + shortfalls[t] * prices.shortfall,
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
    ...(perPeriod > 1 && { steps: byStep }),
    ...deviceTables(operation, set.lower),
    commitment: schedule.commitment,
    end,
    prices,
  };
}
