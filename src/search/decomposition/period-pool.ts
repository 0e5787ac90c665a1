import type { Problem } from "../../core/problem/problem";
import type { Settings } from "../settings";
import type { PeriodResult, PeriodTask } from "./period";

/** Other threads that can solve periods. Each builds a `PeriodSolver` of its own. */
export interface PeriodPool {
  /** Returns the results in the order of the tasks. The calling thread works too, by `solveHere`. */
  solveAll(tasks: PeriodTask[], solveHere: (task: PeriodTask) => PeriodResult): PeriodResult[];
  /** Frees the threads and their memory. */
  dispose?(): void;
}

export type PeriodPoolFactory = (problem: Problem, settings: Settings) => PeriodPool;

export const oneThread: PeriodPoolFactory = () => ({ solveAll: (tasks, solveHere) => tasks.map(solveHere) });
