import { declareCommitment } from "../core/model/commitment";
import { objectiveOf } from "../core/model/cost";
import { constrain, declare } from "../core/model/families";
import type { Committed } from "../core/model/formulation";
import { joinDays } from "../core/model/scenarios";
import { forcedStatuses, type Settled } from "../core/model/status";
import { decisionsOf } from "../core/plan/decisions";
import { foreseeing, type Problem } from "../core/problem/problem";
import { addCuts } from "./cuts/list";
import type { Model, ModelOptions } from "./model";
import { onDemand } from "./on-demand/lines";
import { Needs } from "./on-demand/needs";
import { TripsOnDemand } from "./on-demand/trips";
import { PooledRule } from "./pools/pooled-rule";
import { refuseIfTooLarge } from "./size";

/** The unit commitment at one detail, with the objective of its options. */
export function buildModel(problem: Problem, given: ModelOptions, needs: Needs = new Needs()): Model {
  refuseIfTooLarge(problem, given);
  const forced = problem.options.method === "auto" ? forcedStatuses(problem.system) : undefined;
  const commitment = given.commitment ?? forced;
  const options = { ...given, isLinear: isWhole(problem, commitment) };
  const [first, ...others] = problem.days?.scenarios.map((scenario) => foreseeing(problem, scenario)) ?? [problem];
  const rule = new PooledRule(first, options);
  const { robust } = rule;
  const committed = declareCommitment(problem, robust, commitment);
  const model = buildDay(first, rule, committed, options, needs);
  if (!problem.days) {
    robust.minimise(objectiveOf(model));
    return model;
  }
  const shared = { ...options, robust, changes: { ...options.changes, status: {} } };
  const later = others.map((day, index) =>
    buildDay(day, new PooledRule(day, shared), committed, shared, needs.ofDay(index + 1)),
  );
  robust.minimise(joinDays([model, ...later], problem.days.weights));
  return { ...model, days: [model, ...later] };
}

function isWhole({ system }: Problem, commitment: Settled = []): boolean {
  const switches = decisionsOf(system).filter(({ timing }) => timing === "binary");
  return commitment.length === switches.length && commitment.every((statuses) => !statuses.includes(null));
}

function buildDay(
  problem: Problem,
  rule: PooledRule,
  committed: Committed,
  options: ModelOptions,
  needs: Needs,
): Model {
  // The cuts take every limit as firm, so they have no place where one may be broken.
  const cuts = options.isLinear || options.prices ? undefined : () => addCuts(model);
  const changes = { ...(problem.options.method === "auto" && onDemand(problem, needs, cuts)), ...options.changes };
  const model: Model = { ...declare(problem, rule, committed, changes), rule };
  constrain(model, changes);
  if (problem.options.method === "auto" && problem.options.unitOutages) model.trips = new TripsOnDemand(model, needs);
  return model;
}
