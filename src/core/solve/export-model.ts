import { checkCase } from "../case/check-case";
import type { CaseInput } from "../case/types";
import { programText } from "../milp/program-text";
import { loadSolver } from "../milp/runtime";
import { buildModel } from "../../search/build";
import { fullDetail } from "../../search/pools/detail";
import { Checker } from "../input/checker";
import type { Word } from "../input/word";
import { checkOptions } from "../problem/options";
import { problemOf } from "../problem/problem";
import type { ProblemOptions } from "../problem/types";
import { withinMemory } from "./solve-here";

/** The full model, every row written out, as the text of an MPS (the default) or LP file for another solver. */
export async function exportModel(
  input: CaseInput,
  options: ProblemOptions & { format?: Word<"mps" | "lp"> } = {},
): Promise<string> {
  const system = checkCase(input);
  const problem = problemOf(system, { ...checkOptions(system, options, ["format"]), method: "full" });
  const { format = "mps" } = options;
  const checker = new Checker();
  checker.oneOf("format", format, ["mps", "lp"], "format");
  if (!problem.set.day.hasRows)
    checker.fail("uncertainty", "an ellipsoid has no linear rows to export. Solve it here, or export its box.");
  checker.finish();
  await loadSolver();
  return withinMemory(problem.options, () => {
    const { robust } = buildModel(problem, { detail: fullDetail(problem), motion: "free" });
    return programText(robust.program, format as "mps" | "lp");
  });
}
