import type { Outcome } from "../../core/milp/runtime";
import { type Attempt, solveFree } from "../free-rule";
import { readCommitment } from "../read-schedule";
import type { Relaxation } from "../relaxation";
import { backOff } from "./back-off";
import { branching } from "./branch";
import { diving } from "./dive";
import { type Failures, type Heuristic, isEnough, rootOf } from "./heuristic";
import { rins, rounding, shifting } from "./neighbourhoods";
import { rootCuts } from "./root-cuts";

/** In the order in which they are tried: those that most often close the gap for little effort come first. */
export const HEURISTICS: { small: Heuristic[]; large: Heuristic[]; repairs: Heuristic<Failures>[] } = {
  small: [branching],
  large: [rounding, rins, shifting, rootCuts, diving],
  repairs: [backOff],
};

/** A commitment is worth a plan of its own if it saves this share of the gap. */
const WORTH_A_PLAN = 1 / 16;
/** A repair that has failed this often has made the commitment too dear to be of use. */
const MOST_FAILURES = 4;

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

/** Looks for any plan at all, after an attempt that overloaded lines. */
export function repair(relaxation: Relaxation, failed: Attempt): void {
  const { session, formulation } = relaxation;
  const isOverloaded = ({ formulation: { robust }, outcome: { values } }: Attempt): boolean =>
    !!values && robust.broken(values).length > 0;
  for (const heuristic of HEURISTICS.repairs) {
    const failures = [failed];
    while (!session.best && !session.isOver && failures.length <= MOST_FAILURES && isOverloaded(failures.at(-1)!)) {
      const values = heuristic.propose({ relaxation, failures })?.values;
      if (!values) break;
      failures.push(solveFree(session, readCommitment(formulation, values), failures.at(-1)!.detail));
    }
  }
}
