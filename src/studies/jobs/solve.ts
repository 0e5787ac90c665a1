import { checkCase } from "../../core/case/check-case";
import type { CaseInput } from "../../core/case/types";
import type { Plan, Round, ScenarioPlan } from "../../core/plan/types";
import { checkOptions } from "../../core/problem/options";
import type { ProblemOptions } from "../../core/problem/types";
import type { ResultOf, SolveTask } from "../../core/solve/solve-here";
import type { CacheOptions } from "./cache";
import { withProgress } from "./progress";
import { watched } from "./watch";
import { interruptible } from "./workers";

/** How a solve runs. None of these changes its result. */
export interface Running extends CacheOptions {
  /** Stops the solve, which then rejects. `interruptedPlan` has the best plan so far. */
  signal?: AbortSignal;
  /** Hears the bounds as they move. Without it a long solve shows them in the notebook or on standard error. */
  onProgress?: (round: Round) => void;
}

export const RUNNING = ["signal", "onProgress", "cache"];

export interface SolveOptions extends ProblemOptions, Running {}

/**
 * Finds the commitment and rule with the least worst-case cost, and certifies them before it returns.
 * An infeasible problem is a result: see the plan's `status` and `explanation`.
 *
 * @example
 * const plan = await solve(await loadCase("six-bus"), { uncertainty: box(0.1), rule: affine({ memory: 1 }) });
 */
export async function solve(input: CaseInput, options: SolveOptions = {}): Promise<Plan> {
  const started = Date.now();
  const system = checkCase(input);
  const task = { system, options: checkOptions(system, options, RUNNING), started };
  return attended(`Solving ${system.name}`, task, options);
}

let interrupted: (() => Plan | ScenarioPlan) | undefined;

/**
 * The best plan of the last `solve` that was interrupted or aborted, certified. Nothing if it had found none.
 * After `solveScenarios`, write `interruptedPlan<ScenarioPlan>()`.
 */
export function interruptedPlan<Result extends Plan | ScenarioPlan = Plan>(): Result | undefined {
  return interrupted?.() as Result | undefined;
}

/** Runs one search for a user: its bounds are on show, and if it is stopped its best plan is left within reach. */
export async function attended<Task extends SolveTask>(
  label: string,
  task: Task,
  { signal, onProgress, cache }: Running,
  leavesPlan: boolean = true,
): Promise<ResultOf<Task>> {
  let latest: Round | undefined;
  let best: (() => ResultOf<Task>) | undefined;
  const news = (): { text: string } => ({ text: describe(latest) });
  const onRound = onProgress ?? ((round: Round): Round => (latest = round));
  const work = (stop: AbortSignal): Promise<ResultOf<Task>> =>
    watched(task, stop, { cache, onRound, onStopped: (plan) => (best = plan) });
  try {
    return await withProgress(label, onProgress, news, () => interruptible(signal, work));
  } catch (error) {
    if (!leavesPlan) throw error;
    if (best || signal?.aborted || isInterrupt(error)) interrupted = best;
    if (!best || signal?.aborted || !isInterrupt(error)) throw error;
    const advice = `interruptedPlan(), from "robust-uc", certifies and returns the best plan so far`;
    throw new DOMException(`Interrupted. ${advice}${latest ? ` (${describe(latest)})` : ""}.`, "AbortError");
  }
}

function isInterrupt(error: unknown): boolean {
  return error instanceof DOMException && error.name === "AbortError";
}

function describe(round: Round | undefined): string {
  const { bound = null, objective = null } = round ?? {};
  if (bound === null) return "no bound yet";
  if (objective === null) return `bound ${bound.toFixed(0)}, no plan yet`;
  const gap = (100 * (objective - bound)) / Math.max(Math.abs(objective), 1e-9);
  return `bound ${bound.toFixed(0)}, best plan ${objective.toFixed(0)}, gap ${gap.toFixed(2)} %`;
}
