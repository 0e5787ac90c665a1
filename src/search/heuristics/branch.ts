import { searchTree } from "../../core/milp/tree";
import { isFractional } from "../relaxation";
import type { Heuristic } from "./heuristic";

/**
 * A plain branch and bound for small models. Their linear relaxation is almost integer, so this ends before HiGHS would
 * have finished its cuts.
 */
export const branching: Heuristic = {
  name: "branching",
  propose({ relaxation }) {
    const { model, session } = relaxation;
    const sizes = model.switches.flatMap(({ size, values }) => values.map(() => size));
    const outcome = searchTree({
      gap: relaxation.gap,
      // Missing rows are looked for only at integer solutions.
      solve: (fixings, cannotImprove) =>
        relaxation.solveLinear(
          fixings,
          (found) => cannotImprove(found) || relaxation.statusesIn(found).some(isFractional),
        ),
      // The score is the fractional part in MW. A unit of size zero must become integer too.
      branchingScores: (found) =>
        relaxation
          .statusesIn(found)
          .map((status, index) => (isFractional(status) ? Math.min(status, 1 - status) * (sizes[index] || 1e-9) : 0)),
      shouldContinue: (nodes) => nodes < session.settings.heuristics.maxNodes && session.secondsLeft > 0,
    });
    relaxation.raiseBound("commitment", outcome);
    return outcome;
  },
};
