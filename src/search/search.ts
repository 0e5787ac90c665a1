import type { Outcome } from "../core/milp/runtime";
import { readCommitment } from "../core/model/commitment";
import { withRoundOff } from "../core/solve/gap";
import { firstPartition } from "./aggregation/first-partition";
import type { Partition } from "./aggregation/partition";
import { Evaluator } from "./evaluator";
import { heuristicSolutions } from "./heuristics/list";
import { lagrangianFixings } from "./lagrangian/dual-ascent";
import { Relaxation } from "./relaxation";
import type { SearchSession } from "./session";

/** A MILP whose gap would be smaller than this is solved to a gap of zero. */
const SMALLEST_GAP = 1e-8;

/**
 * Closes the gap between a lower bound, from the relaxation (a MILP), and a robust plan, from the restriction (a linear
 * program). The best of each is left in the session. Returns the partition of the last relaxation.
 *
 * It ends because every pass refines the partition, adds rows, narrows the MILP's gap or excludes a commitment. Each of
 * those can happen only finitely often, and the finest partition is the full model.
 */
export function search(session: SearchSession): Partition {
  let partition = firstPartition(session.problem);
  // A very large fleet gets its first plan from a model in which most statuses are fixed.
  const fixings = lagrangianFixings(session);
  for (;;) {
    const fixed = session.best ? undefined : fixings.shift();
    const relaxation = new Relaxation(session, partition, fixed);
    try {
      const finer = closeGap(relaxation, new Evaluator(relaxation));
      if (session.isOver || (!finer && !fixed)) return partition;
      partition = finer ?? partition;
    } finally {
      relaxation.dispose();
    }
  }
}

/** The search at one partition. Returns a finer partition if this one cannot close the gap. */
function closeGap(relaxation: Relaxation, evaluator: Evaluator): Partition | undefined {
  // 1. Solve the linear relaxation. Its duals may show at once that the partition is too coarse.
  const root = relaxation.isExhaustive ? undefined : relaxation.solveRoot();
  const finer = root && evaluator.refineAtRoot(root);
  if (finer) return finer;
  // 2. Find commitments: solutions of the relaxation with integer statuses.
  for (const solution of integerSolutions(relaxation, root, evaluator)) {
    // 3. Fix each commitment, and solve the restriction for a robust plan.
    const verdict = evaluator.evaluate(solution);
    if (relaxation.session.isOver) break;
    // 4. If the relaxation underestimated the commitment's cost, improve the relaxation and start again.
    if (verdict === "too coarse") return evaluator.partitions.relaxation;
    if (verdict === "missing rows") return closeGap(relaxation, evaluator);
  }
  return undefined;
}

/** The heuristics come first, and often close the gap. The branch and cut of HiGHS follows. */
function* integerSolutions(
  relaxation: Relaxation,
  root: Outcome | undefined,
  evaluator: Evaluator,
): Generator<Outcome> {
  if (root?.values) yield* heuristicSolutions(relaxation, root);
  if (!relaxation.fixed) yield* branchAndCut(relaxation, evaluator);
}

/** Solves the relaxation to an ever smaller gap, for as long as the search is open. */
function* branchAndCut(relaxation: Relaxation, evaluator: Evaluator): Generator<Outcome> {
  const { session, model } = relaxation;
  relaxation.isExhaustive = true;
  while (!session.isOver) {
    const { gap, best: start } = relaxation;
    const outcome = relaxation.solveInteger({ gap, start, shouldStop: relaxation.watcher() });
    relaxation.raiseBound("commitment", outcome);
    if (session.isClosed || !outcome.values) return;
    // All remaining commitments cost more than an excluded one, so the bound cannot rise further.
    if (outcome.bound > relaxation.cheapestExcluded) return;
    yield outcome;
    if (outcome.status === "stopped" && session.best) return;
    // At a gap of zero, only the solver's tolerances keep the search open. More than round-off needs a no-good cut.
    if (outcome.status === "optimal" && gap === 0 && session.best) {
      if (session.best.cost <= withRoundOff(session.bound)) return;
      relaxation.exclude(readCommitment(model, outcome.values), Math.max(session.bound, evaluator.lastBound));
    }
    relaxation.gap = gap > SMALLEST_GAP ? gap * session.settings.gapShares.narrowing : 0;
  }
}
