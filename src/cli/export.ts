import { writeWhole } from "../formats/write-file";
import { InputError } from "../core/input/input-error";
import { exportModel } from "../core/solve/export-model";
import { readArguments } from "./arguments";
import { PROBLEM_FLAGS, readProblem } from "./problem";

export async function run(args: string[]): Promise<number> {
  const given = readArguments(args, { ...PROBLEM_FLAGS, format: "value", out: "value" });
  const { system, scenarios, options } = await readProblem(given);
  if (scenarios) throw new InputError("scenarios: only a model with a rule, or a deterministic one, can be exported.");
  const path = given.flags.get("out")?.[0];
  const format = given.flags.get("format")?.[0] ?? (path?.toLowerCase().endsWith(".lp") ? "lp" : "mps");
  const text = await exportModel(system, { ...options, format });
  if (path === undefined) process.stdout.write(text);
  else await writeWhole(path, text);
  return 0;
}
