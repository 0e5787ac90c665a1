import type { PlanOptions } from "../../core/problem/types";
import { full } from "../../core/solve/full";
import type { Method } from "../../core/solve/method";

import type { PeriodPoolFactory } from "../../search/decomposition/period-pool";

/** The only place that reads the option `method`. The search is loaded when it is first used. */
export async function methodOf({ method }: PlanOptions, threads?: PeriodPoolFactory): Promise<Method> {
  return method === "full" ? full : (await import("../../search/auto.js")).auto(undefined, threads);
}
