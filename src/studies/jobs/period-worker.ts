// What each thread of `PeriodThreads` runs.
import { workerData } from "node:worker_threads";
import { loadSolver } from "../../core/milp/runtime";
import { problemOf } from "../../core/problem/problem";
import { PeriodSolver } from "../../search/decomposition/period-solver";
import type { Batch, Finished, Setup } from "./period-threads";

const { system, options, settings, port } = workerData as Setup;

void loadSolver().then(() => {
  const solver = new PeriodSolver(problemOf(system, options), settings);
  port.on("message", ({ id, tasks, counters }: Batch) => {
    for (let index; (index = Atomics.add(counters, 0, 1)) < tasks.length;) {
      port.postMessage({ id, index, result: solver.solve(tasks[index]) } satisfies Finished);
      Atomics.add(counters, 1, 1);
      Atomics.notify(counters, 1);
    }
  });
});
