// Solves periods on further threads. The search is synchronous, so this waits on shared memory and not on promises.
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import type { Problem } from "../../core/problem/problem";
import type { PeriodResult, PeriodTask } from "../../search/decomposition/period";
import type { PeriodPool } from "../../search/decomposition/period-pool";
import type { Settings } from "../../search/settings";
import { COMPILED } from "./built-code";

/** What a thread needs to build its own solver. */
export interface Setup extends Pick<Problem, "system" | "options"> {
  settings: Settings;
  port: MessagePort;
}

export interface Batch {
  id: number;
  tasks: PeriodTask[];
  /** In shared memory: the number of tasks that threads have taken, and the number that they have finished. */
  counters: Int32Array;
}

export interface Finished {
  id: number;
  index: number;
  result: PeriodResult;
}

/** A thread that takes this many times as long as the slowest task here has probably died, and its task is done here. */
const PATIENCE = { factor: 3, minMilliseconds: 2000 };

export class PeriodThreads implements PeriodPool {
  private readonly helpers: { worker: Worker; port: MessagePort }[];
  private batches: number = 0;

  constructor({ system, options }: Problem, settings: Settings, cores: number = availableParallelism()) {
    // Half of the periods are solved at a time, and the calling thread works too.
    const count = Math.min(cores, Math.ceil(system.periods / 2)) - 1;
    this.helpers = Array.from({ length: count }, () => {
      const { port1, port2 } = new MessageChannel();
      const worker = new Worker(join(COMPILED, "studies/jobs/period-worker.js"), {
        workerData: { system, options, settings, port: port2 } satisfies Setup,
        transferList: [port2],
        execArgv: [],
        resourceLimits: { maxYoungGenerationSizeMb: 64 },
      });
      // The tasks of a thread that fails are solved here, where the same error is then thrown.
      worker.on("error", () => undefined);
      return { worker, port: port1 };
    });
  }

  solveAll(tasks: PeriodTask[], solveHere: (task: PeriodTask) => PeriodResult): PeriodResult[] {
    const batch: Batch = { id: ++this.batches, tasks, counters: new Int32Array(new SharedArrayBuffer(8)) };
    for (const { port } of this.helpers) port.postMessage(batch);
    const results = new Map<number, PeriodResult>();
    let patience = PATIENCE.minMilliseconds;
    for (let index; (index = Atomics.add(batch.counters, 0, 1)) < tasks.length;) {
      const started = Date.now();
      results.set(index, solveHere(tasks[index]));
      patience = Math.max(patience, PATIENCE.factor * (Date.now() - started));
    }
    let finished: number;
    do {
      finished = Atomics.load(batch.counters, 1);
      this.collect(batch, results);
    } while (results.size < tasks.length && Atomics.wait(batch.counters, 1, finished, patience) !== "timed-out");
    return tasks.map((task, index) => results.get(index) ?? solveHere(task));
  }

  dispose(): void {
    for (const { worker } of this.helpers) void worker.terminate();
  }

  private collect(batch: Batch, results: Map<number, PeriodResult>): void {
    for (const { port } of this.helpers) {
      for (let last; (last = receiveMessageOnPort(port));) {
        const { id, index, result } = last.message as Finished;
        if (id === batch.id) results.set(index, result);
      }
    }
  }
}
