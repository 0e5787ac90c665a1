import type { Evaluation, TripShown } from "../../core/plan/evaluate";
import type { StoreValues } from "../../core/plan/store-tables";
import type { Plan } from "../../core/plan/types";
import type { Errors, PlanOptions } from "../../core/problem/types";
import type { EndState } from "./end-state";

/**
 * The cost of each MWh of load that is shed, of power that is spilled, and of flow above a rating. A load's own
 * `sheddingCost` and a line's own `overloadCost` come first.
 */
export interface ReplayPrices {
  shedding: number;
  spill: number;
  overload: number;
  /** Of each MWh by which a device misses a limit, as when a stock ends below its final level. */
  shortfall?: number;
}

/** How soon the control room can act, and what the units do until it does. */
export interface ControlRoom {
  /** The time from one redispatch to the next, a whole number of steps. `Infinity` is never. Default: each step. */
  redispatchMinutes?: number;
  /** How long before a period the statuses of quick units are settled. `Infinity` keeps the plan's. Default: 0. */
  startMinutes?: number;
  /** Between redispatches, these units take the errors in these proportions. Default: they follow the plan's rule. */
  shares?: Record<string, number>;
}

/** A checked plan, and the day that it meets. */
export interface ReplayTask extends ControlRoom {
  plan: Plan;
  /** Those of the redispatch, which has no set, rule or reserve. */
  options: PlanOptions;
  errors: Errors;
  prices: Required<ReplayPrices>;
  trip?: Required<TripShown>;
}

/** Costs, and energies in MWh. */
export interface ReplayTotals {
  /** The operating cost plus the price of what was shed, spilled, overloaded or left short. */
  cost: number;
  operatingCost: number;
  unservedEnergy: number;
  /** Power that could neither be used nor curtailed. */
  spill: number;
  overload: number;
  curtailment: number;
  /** By how much the devices miss their limits. A final level counts in the last period. Absent without devices. */
  shortfall?: number;
}

export interface Replay extends ReplayTotals, StoreValues, Pick<Evaluation, "devices"> {
  periods: ({ period: number } & ReplayTotals)[];
  /** A period's output is the mean of its steps. */
  units: { unit: string; period: number; output: number }[];
  /** Each unit's output in each step. Absent unless the steps are shorter than the periods. */
  steps?: Record<string, number[]>;
  /** As it was run: the plan's, but for quick units and a trip. */
  commitment: Record<string, number[]>;
  /** Those that were used, with the defaults filled in. */
  prices?: Required<ReplayPrices>;
  /** What `carryOver` takes to the next day. */
  end: EndState;
}
