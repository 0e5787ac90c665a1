// Large neighbourhood search. Most statuses of the root are integer, and a MILP in the few others is quick to solve.
import type { Outcome } from "../../core/milp/runtime";
import { isFractional } from "../relaxation";
import { dive } from "./dive";
import { type Heuristic, isGoodEnough, type Root } from "./heuristic";

/** The periods by which a start or a stop may move. */
const SHIFTS = [-2, -1, 1, 2];

/** Only the fractional statuses are free (RENS). */
export function rens(root: Root): Outcome {
  return root.statuses.some(isFractional) ? solveWithin(root, () => false) : root.outcome;
}

/** RENS, followed by a dive if its solution is not good enough. A dive is cheaper than evaluating a poor commitment. */
export const rounding: Heuristic = {
  name: "rounding",
  propose(root) {
    const rounded = rens(root);
    // A dive in a very large model takes so long that the search should have a plan first.
    const isHuge = root.statuses.length > root.relaxation.session.settings.hugeStatuses;
    if (rounded.values && (isHuge || isGoodEnough(root, rounded.objective))) return rounded;
    return dive(root, rounded.objective) ?? rounded;
  },
};

/** The statuses on which the root and the best solution differ are free (RINS; Danna, Rothberg and Le Pape, 2005). */
export const rins = improving("RINS", () => false);

/** As RINS, but each start and stop of the root may also move. */
export const shifting = improving("shifting", ({ relaxation, statuses }, index) => {
  const unitAt = (at: number): number => Math.floor(at / relaxation.model.periods.length);
  return SHIFTS.some((by) => unitAt(index + by) === unitAt(index) && differ(statuses[index + by], statuses[index]));
});

function improving(name: string, isFree: (root: Root, index: number) => boolean): Heuristic {
  return {
    name,
    propose: (root) => root.relaxation.best && solveWithin(root, (index) => isFree(root, index), root.relaxation.best),
  };
}

function solveWithin(root: Root, isFree: (index: number) => boolean, start?: Outcome): Outcome {
  const { relaxation, statuses } = root;
  const { gapShares, heuristics } = relaxation.session.settings;
  const known = start ? relaxation.statusesIn(start) : statuses;
  const fixings = statuses.flatMap((status, index): [number, number][] =>
    isFractional(status) || isFree(index) || differ(status, known[index]) ? [] : [[index, Math.round(status)]],
  );
  const shouldStop = (_: number, cost: number): boolean => isGoodEnough(root, cost);
  const [gap, nodes] = [relaxation.gap * gapShares.subMilp, heuristics.subMilpNodes];
  return relaxation.solveInteger({ gap, nodes, isHeuristic: true, shouldStop, start }, fixings);
}

function differ(status: number, other: number): boolean {
  return Math.abs(status - other) > 1e-6;
}
