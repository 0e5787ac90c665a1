import { checkedOptions } from "../../core/input/checker";
import { anObject } from "../../core/input/shape";
import { snapshot } from "../../core/input/snapshot";
import { checkSolvedPlan } from "../../core/plan/check-plan";
import type { Plan, Price } from "../../core/plan/types";
import type { Errors } from "../../core/problem/types";
import { pricesHere } from "../solving/here";
import type { CacheOptions } from "./cache";
import { interruptible, inWorker } from "./workers";

/**
 * The price at each bus and period: what one more MWh there would cost, with the plan's commitment fixed and the day
 * dispatched again, at the forecast or knowing the given errors.
 */
export async function prices(
  input: Plan,
  options: { errors?: Errors; signal?: AbortSignal } & CacheOptions = {},
): Promise<Price[]> {
  [input, options] = snapshot(input, options);
  const plan = checkSolvedPlan(input);
  const { errors, signal, cache } = checkedOptions("prices", options, { errors: anObject }, ["signal", "cache"]);
  return interruptible(signal, (stop) =>
    inWorker("studies/solving/here", pricesHere, { plan, errors }, stop, { cache }),
  );
}
