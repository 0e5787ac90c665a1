import type { Model, ModelOptions } from "../core/model/build";
import type { Formulation } from "../core/model/formulation";
import type { Trip } from "../core/plan/types";
import type { Solved } from "../core/solve/session";
import type { AggregatedRule } from "./aggregation/aggregated-rule";
import type { Approximation, Partition } from "./aggregation/partition";
import type { LazyProgram } from "./row-generation/lazy-program";
import type { Settings } from "./settings";

/** A formulation whose rule sees groups of sources, and whose rows are generated on demand. */
export interface AggregatedDay extends Formulation {
  robust: LazyProgram;
  rule: AggregatedRule;
  settings: Settings;
  /** Finds the responses to the unit outages whose second dispatch is not in the model. */
  trips?: { responses(values: Float64Array): Trip[] };
}

export type AggregatedModel = Model<AggregatedDay>;

/** Such a model with its latest solution. */
export type Solution = Solved<AggregatedModel>;

export interface AggregatedOptions extends ModelOptions {
  partition: Partition;
  approximation: Approximation;
}
