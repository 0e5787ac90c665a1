import type { Context } from "../milp/context";
import { foreseeing, type Problem } from "../problem/problem";
import { RobustProgram, type RobustProgramOptions } from "../robust/robust-program";
import { declareCommitment } from "./commitment";
import { objectiveOf } from "./cost";
import { type Changes, constrain, declare } from "./families";
import type { Committed, Formulation } from "./formulation";
import type { ModelProgram, RowLabel } from "./label";
import { DecisionRule } from "./rule";
import { joinDays } from "./scenarios";
import { outlooksOf, usableMemory } from "./signals";
import { checkFullSize } from "./size";
import type { PartialCommitment } from "./status";

/** A formulation with its objective. A scenario model has a formulation for each day, and is itself the first. */
export type Model<Day extends Formulation = Formulation> = Day & { days?: Day[] };

export interface ModelOptions extends Pick<RobustProgramOptions<RowLabel>, "penalties" | "peakWeight"> {
  /** Statuses to write as constants. With all of them, the model is a linear program. */
  commitment?: PartialCommitment;
  changes?: Changes;
  /** The caller reads or changes rows, so a method must not turn any into the bounds of a column. */
  keepsRows?: boolean;
}

/** The model of the thesis, with every row written out. */
export function buildModel(problem: Problem, options: ModelOptions = {}, context?: Context): Model {
  const { penalties, peakWeight } = options;
  checkFullSize(problem, options.commitment);
  const robust = new RobustProgram<RowLabel>({ context, penalties, peakWeight });
  return assemble(problem, robust, options, (day, committed, changes) => {
    const formulation = declare(day, ruleOf(day, robust), committed, changes);
    constrain(formulation, changes);
    return formulation;
  });
}

/** The rule of the thesis: a gain on every signal, with the whole memory. */
export function ruleOf(problem: Problem, robust: ModelProgram): DecisionRule {
  return new DecisionRule(robust, outlooksOf(problem), usableMemory(problem));
}

/** The problem of each day: one for each scenario, or else the problem itself. */
export function daysOf(problem: Problem): Problem[] {
  return problem.days?.scenarios.map((scenario) => foreseeing(problem, scenario)) ?? [problem];
}

/** Declares the commitment, builds each day around it, and sets the objective. */
export function assemble<Day extends Formulation>(
  problem: Problem,
  robust: ModelProgram,
  { commitment, changes = {} }: ModelOptions,
  buildDay: (day: Problem, committed: Committed, changes: Changes, index: number) => Day,
): Model<Day> {
  const committed = declareCommitment(problem, robust, commitment);
  // The days share their statuses, so only the first day constrains them.
  const days = daysOf(problem).map((day, index) =>
    buildDay(day, committed, index === 0 ? changes : { ...changes, status: {} }, index),
  );
  robust.minimise(problem.days ? joinDays(days, problem.days.weights) : objectiveOf(days[0]));
  return problem.days ? { ...days[0], days } : days[0];
}
