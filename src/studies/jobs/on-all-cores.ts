import type { News } from "../../core/solve/findings";
import { solveWith } from "../../core/solve/solve-with";
import type { ResultOf, SolveTask } from "../../core/solve/task";
import { methodOf } from "../solving/method";
import { PeriodThreads } from "./period-threads";

/** As `solveHere` in `solving/`, and with the same result, but the other cores help where periods are independent. */
export async function solveHere<Task extends SolveTask>(
  task: Task,
  tell?: (news: News) => void,
): Promise<ResultOf<Task>> {
  let threads: PeriodThreads | undefined;
  const method = await methodOf(task.options, (problem, settings) => (threads = new PeriodThreads(problem, settings)));
  try {
    return await solveWith(method, task, tell);
  } finally {
    threads?.dispose();
  }
}
