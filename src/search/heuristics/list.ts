import type { Outcome } from "../../milp/runtime";
import type { Relaxation } from "../relaxation";
import { branching } from "./branch";
import { diving } from "./dive";
import { type Heuristic, isEnough, rootOf } from "./heuristic";
import { rins, rounding, shifting } from "./neighbourhoods";
import { rootCuts } from "./root-cuts";

/** In the order in which they are tried: those that most often close the gap for little effort come first. */
export const HEURISTICS: Record<"small" | "large", Heuristic[]> = {
  small: [branching],
  large: [rounding, rins, shifting, rootCuts, diving],
};

/** A commitment is worth a plan of its own if it saves this share of the gap. */
const WORTH_A_PLAN = 1 / 16;

/** The heuristics' solutions, one by one, for as long as the gap is open. */
export function* proposals(relaxation: Relaxation, outcome: Outcome): Generator<Outcome> {
  const { session, isSmall, core } = relaxation;
  const root = rootOf(relaxation, outcome);
  // Finer pools may have raised the bound so far that the commitment in hand will do, given a better rule.
  if (relaxation.best && !core && !session.isOver && session.isWithinGap(relaxation.best.objective, session.bound))
    yield relaxation.best;
  for (const heuristic of HEURISTICS[isSmall ? "small" : "large"]) {
    if (session.isOver || (core && session.best && isEnough(root, relaxation.best?.objective ?? Infinity))) return;
    const [found, best] = [heuristic.propose(root), relaxation.best?.objective ?? Infinity];
    if (found?.values && !session.isOver && (isSmall || relaxation.isDearer(best, found.objective, WORTH_A_PLAN)))
      yield found;
  }
}
