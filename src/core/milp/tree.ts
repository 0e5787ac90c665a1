import { type Outcome, withoutSolution } from "./runtime";

/** Variables that are fixed at 0 or 1, by their index. */
export type Fixings = [number, number][];

/** What a branch and bound needs to know of its problem. */
export interface Tree {
  /** A saving below this fraction is not searched for. */
  gap: number;
  /** The linear program with these statuses fixed. It may stop at a bound that cannot improve on the best. */
  solve(fixings: Fixings, cannotImprove: (outcome: Outcome) => boolean): Outcome;
  /** For each status, how much reason there is to branch on it. It is zero if the status is integer. */
  branchingScores(outcome: Outcome): number[];
  shouldContinue(solved: number, best: Outcome): boolean;
  /** Is tried before the root. */
  guess?: Fixings;
}

/**
 * A plain branch and bound, on warm linear programs, in which line rows can join at any node. If it gives up, the bound
 * and solution that it has by then still hold.
 */
export function searchTree({ gap, solve, branchingScores, shouldContinue, guess }: Tree): Outcome {
  let best: Outcome = withoutSolution("infeasible");
  let closedBound = Infinity;
  const cannotImprove = ({ bound }: { bound: number }): boolean =>
    bound > -Infinity && bound >= best.objective - gap * Math.abs(bound) - 1e-7;
  const open = (guess ? [[], guess] : [[]]).map((fixings: Fixings) => ({ fixings, bound: -Infinity }));
  for (let solved = 0; open.length > 0 && shouldContinue(solved, best);) {
    const node = open.pop()!;
    if (cannotImprove(node)) {
      closedBound = Math.min(closedBound, node.bound);
      continue;
    }
    const outcome = solve(node.fixings, cannotImprove);
    solved++;
    if (outcome.status === "stopped") open.push(node);
    if (!outcome.values) continue;
    const scores = branchingScores(outcome);
    const most = Math.max(0, ...scores);
    if (cannotImprove(outcome)) {
      closedBound = Math.min(closedBound, outcome.bound);
    } else if (most === 0) {
      best = outcome;
    } else {
      // Depth first, and on before off: a unit more is seldom infeasible.
      for (const status of [0, 1])
        open.push({ fixings: [...node.fixings, [scores.indexOf(most), status]], bound: outcome.bound });
    }
  }
  const bound = Math.min(best.objective, closedBound, ...open.map((node) => node.bound));
  return { ...best, status: open.length > 0 ? "stopped" : best.status, bound };
}
