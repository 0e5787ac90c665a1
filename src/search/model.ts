import type { Changes } from "../core/model/families";
import type { Formulation } from "../core/model/formulation";
import type { Settled } from "../core/model/status";
import type { Trip } from "../core/plan/types";
import type { PooledRule, PoolingOptions } from "./pools/pooled-rule";

/** A formulation whose rule is pooled. */
export interface Model extends Formulation {
  rule: PooledRule;
  /** In a scenario model: every day's formulation, of which this is the first. */
  days?: Model[];
  /** The answers to the trips that are not written out. */
  trips?: { answers(values: Float64Array): Trip[] };
}

export interface ModelOptions extends PoolingOptions {
  /** Statuses to write as constants. With all of them, the model is a linear program. */
  commitment?: Settled;
  changes?: Changes;
}
