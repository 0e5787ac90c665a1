import type { Case } from "../case/types";
import { scenarioOf } from "../plan/scenario";
import type { Plan, ScenarioPlan } from "../plan/types";
import { type Problem, problemOf } from "../problem/problem";
import type { Errors, PlanOptions } from "../problem/types";

/** A checked case and options, and the parts of the answer that the caller does not need. */
export interface SolveTask {
  system: Case;
  options: PlanOptions;
  /** When the call began, by `Date.now()`. Default: now. */
  started?: number;
  skipExplanation?: boolean;
  skipCheapestRule?: boolean;
}

export interface ScenarioTask extends SolveTask {
  scenarios: Errors[];
  /** The weight of each scenario's cost. Without weights, the most expensive scenario counts. */
  weights?: number[];
}

export type ResultOf<Task> = Task extends ScenarioTask ? ScenarioPlan : Plan;

export function problemFor({ system, options, scenarios, weights }: SolveTask & Partial<ScenarioTask>): Problem {
  const problem = problemOf(system, options);
  if (!scenarios) return problem;
  return { ...problem, days: { scenarios: scenarios.map((errors) => scenarioOf(problem, errors)), weights } };
}
