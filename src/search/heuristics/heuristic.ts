import type { Outcome } from "../../core/milp/runtime";
import type { Solution } from "../model";
import type { Relaxation } from "../relaxation";

/** The solution of the linear relaxation, whose statuses may be fractional. */
export interface Root {
  relaxation: Relaxation;
  outcome: Outcome;
  statuses: number[];
}

/** Restrictions that overloaded lines under the relaxation's commitments. The latest is last. */
export interface Failures {
  relaxation: Relaxation;
  failures: Solution[];
}

/**
 * A primal heuristic for the relaxation. Its solutions need not be robust, because the search evaluates each of them.
 * One that searches the whole relaxation, such as `branching`, also raises the bound.
 */
export interface Heuristic<From = Root> {
  name: string;
  /** Returns a solution with integer statuses, or undefined if it finds none or does not apply. */
  propose(from: From): Outcome | undefined;
}

export function rootOf(relaxation: Relaxation, outcome: Outcome): Root {
  return { relaxation, outcome, statuses: relaxation.statusesIn(outcome) };
}

/** Whether a cost is within the MILP's gap. A model with fixed statuses aims at the session's bound if it can reach it. */
export function isGoodEnough({ relaxation: { session, fixed, gap }, outcome }: Root, cost: number): boolean {
  const canReachBound = fixed && session.isWithinGap(outcome.bound, session.bound);
  const bound = canReachBound ? session.bound : Math.max(outcome.bound, session.bound);
  return cost <= bound + gap * Math.abs(bound);
}
