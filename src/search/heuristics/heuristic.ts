import type { Outcome } from "../../core/milp/runtime";
import type { Relaxation } from "../relaxation";
import type { Solved } from "../session";

/** The relaxation's solution with fractional statuses. */
export interface Root {
  relaxation: Relaxation;
  outcome: Outcome;
  statuses: number[];
}

/** Plans of the relaxation's commitments that overloaded lines, the latest last. */
export interface Failures {
  relaxation: Relaxation;
  failures: Solved[];
}

/** A way from fractional statuses to whole ones. */
export interface Heuristic<From = Root> {
  name: string;
  /** A solution with whole statuses. Nothing if it finds none, or if it is not its turn. */
  propose(from: From): Outcome | undefined;
}

export function rootOf(relaxation: Relaxation, outcome: Outcome): Root {
  return { relaxation, outcome, statuses: relaxation.statusesIn(outcome) };
}

/** Whether a solution is as cheap as the gap asks. A core has no bound of its own, and aims at the session's if it can. */
export function isEnough({ relaxation: { session, core, gap }, outcome }: Root, cost: number): boolean {
  const isInReach = core && session.isWithinGap(outcome.bound, session.bound);
  const bound = isInReach ? session.bound : Math.max(outcome.bound, session.bound);
  return cost <= bound + gap * Math.abs(bound);
}
