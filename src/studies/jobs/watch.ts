import type { Plan, Round, ScenarioPlan } from "../../core/plan/types";
import type { Problem } from "../../core/problem/problem";
import { planFrom, rehearse, secondsToCertify } from "../../core/solve/certified";
import { type Findings, type News, noFindings, OVERRUN, takeNote, failureWarning } from "../../core/solve/findings";
import { problemFor, type ResultOf, type SolveTask } from "../../core/solve/task";
import { solveHere } from "../solving/here";
import { cached, type CacheOptions } from "./cache";
import { inWorker } from "./workers";

export interface Watchers<Result> extends CacheOptions {
  onRound?: (round: Round) => void;
  /** Called before a stopped search rejects, if it had a plan, with a function that certifies that plan. */
  onStopped?: (best: () => Result) => void;
}

const STOPPED = "The solve was stopped.";

/**
 * Runs a search on a thread, and keeps its findings on this one. If that thread throws, dies or overruns the time
 * limit, the best plan so far is certified here. Only `signal`, or a throw in `onRound`, rejects with a plan in hand.
 */
export async function watched<Task extends SolveTask>(
  input: Task,
  signal: AbortSignal,
  { cache, onRound, onStopped }: Watchers<ResultOf<Task>>,
  module: string = "studies/jobs/on-all-cores",
): Promise<ResultOf<Task>> {
  type Result = ResultOf<Task>;
  signal.throwIfAborted();
  const task = { ...input };
  const findings = noFindings();
  const [overdue, refused] = [new AbortController(), new AbortController()];
  const stopped = AbortSignal.any([signal, refused.signal]);
  let started = Date.now();
  let alarm: NodeJS.Timeout | undefined;
  let problem: Problem | undefined;
  const timed = (result: Result, ended: number = Date.now()): Result => ({
    ...result,
    seconds: (ended - started) / 1000,
  });

  const soFar = (warning: string): Findings => ({ ...findings, rounds: [...findings.rounds], warnings: [warning] });
  const best = (warning: string): Result => planFrom(problem ?? problemFor(task), soFar(warning)) as Result;

  const { timeLimit = Infinity } = task.options;
  let isRehearsed = false;
  let hasFailed = false;
  /** The result for an overrun, made ahead, until there is more news. */
  let ready: Result | undefined;
  const ringAt = (seconds: number, ring: () => void): void => {
    clearTimeout(alarm);
    const delay = started + 1000 * seconds - Date.now();
    // A timer holds 24 days at most.
    if (delay < 2 ** 31) alarm = setTimeout(ring, Math.max(0, delay));
  };
  // The solver looks at its clock only between its own steps. In case it must be stopped, a large grid's factors are
  // made here while there is time, and one plan is certified, to learn how much time to leave for that.
  const getReady = (): void => {
    try {
      problem ??= problemFor(task);
    } catch {
      return; // The thread meets the same fault, and reports it.
    }
    isRehearsed = findings.candidates.length > 0;
    const { plan, seconds } = rehearse(problem, soFar(OVERRUN));
    ready = plan as Result | undefined;
    const spare = isRehearsed ? seconds : secondsToCertify(problem);
    // Half of the second or 2 % that a call may overrun, since the next certificate may be slower.
    ringAt(timeLimit + Math.max(0.5, 0.01 * timeLimit) - spare, () => overdue.abort());
  };
  const onStart = (waited: number): void => {
    if (task.started !== undefined) task.started += waited;
    started = task.started ?? Date.now();
    ringAt(timeLimit / 2, getReady);
  };
  const hear = (news: News): void => {
    const { round, candidate, isFinishing } = news;
    takeNote(findings, news);
    if (news.hasFailed) hasFailed = true;
    ready = undefined;
    if (candidate && problem && !isRehearsed) ringAt(0, getReady);
    // The certificate would take as long here, so only a solver is watched.
    if (isFinishing) clearTimeout(alarm);
    else if (isFinishing === false) ringAt(timeLimit / 2, getReady);
    if (!round) return;
    try {
      if (!stopped.aborted) onRound?.(round);
    } catch (error) {
      refused.abort(error);
    }
  };

  const keep = (result: Result): boolean => !hasFailed && hasAnswer(result);
  return cached(solveHere.name, input, { cache, keep }, async () => {
    try {
      const ended = AbortSignal.any([stopped, overdue.signal]);
      const result: Result = await inWorker(module, solveHere<Task>, task, ended, { hear, onStart });
      // Without `started`, the time is the thread's own, which leaves out its start-up.
      return task.started === undefined ? result : timed(result);
    } catch (error) {
      const [hasPlan, ended] = [findings.candidates.length > 0, Date.now()];
      if (stopped.aborted) {
        if (hasPlan) onStopped?.(() => timed(best(failureWarning(STOPPED)), ended));
        throw stopped.reason;
      }
      if (overdue.signal.aborted) return timed(ready ?? best(OVERRUN));
      if (!hasPlan) throw error;
      hasFailed = true;
      return timed(best(failureWarning(error)));
    } finally {
      clearTimeout(alarm);
    }
  });
}

/** Whether a solve found a plan, or proved that there is none. */
export function hasAnswer({ status, objective }: Plan | ScenarioPlan): boolean {
  return status === "infeasible" || objective !== null;
}
