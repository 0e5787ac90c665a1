import type { Outcome } from "../../core/milp/runtime";
import type { Heuristic, Root } from "./heuristic";

/** The first rounds of cuts give most of what all of them would, in a fifth of the time. */
const ROUNDS = 10;

/** Sees whether the solver's cutting planes alone, with no branching, prove the plan in hand. */
export const rootCuts: Heuristic = { name: "root cuts", propose: cut };

function cut({ relaxation }: Root): Outcome | undefined {
  if (!relaxation.session.best || relaxation.core) return undefined;
  const isProven = relaxation.watcher();
  let rounds = 0;
  const watch = (bound: number): boolean => isProven(bound) || (bound > -Infinity && ++rounds > ROUNDS);
  const outcome = relaxation.solveInteger({ gap: 0, nodes: 1, start: relaxation.best, watch });
  relaxation.raiseBound("commitment", outcome);
  return outcome;
}
