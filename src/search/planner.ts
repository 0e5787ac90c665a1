import type { Outcome } from "../core/milp/runtime";
import type { Commitment } from "../core/model/status";
import { type Attempt, offer, solveFree } from "./free-rule";
import { repair } from "./heuristics/list";
import { isExact, isFiner, partedAlike } from "./pools/detail";
import { costedAt } from "./pools/errors";
import { dearPeriods, partByPrice } from "./pools/hidden-cost";
import { conservativeDetail, refine } from "./pools/refine";
import { readCommitment } from "./read-schedule";
import type { Relaxation } from "./relaxation";
import type { Solved } from "./session";
import { isWide } from "./size";
import type { Detail } from "./words";

/** The shares of the gap from which a difference in cost counts. Acting on less would only go round again for nothing. */
const SHARES = {
  /** That the root's prices show the pools to hide. It is then too much to leave room for whole statuses. */
  atRoot: 1 / 2,
  /** Between what finer pools and the relaxation see of a commitment, or between those pools' plan and bound. */
  hidden: 1 / 4,
  /** That two refinements must gain between them. */
  progress: 1 / 16,
};

/** What became of a commitment that the relaxation proposed. */
export type Verdict =
  | "judged" // It has a robust plan, or it is no better than the one in hand.
  | "missing rows" // It breaks line rows that the relaxation lacked, and now has.
  | "too coarse"; // Finer pools show that it costs more than the relaxation can see.

/** Finds what the relaxation's commitments really cost, and keeps the best plan. */
export class Planner {
  /** The finest that have been needed so far. A plan's is finer than a bound's only by its conservative start. */
  details: { ofBound: Detail; ofPlan: Detail };
  /** The least that the last commitment can cost. */
  least: number = -Infinity;

  constructor(private readonly relaxation: Relaxation) {
    const { isSmall, detail, session } = relaxation;
    this.details = { ofBound: detail, ofPlan: isSmall ? detail : conservativeDetail(session.problem, detail) };
  }

  /** Finer pools, if the root's prices already show that no commitment will close the gap without them. */
  refineAt(root: Outcome): Detail | undefined {
    const { relaxation } = this;
    const { session, isExact, core } = relaxation;
    // In a wide model a second root would take so long that a plan should come first.
    if (!root.values || isExact || core || session.isOver || isWide(session.problem)) return undefined;
    const { detail, hidden } = partByPrice(relaxation.detail, { formulation: relaxation.formulation, outcome: root });
    const isWorthIt = relaxation.isDearer(root.bound + hidden, root.bound, SHARES.atRoot);
    return isWorthIt && isFiner(detail, relaxation.detail) ? detail : undefined;
  }

  plan({ values }: Outcome): Verdict {
    const { relaxation } = this;
    const { session, formulation, detail, rows } = relaxation;
    const commitment = readCommitment(formulation, values!);
    // A plan may need line rows that change the relaxation's mind too, so it is asked again after each step.
    let own = relaxation.solveAt(commitment);
    let least = own.bound;
    if (relaxation.isExact) {
      offer(session, { formulation, outcome: own }, commitment, detail);
    } else if (own.values && least < (session.best?.cost ?? Infinity)) {
      const first = this.solveFree(commitment);
      if (!session.isOver) own = relaxation.solveAt(commitment);
      if (own.values && !session.isOver) {
        least = this.refineFor(commitment, first, { formulation, outcome: own });
        // What follows may take long, so some plan should be in hand before it.
        if (!relaxation.isSmall) repair(relaxation, first);
        if (!session.isOver) own = relaxation.solveAt(commitment);
      }
    }
    this.least = Math.max(least, own.bound);
    if (session.isOver) return "judged";
    relaxation.keep(own);
    if (own.status === "infeasible") {
      if (relaxation.rows > rows) return "missing rows";
      relaxation.exclude(commitment, Infinity);
    }
    const isTooCoarse = relaxation.isExhaustive || relaxation.isDearer(least, own.bound, SHARES.hidden);
    return isTooCoarse && isFiner(this.details.ofBound, detail) ? "too coarse" : "judged";
  }

  /**
   * Solves one commitment with tied and free errors in turn, at ever finer detail, until the gap closes or it is proven
   * that this commitment cannot close it. Returns the least that the commitment can cost.
   *
   * A large relaxation is dear to solve again, so for one this goes on until the pools see nearly all of the cost. But
   * while heuristics remain it gives up when finer pools show nothing, since a better commitment is far cheaper to find.
   */
  private refineFor(commitment: Commitment, free: Attempt, tied: Solved): number {
    const { session, isSmall, isExhaustive } = this.relaxation;
    const { problem } = session;
    const mayGiveUp = !isSmall && !isExhaustive;
    const steps: { details: Planner["details"]; least: number; cost: number }[] = [];
    while (!isExact(problem, free.detail)) {
      const [least, cost] = [tied.outcome.bound, session.best?.cost ?? Infinity];
      if (this.isSettled(least)) return least;
      const [earlier, step] = [steps.at(-2), SHARES.progress * problem.options.gap * Math.abs(least)];
      if (mayGiveUp && earlier && least - earlier.least < step && !(earlier.cost - cost > step)) {
        this.details = earlier.details;
        return earlier.least;
      }
      steps.push({ details: this.details, least, cost });
      const dear = dearPeriods(free, tied, costedAt(problem));
      const ofPlan = refine(problem, free.detail, free, tied, dear);
      this.details = { ofPlan, ofBound: partedAlike(this.details.ofBound, free.detail, ofPlan, dear) };
      if (!isExact(problem, ofPlan)) {
        const bounding = session.build({ detail: this.details.ofBound, motion: "tied", commitment });
        tied = session.settle(bounding, mayGiveUp ? session.untilStalled(bounding) : undefined);
        if (this.isSettled(tied.outcome.bound)) return tied.outcome.bound;
      }
      free = this.solveFree(commitment);
    }
    this.details = { ofBound: free.detail, ofPlan: free.detail };
    return free.outcome.bound;
  }

  /** Whether there is no more to learn of a commitment that costs this much at least. */
  private isSettled(least: number): boolean {
    const { session, isSmall } = this.relaxation;
    const [cost, gap] = [session.best?.cost ?? Infinity, session.problem.options.gap * Math.abs(least)];
    const isSeen = cost < Infinity && (isSmall || cost - least <= SHARES.hidden * gap);
    return session.isOver || least === Infinity || (isSeen && !session.isWithinGap(least, session.bound));
  }

  private solveFree(commitment: Commitment): Attempt {
    const free = solveFree(this.relaxation.session, commitment, this.details.ofPlan);
    this.details = { ...this.details, ofPlan: free.detail };
    return free;
  }
}
