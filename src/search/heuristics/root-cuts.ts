import type { Outcome } from "../../core/milp/runtime";
import type { Heuristic, Root } from "./heuristic";

/** Tests whether the cutting planes of HiGHS alone, with no branching, raise the bound enough to close the gap. */
export const rootCuts: Heuristic = { name: "root cuts", propose };

function propose({ relaxation }: Root): Outcome | undefined {
  const { best, settings } = relaxation.session;
  if (!best || relaxation.fixed) return undefined;
  const closesGap = relaxation.watcher();
  let rounds = 0;
  const shouldStop = (bound: number): boolean =>
    closesGap(bound) || (bound > -Infinity && ++rounds > settings.heuristics.cutRounds);
  const outcome = relaxation.solveInteger({ gap: 0, nodes: 1, start: relaxation.best, shouldStop });
  relaxation.raiseBound("commitment", outcome);
  return outcome;
}
