import type { Outcome } from "../milp/runtime";
import type { Commitment } from "../model/status";
import { type Attempt, offer, solveFree } from "./free-rule";
import { backOff } from "./heuristics/back-off";
import { isExact } from "./pools/detail";
import { conservativeDetail, refine } from "./pools/refine";
import { readCommitment } from "./read-schedule";
import type { Relaxation } from "./relaxation";
import type { Detail } from "./words";

/** The shares of the gap from which a difference in cost counts. Acting on less would only go round again for nothing. */
const SHARES = {
  /** Between what finer pools and the relaxation see of a commitment, or between those pools' plan and bound. */
  hidden: 1 / 4,
  /** Between a commitment's cost before and after the rows that its plan needed. */
  ofRows: 1 / 8,
  /** That two refinements must gain between them. */
  progress: 1 / 16,
};

/** What became of a commitment that the relaxation proposed. */
export type Verdict =
  | "judged" // It has a robust plan, or it is no better than the one in hand.
  | "missing rows" // The relaxation lacked line rows, which it now has.
  | "too coarse"; // Finer pools show that it costs more than the relaxation can see.

/** Finds what the relaxation's commitments really cost, and keeps the best plan. */
export class Planner {
  /** The finest that a plan has needed so far. */
  detail: Detail;
  /** The least that the last commitment can cost. */
  least: number = -Infinity;

  constructor(private readonly relaxation: Relaxation) {
    const { isSmall, detail, session } = relaxation;
    this.detail = isSmall ? detail : conservativeDetail(session.problem, detail);
  }

  plan({ values, objective: proposed }: Outcome): Verdict {
    const { relaxation } = this;
    const { session, formulation, detail, rows } = relaxation;
    const commitment = readCommitment(formulation, values!);
    // A plan may need line rows that change the relaxation's mind too, so it is asked again after each step.
    let own = relaxation.solveAt(commitment);
    let least = own.bound;
    if (relaxation.isExact) {
      offer(session, { formulation, outcome: own }, commitment, detail);
    } else if (own.values && least < (session.best?.cost ?? Infinity)) {
      const first = solveFree(session, commitment, this.detail);
      this.detail = first.detail;
      if (!session.isOver) own = relaxation.solveAt(commitment);
      if (own.values && !session.isOver) {
        if (!relaxation.isSmall) backOff(relaxation, first);
        ({ detail: this.detail, least } = this.refineFor(commitment, first));
        if (!session.isOver) own = relaxation.solveAt(commitment);
      }
    }
    this.least = Math.max(least, own.bound);
    if (session.isOver) return "judged";
    relaxation.keep(own);
    if (own.status === "infeasible" && relaxation.rows === rows) relaxation.exclude(commitment, Infinity);
    const isFiner = this.detail.memory > detail.memory || this.detail.pools.flat().length > detail.pools.flat().length;
    if (isFiner && relaxation.isDearer(least, own.bound, SHARES.hidden)) return "too coarse";
    if (relaxation.rows > rows && relaxation.isDearer(own.bound, proposed, SHARES.ofRows)) return "missing rows";
    return isFiner && relaxation.isExhaustive ? "too coarse" : "judged";
  }

  /**
   * Looks for a robust rule for one commitment, at ever finer detail, until the gap closes or it is proven that this
   * commitment cannot close it. Returns the detail reached and the least that the commitment can cost.
   *
   * A large relaxation is dear to solve again, so for one this goes on until the pools see nearly all of the cost. While
   * heuristics remain, it gives up when finer pools show nothing.
   */
  private refineFor(commitment: Commitment, first: Attempt): { detail: Detail; least: number } {
    const { session, isSmall, isExhaustive } = this.relaxation;
    const { problem } = session;
    const mayGiveUp = !isSmall && !isExhaustive;
    const seen: { detail: Detail; least: number; cost: number }[] = [];
    for (let free = first; ;) {
      const { detail } = free;
      if (isExact(problem, detail)) return { detail, least: free.outcome.bound };
      if (session.isClosed || session.secondsLeft <= 0) return { detail, least: -Infinity };
      const bounding = session.build({ detail, motion: "tied", commitment });
      const tied = session.settle(bounding, mayGiveUp ? session.untilStalled(bounding) : undefined);
      const [least, cost] = [tied.outcome.bound, session.best?.cost ?? Infinity];
      const gap = problem.options.gap * Math.abs(least);
      const isSeen = cost < Infinity && (isSmall || cost - least <= SHARES.hidden * gap);
      if (least === Infinity || (isSeen && !session.isWithinGap(least, session.bound)) || session.secondsLeft <= 0)
        return { detail, least };
      const [earlier, step] = [seen.at(-2), SHARES.progress * gap];
      if (mayGiveUp && earlier && least - earlier.least < step && !(earlier.cost - cost > step)) return earlier;
      seen.push({ detail, least, cost });
      free = solveFree(session, commitment, refine(problem, detail, free, tied, free.outcome.objective - least));
    }
  }
}
