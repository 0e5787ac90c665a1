import { checkCase } from "../../core/case/check-case";
import type { Case, CaseInput } from "../../core/case/types";
import { checked, checkedOptions } from "../../core/input/checker";
import { anObject, type Shape } from "../../core/input/shape";
import { checkOptions, OPTION_NAMES } from "../../core/problem/options";
import type { PlanOptions, ProblemOptions } from "../../core/problem/types";
import { kindWarnings } from "../../core/problem/warnings";
import { RUN_OPTIONS, type RunOptions } from "../jobs/crew";
import { PLAIN_BOX } from "./levels";

/**
 * Checks the arguments of an experiment that solves. `refused` names the options of `solve` that it sets itself, and
 * `fieldsOf` gives the shapes of its own.
 */
export function setUp<Options extends ProblemOptions & RunOptions>(
  name: string,
  input: CaseInput,
  options: Options,
  refused: (keyof ProblemOptions)[],
  fieldsOf: (problem: PlanOptions, system: Case) => Record<string, Shape>,
): { system: Case; problem: PlanOptions; own: Required<Options> } {
  const system = checkCase(input);
  checked(name, options, anObject);
  const passed = OPTION_NAMES.filter((option) => !refused.includes(option));
  const given = Object.fromEntries(passed.map((option) => [option, options[option]]));
  const problem = checkOptions(system, { ...given, uncertainty: options.uncertainty ?? PLAIN_BOX });
  const own = checkedOptions(name, options, fieldsOf(problem, system), [...passed, ...RUN_OPTIONS]);
  // The result is a table, with no place for the warnings of its plans.
  for (const warning of kindWarnings(system, problem.uncertainty)) process.emitWarning(warning);
  return { system, problem, own };
}
