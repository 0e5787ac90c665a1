import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import { setImmediate } from "node:timers/promises";
import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import Piscina from "piscina";
import { InputError } from "../../core/input/input-error";
import { codeFingerprint, COMPILED } from "./built-code";
import { cached, type Keeping } from "./cache";
import type { Call, Reply } from "./worker";

const THREADS = availableParallelism();

let pool: Piscina<Call, Reply> | undefined;
let busyThreads = 0;
/** The tasks that wait for a thread, first come first. */
const waiting = new Set<() => void>();

interface Listeners<News> {
  /** Hears what the task reports. If it throws, the task is stopped. */
  hear?: (news: News) => void;
  /** Called just before the input is sent, with the milliseconds for which other tasks held all threads. */
  onStart?: (waited: number) => void;
}

/**
 * Runs `task(input, report)` on a worker thread, which keeps the caller responsive and lets a solve be stopped.
 * `module` is where the task is exported, such as "studies/solving/here". With a `cache`, equal input is worked on once.
 */
export async function inWorker<Input, Output, News = never>(
  module: string,
  task: (input: Input, report: (news: News) => void) => Output,
  input: Input,
  signal: AbortSignal,
  { hear, onStart, ...keeping }: Listeners<News> & Keeping<Awaited<Output>> = {},
): Promise<Awaited<Output>> {
  signal.throwIfAborted();
  return cached(task.name, input, keeping, async (): Promise<Awaited<Output>> => {
    const asked = Date.now();
    await takeThread(signal);
    try {
      onStart?.(Date.now() - asked);
      return (await send({ file: resolve(COMPILED, module), name: task.name, input }, signal, hear)) as Awaited<Output>;
    } finally {
      const [next] = waiting;
      if (next) next();
      else busyThreads--;
    }
  });
}

/** The pool has a queue too, but does not tell when a task leaves it, which is when a time limit starts. */
async function takeThread(signal: AbortSignal): Promise<void> {
  signal.throwIfAborted();
  if (busyThreads < THREADS) return void busyThreads++;
  await new Promise<void>((start, refuse) => {
    const leave = (): void => {
      waiting.delete(leave);
      signal.removeEventListener("abort", leave);
      if (signal.aborted) refuse(signal.reason);
      else start();
    };
    waiting.add(leave);
    signal.addEventListener("abort", leave);
  });
}

async function send<News>(call: Call, signal: AbortSignal, hear?: (news: News) => void): Promise<unknown> {
  signal.throwIfAborted();
  // Before any thread loads the code: were it rebuilt later, old threads would fill the cache under the new key.
  codeFingerprint();
  pool ??= new Piscina({
    filename: join(COMPILED, "studies/jobs/worker.js"),
    minThreads: 1,
    maxThreads: THREADS,
    idleTimeout: 30_000,
    execArgv: [],
    // With the default young generation, a large solve spends much of its time collecting garbage.
    resourceLimits: { maxYoungGenerationSizeMb: 192, maxOldGenerationSizeMb: 4096 },
    // An idle thread that sleeps on an atomic would never finish closing its port.
    atomics: "disabled",
  });
  const channel = hear && new MessageChannel();
  const failure = new AbortController();
  const pass = (news: News): void => {
    try {
      hear!(news);
    } catch (error) {
      failure.abort(error);
    }
  };
  channel?.port1.on("message", pass);
  const stop = (): void => failure.abort(signal.reason);
  signal.addEventListener("abort", stop);
  const transferList = channel && ([channel.port2] as never);
  const [outcome] = await Promise.allSettled([
    pool.run({ ...call, port: channel?.port2 }, { signal: failure.signal, transferList }),
  ]);
  // News that is still on its way may hold the only plan of a thread that has died.
  for (let last; channel && (last = receiveMessageOnPort(channel.port1));) pass(last.message as News);
  signal.removeEventListener("abort", stop);
  channel?.port1.close();
  failure.signal.throwIfAborted();
  if (outcome.status === "rejected") throw outcome.reason;
  if ("problems" in outcome.value) throw new InputError(outcome.value.problems);
  return outcome.value.result;
}

const interruptListeners = new Set<() => void>();
const tellInterrupt = (): void => interruptListeners.forEach((listener) => listener());

/** Hears Ctrl-C until the returned function is called. All share one listener, since beyond ten Node warns of a leak. */
function onInterrupt(listener: () => void): () => void {
  if (interruptListeners.size === 0) process.on("SIGINT", tellInterrupt);
  interruptListeners.add(listener);
  return () => {
    interruptListeners.delete(listener);
    if (interruptListeners.size === 0) process.off("SIGINT", tellInterrupt);
  };
}

/** Runs `work` with a signal that fires on the caller's signal, on Jupyter's interrupt, and once the work has ended. */
export async function interruptible<Result>(
  outer: AbortSignal | undefined,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  if (outer !== undefined && typeof outer?.addEventListener !== "function") {
    throw new InputError("signal: expected an AbortSignal, such as new AbortController().signal.");
  }
  // A listener added while tslab's synchronous part of a cell runs would make the next interrupt kill the kernel.
  await setImmediate();
  outer?.throwIfAborted();
  const controller = new AbortController();
  const pass = (): void => controller.abort(outer!.reason);
  const interrupt = (): void => controller.abort(new DOMException("Interrupted", "AbortError"));
  outer?.addEventListener("abort", pass);
  // Where nobody handles Ctrl-C it should end the process, and a listener would prevent that.
  const stopListening = process.listenerCount("SIGINT") > 0 ? onInterrupt(interrupt) : undefined;
  try {
    return await work(controller.signal);
  } finally {
    outer?.removeEventListener("abort", pass);
    stopListening?.();
    controller.abort();
  }
}
