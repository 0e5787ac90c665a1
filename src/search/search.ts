import type { Outcome } from "../core/milp/runtime";
import { proposals } from "./heuristics/list";
import { lagrangianCores } from "./lagrangian/core";
import { Planner } from "./planner";
import { firstDetail } from "./pools/refine";
import { readCommitment } from "./read-schedule";
import { Relaxation } from "./relaxation";
import { type Session, withRoundOff } from "./session";
import type { Detail } from "./words";

/** When a search to the gap leaves it open all the same, the next asks for this share of that gap, and at last for none. */
const NARROWING = { share: 1 / 4, least: 1e-8 };

/**
 * Closes the gap between a bound, from a MILP with tied errors, and a robust plan, from a linear program with free
 * ones. The best of each is left in the session. Returns the detail of the last bound.
 */
export function search(session: Session): Detail {
  let detail = firstDetail(session.problem);
  // A very large fleet gets its first plan from a core: a model in only the statuses that are in doubt.
  const cores = lagrangianCores(session);
  for (;;) {
    const core = session.best ? undefined : cores.shift();
    const relaxation = new Relaxation(session, detail, core);
    try {
      const finer = closeGap(relaxation, new Planner(relaxation));
      if (session.isOver || (!finer && !core)) return detail;
      detail = finer ?? detail;
    } finally {
      relaxation.dispose();
    }
  }
}

/** The search at one detail. Returns a finer one if this one cannot close the gap. */
function closeGap(relaxation: Relaxation, planner: Planner): Detail | undefined {
  const { session } = relaxation;
  // 1. Bound: solve with fractional statuses. Its prices may show at once that the pools are too coarse.
  const root = relaxation.isExhaustive ? undefined : relaxation.solveRoot();
  const parted = root && planner.refineAt(root);
  if (parted) return parted;
  // 2. Commitment: make the statuses whole.
  for (const commitment of commitments(relaxation, root, planner)) {
    // 3. Plan: fix them, and solve with free errors.
    const verdict = planner.plan(commitment);
    if (session.isOver) break;
    // 4. Refine: go on with finer pools, or again with the rows that the plan needed.
    if (verdict === "too coarse") return planner.details.ofBound;
    if (verdict === "missing rows") return closeGap(relaxation, planner);
  }
  return undefined;
}

/** First what the heuristics find near the root, which often closes the gap. Then HiGHS's own branch and cut. */
function* commitments(relaxation: Relaxation, root: Outcome | undefined, planner: Planner): Generator<Outcome> {
  const { session } = relaxation;
  if (root?.values) yield* proposals(relaxation, root);
  if (relaxation.core) return;
  relaxation.isExhaustive = true;
  while (!session.isOver) {
    const { gap, best: start } = relaxation;
    const outcome = relaxation.solveInteger({ gap, start, watch: relaxation.watcher() });
    relaxation.raiseBound("commitment", outcome);
    if (session.isClosed || !outcome.values || outcome.bound > relaxation.leastExcluded) return;
    yield outcome;
    if (outcome.status === "stopped" && session.best) return;
    // Only the solver's tolerances can leave the gap open now. Its last digits are let be; more takes a proof.
    if (outcome.status === "optimal" && gap === 0 && session.best) {
      if (session.best.cost <= withRoundOff(session.bound)) return;
      relaxation.exclude(
        readCommitment(relaxation.formulation, outcome.values),
        Math.max(session.bound, planner.least),
      );
    }
    relaxation.gap = gap > NARROWING.least ? gap * NARROWING.share : 0;
  }
}
