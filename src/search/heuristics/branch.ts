import { searchTree } from "../../core/milp/tree";
import { isFractional } from "../relaxation";
import type { Heuristic } from "./heuristic";

/** A tree that needs more nodes than this is better left to the solver's cuts. */
const MOST_NODES = 350;

/** For small models. Their relaxation is nearly whole, so this settles it before HiGHS would have finished its cuts. */
export const branching: Heuristic = {
  name: "branching",
  propose({ relaxation }) {
    const sizes = relaxation.formulation.switches.flatMap(({ size, values }) => values.map(() => size));
    const outcome = searchTree({
      gap: relaxation.gap,
      solve: (held, cannotImprove) =>
        relaxation.solveLinear(
          held,
          (found) => cannotImprove(found) || relaxation.statusesIn(found).some(isFractional),
        ),
      // The MW in doubt. A unit of no size must still become whole.
      doubts: (found) =>
        relaxation
          .statusesIn(found)
          .map((status, place) => (isFractional(status) ? Math.min(status, 1 - status) * (sizes[place] || 1e-9) : 0)),
      mayGoOn: (solved) => solved < MOST_NODES && relaxation.session.secondsLeft > 0,
    });
    relaxation.raiseBound("commitment", outcome);
    return outcome;
  },
};
