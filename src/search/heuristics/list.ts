import type { Outcome } from "../../core/milp/runtime";
import { readCommitment } from "../../core/model/commitment";
import type { Solution } from "../model";
import type { Relaxation } from "../relaxation";
import { isViolated, solveRestriction } from "../restriction";
import { enabled } from "../settings";
import { backOff } from "./back-off";
import { branching } from "./branch";
import { diving } from "./dive";
import { type Failures, type Heuristic, isGoodEnough, rootOf } from "./heuristic";
import { rins, rounding, shifting } from "./neighbourhoods";
import { rootCuts } from "./root-cuts";

/** In the order in which they are tried. Those that most often close the gap for little effort come first. */
export const HEURISTICS: { small: Heuristic[]; large: Heuristic[]; repairs: Heuristic<Failures>[] } = {
  small: [branching],
  large: [rounding, rins, shifting, rootCuts, diving],
  repairs: [backOff],
};

/** The heuristics' solutions, one by one, for as long as the gap is open. */
export function* heuristicSolutions(relaxation: Relaxation, outcome: Outcome): Generator<Outcome> {
  const { session, isSmall, fixed, best } = relaxation;
  const { settings } = session;
  const root = rootOf(relaxation, outcome);
  const bestCost = (): number => relaxation.best?.objective ?? Infinity;
  // A finer partition may have raised the bound so far that the best commitment only needs a better rule.
  if (best && !fixed && !session.isOver && session.isWithinGap(best.objective, session.bound)) yield best;
  for (const heuristic of enabled(HEURISTICS[isSmall ? "small" : "large"], settings)) {
    if (session.isOver || (fixed && session.best && isGoodEnough(root, bestCost()))) return;
    const found = heuristic.propose(root);
    if (!found?.values || session.isOver) continue;
    if (isSmall || relaxation.isMoreExpensive(bestCost(), found.objective, settings.gapShares.heuristicGain))
      yield found;
  }
}

/** Looks for any plan at all, after a restriction that overloaded lines. */
export function repair(relaxation: Relaxation, failed: Solution): void {
  const { session, model } = relaxation;
  const { settings } = session;
  for (const heuristic of enabled(HEURISTICS.repairs, settings)) {
    const failures = [failed];
    while (!session.best && !session.isOver && failures.length <= settings.heuristics.maxRepairs) {
      const last = failures.at(-1)!;
      const values = isViolated(last) && heuristic.propose({ relaxation, failures })?.values;
      if (!values) break;
      failures.push(solveRestriction(session, readCommitment(model, values), last.model.rule.partition));
    }
  }
}
