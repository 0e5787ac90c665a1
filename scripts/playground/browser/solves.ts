/// <reference lib="dom" />
import { noFindings, OVERRUN, takeNote, failureWarning } from "../../../src/core/solve/findings";
import type { Plan } from "../../../src/core/plan/types";
import type { Jobs, Reply } from "../messages";
import { Lane } from "./lane";

/** The milliseconds for which a solve may go on once it is overtaken or overdue. */
const PATIENCE = 300;

/** The page's solves. If a worker overruns the time limit or dies, a fresh one certifies the best plan that it had. */
export class Solves {
  private readonly lane: Lane<"solve">;
  private alarm?: ReturnType<typeof setTimeout>;
  private latest?: object;

  constructor(script: string) {
    this.lane = new Lane("solve", script, PATIENCE);
  }

  /** Only the latest call hears anything, and nothing after its result or failure. */
  run(task: Jobs["solve"]["task"], hear: (reply: Reply<Plan>) => void): void {
    const findings = (this.latest = noFindings());
    const listen = (reply: Reply<Plan>): void => {
      if (this.latest !== findings) return;
      if ("progress" in reply) {
        takeNote(findings, reply.progress);
        return hear(reply);
      }
      clearTimeout(this.alarm);
      if ("failure" in reply && findings.candidates.length > 0 && findings.warnings.length === 0)
        return conclude(failureWarning(reply.failure));
      this.latest = undefined;
      hear(reply);
    };
    const conclude = (warning: string): void => {
      findings.warnings.push(warning);
      this.lane.run({ ...task, findings }, listen);
    };
    clearTimeout(this.alarm);
    const { timeLimit } = task.options;
    if (timeLimit !== undefined)
      this.alarm = setTimeout(() => conclude(OVERRUN), task.started + 1000 * timeLimit - Date.now());
    this.lane.run(task, listen);
  }
}
