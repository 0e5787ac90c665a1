import { checkPlanPath, planText, savePlan } from "../formats/plan-file";
import { interruptedPlan } from "../studies/jobs/interrupted";
import { solveScenarios } from "../studies/jobs/scenarios";
import { solve } from "../studies/jobs/solve";
import type { Plan, ScenarioPlan } from "../core/plan/types";
import { readArguments } from "./arguments";
import { PROBLEM_FLAGS, type Question, readProblem } from "./problem";
import { report, whyNoPlan } from "./report";

/** The signals that end a solve with its best plan, and the exit status that a shell would give each. */
const STATUS_AFTER = { SIGINT: 130, SIGTERM: 143 };

export async function run(args: string[]): Promise<number> {
  const given = readArguments(args, {
    ...PROBLEM_FLAGS,
    gap: "value",
    "time-limit": "value",
    method: "value",
    cache: "value",
    json: "switch",
    out: "value",
  });
  const question = await readProblem(given);
  const path = given.flags.get("out")?.[0];
  if (path !== undefined) await checkPlanPath(path, question.scenarios !== undefined);

  const controller = new AbortController();
  // It listens until the plan is saved, since under npx one signal arrives twice.
  const stop = (name: keyof typeof STATUS_AFTER): void => controller.abort(STATUS_AFTER[name]);
  const names = Object.keys(STATUS_AFTER);
  for (const name of names) process.on(name, stop);
  try {
    return await answer(question, controller.signal, given.flags.has("json"), path);
  } finally {
    for (const name of names) process.off(name, stop);
  }
}

/** The reason of `signal` is the exit status. */
async function answer(question: Question, signal: AbortSignal, asJson: boolean, path?: string): Promise<number> {
  const { system, scenarios, options, cache } = question;
  const solving = scenarios
    ? solveScenarios(system, scenarios, { ...options, cache, signal })
    : solve(system, { ...options, cache, signal });
  const plan = await solving.catch((error: unknown) => {
    if (!signal.aborted) throw error;
    return interruptedPlan<Plan | ScenarioPlan>();
  });
  if (!plan) {
    console.error("Interrupted before a robust plan was found.");
    return signal.reason as number;
  }
  const isInterrupted = signal.aborted;
  for (const warning of plan.warnings) console.error(`Warning: ${warning}`);
  process.stdout.write(
    asJson ? planText(plan) : report(plan, isInterrupted ? "interrupted" : plan.status, options.objective),
  );
  if (asJson && plan.objective === null) console.error(whyNoPlan(plan));
  if (path !== undefined) await savePlan(plan, path);
  if (isInterrupted) return signal.reason as number;
  return plan.objective !== null ? 0 : plan.status === "infeasible" ? 3 : 4;
}
