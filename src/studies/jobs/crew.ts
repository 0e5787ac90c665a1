import { setMaxListeners } from "node:events";
import { availableParallelism } from "node:os";
import { checked } from "../../core/input/checker";
import { integer } from "../../core/input/shape";
import type { Plan } from "../../core/plan/types";
import type { SolveTask } from "../../core/solve/task";
import type { CacheOptions } from "./cache";
import { withProgress } from "./progress";
import { watched } from "./watch";
import { interruptible, inWorker } from "./workers";

/** How an experiment runs. None of these changes its numbers. */
export interface RunOptions extends CacheOptions {
  /** The most threads to use. Default: one for each core. */
  workers?: number;
  /** Stops the experiment, which then rejects. Jupyter's interrupt does the same. */
  signal?: AbortSignal;
  /** Hears how far the work is. Without it, a bar with the time left shows in the notebook or on standard error. */
  onProgress?: (progress: { done: number; total: number }) => void;
}

export const RUN_OPTIONS = ["workers", "signal", "onProgress", "cache"];

/** The worker threads, as one experiment sees them. */
export interface Crew {
  /** Starts the items in order, as many at once as there are workers, and keeps that order in the results. */
  map<Item, Result>(items: Item[], work: (item: Item) => Promise<Result>): Promise<Result[]>;
  /** Runs a task, exported by `module`, on a thread. `keep` says which of its results may be cached. */
  run<Input, Output>(
    module: string,
    task: (input: Input) => Output,
    input: Input,
    keep?: (result: Awaited<Output>) => boolean,
  ): Promise<Awaited<Output>>;
  /** Solves on a thread, within the time limit and keeps its best plan if the solver fails. It counts as a step. */
  solve(task: SolveTask): Promise<Plan>;
  /** Counts steps as done. */
  advance(steps: number): void;
  /** Takes steps that proved needless off the total. */
  spare(steps: number): void;
}

/** Runs an experiment of `total` steps, with its progress on show. A failure in one task stops the others. */
export async function withCrew<Result>(
  label: string,
  total: number,
  { workers = availableParallelism(), signal, onProgress, cache }: RunOptions,
  experiment: (crew: Crew) => Promise<Result>,
): Promise<Result> {
  checked("workers", workers, integer(1));
  const state = { done: 0, total };
  const count = (done: number, spared: number): void => {
    state.done += done;
    state.total -= spared;
    onProgress?.({ ...state });
  };
  const crewUntil = (stop: AbortSignal): Crew => ({
    async map<Item, Each>(items: Item[], work: (item: Item) => Promise<Each>) {
      const results: Each[] = [];
      const queue = items.entries();
      const lane = async (): Promise<void> => {
        for (const [index, item] of queue) results[index] = await work(item);
      };
      await Promise.all(Array.from({ length: Math.min(workers, availableParallelism()) }, lane));
      return results;
    },
    run: (module, task, input, keep) => inWorker(module, task, input, stop, { cache, keep }),
    async solve(task) {
      // An experiment shares out the cores itself, so each of its solves keeps to one.
      const plan = await watched(task, stop, { cache }, "studies/solving/here");
      count(1, 0);
      return plan;
    },
    advance: (steps) => count(steps, 0),
    spare: (steps) => count(0, steps),
  });
  const work = (stop: AbortSignal): Promise<Result> => {
    // Every running task listens, and beyond ten Node would warn of a leak.
    setMaxListeners(0, stop);
    return experiment(crewUntil(stop));
  };
  const news = (): typeof state => state;
  return withProgress(label, onProgress, news, () => interruptible(signal, work));
}
