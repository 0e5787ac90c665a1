import loadHighs, { type Highs, type HighsCallbackMap, type Model } from "highs";
import type { Context } from "./context";
import { TooLargeError } from "./program";

export interface Outcome {
  /** `stopped`: a limit or the watcher ended the run, with or without a solution. */
  status: "optimal" | "infeasible" | "unbounded" | "stopped";
  /** Of `values`; Infinity without them. */
  objective: number;
  /** No solution is cheaper than this. */
  bound: number;
  values?: Float64Array;
  /** Of the rows of a linear program. */
  duals?: Float64Array;
  /** Of its columns. */
  reducedCosts?: Float64Array;
}

/** HiGHS options, by their own names. */
export type Tuning = Record<string, boolean | number | string>;

/** A run can stall, or end with no verdict on a program that is almost infeasible. These settings are tried next. */
const RETRIES: Tuning[] = [
  { simplex_dual_edge_weight_strategy: -1, simplex_iteration_limit: 2 ** 31 - 1 },
  { solver: "ipm", simplex_iteration_limit: 2 ** 31 - 1 },
  { presolve: "off", simplex_strategy: 4, simplex_iteration_limit: 2 ** 31 - 1 },
  // Those change nothing in a branch and bound.
  { random_seed: 1, simplex_iteration_limit: 2 ** 31 - 1 },
];

/** Presolve is the last resort for a linear program. Its verdict is trusted only if it comes with a solution. */
const WITH_PRESOLVE: Tuning = { presolve: "on", simplex_iteration_limit: 2 ** 31 - 1 };

/** A model status that the bindings have no name for. */
const MEMORY_LIMIT: number = 18;
const OUT_OF_MEMORY = "The solver ran out of its 2 GiB of memory.";

/** The WebAssembly trapped. `loadSolver` then loads a new one. */
export class CrashError extends Error {}

/** HiGHS could not tell whether a program has a solution. It can still be used for other programs. */
export class NoVerdictError extends Error {}

export let highs: Highs;
let loading: Promise<Highs> | undefined;

/** Loads the WebAssembly, once. Everything else in this folder is synchronous. */
export async function loadSolver(): Promise<void> {
  highs = await (loading ??= loadHighs());
}

export function withoutSolution(status: Outcome["status"]): Outcome {
  return { status, objective: Infinity, bound: status === "infeasible" ? Infinity : -Infinity };
}

export function run(
  model: Model,
  context: Context,
  seconds: number,
  { isLinear, callbacks }: { isLinear?: boolean; callbacks?: HighsCallbackMap },
): Outcome {
  if (seconds <= 0 || context.effortLeft <= 0) return withoutSolution("stopped");
  model.zeroAllClocks();
  model.options.set("time_limit", Math.min(seconds, 1e9));
  let status = attempt(model, context, callbacks);
  for (const tuning of isLinear && context.mayPresolve ? [...RETRIES, WITH_PRESOLVE] : RETRIES) {
    // One bad node can make HiGHS call a bounded MILP unbounded, so that verdict must be every method's.
    if (status && status !== "unbounded") break;
    if (model.getModelStatus() === highs.constants.modelStatus.unboundedOrInfeasible) break;
    const before = Object.fromEntries(Object.keys(tuning).map((name) => [name, model.options.get(name)]));
    model.clearSolver();
    model.options.set(tuning);
    const verdict = attempt(model, context, callbacks);
    if (verdict && (tuning !== WITH_PRESOLVE || verdict === "optimal")) status = verdict;
    model.options.set(before);
  }
  if (model.getModelStatus() === highs.constants.modelStatus.unboundedOrInfeasible) {
    // With no costs nothing is unbounded, which tells the two apart.
    const all = { kind: "range", from: 0, to: model.getDimensions().numCols - 1 } as const;
    const { cost } = model.getCols(all);
    model.changeColsCost(all, new Float64Array(cost.length));
    status = attempt(model, context);
    model.changeColsCost(all, cost);
    if (status) return withoutSolution(status === "optimal" ? "unbounded" : status);
  }
  if (!status) {
    const advice = "Numbers of very different sizes can cause this, and a slightly different θ or gap often avoids it.";
    throw new NoVerdictError(`HiGHS reached no verdict (its model status is ${model.getModelStatus()}). ${advice}`);
  }
  const feasible = model.info.get("primal_solution_status") === highs.constants.solutionStatus.feasible;
  if (status !== "optimal" && !(status === "stopped" && feasible)) return withoutSolution(status);
  const { colValue: values, rowDual: duals, colDual: reducedCosts } = model.getSolution();
  const objective = model.getObjectiveValue();
  return { status, objective, bound: status === "optimal" ? objective : -Infinity, values, duals, reducedCosts };
}

function attempt(model: Model, context: Context, callbacks?: HighsCallbackMap): Outcome["status"] | undefined {
  const { numCols, numRows, numNonzeros } = model.getDimensions();
  const [toStart, perIteration] = [
    (numCols + numRows) / 2 + numNonzeros / 8,
    20 + numNonzeros / 1000 + (numCols + numRows) / 500,
  ];
  const affordable = Math.floor((context.effortLeft - toStart) / perIteration);
  const isCapped = affordable < Infinity && affordable <= Number(model.options.get("simplex_iteration_limit"));
  if (isCapped) model.options.set("simplex_iteration_limit", Math.max(0, affordable));
  try {
    if (callbacks) model.run(callbacks);
    else model.raw.run();
  } catch (error) {
    // The runtime cannot be trusted after a crash, so the next solve loads a new one.
    loading = undefined;
    if (highs.memoryBytes > 1.5e9) throw new TooLargeError(OUT_OF_MEMORY);
    throw new CrashError(`HiGHS crashed: ${String(error)}`, { cause: error });
  }
  context.effort += Math.round(toStart + perIteration * Math.max(0, Number(model.info.get("simplex_iteration_count"))));
  const [code, codes] = [model.getModelStatus(), highs.constants.modelStatus];
  if (code === MEMORY_LIMIT) throw new TooLargeError(OUT_OF_MEMORY);
  if (code === codes.iterationLimit && isCapped) return "stopped";
  if (code === codes.timeLimit || code === codes.solutionLimit || code === codes.interrupted) return "stopped";
  return (["optimal", "infeasible", "unbounded"] as const).find((name) => code === codes[name]);
}
