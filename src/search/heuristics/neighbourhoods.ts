// The relaxation is sure of most statuses, and a MILP in the few others takes a fraction of the time.
import type { Outcome } from "../../core/milp/runtime";
import { isFractional } from "../relaxation";
import { HUGE } from "../size";
import { dive } from "./dive";
import { type Heuristic, isEnough, type Root } from "./heuristic";

/** Such a MILP stops at this share of the gap, or after this many nodes. What it has not found by then is seldom there. */
const SUBMIP = { share: 1 / 8, nodes: 50 };
/** The periods by which a start or stop may move. */
const SHIFTS = [-2, -1, 1, 2];

/** Only the fractional statuses are free (RENS). */
export function rens(root: Root): Outcome {
  return root.statuses.some(isFractional) ? solveWithin(root, () => false) : root.outcome;
}

/** RENS, and a dive if that is not enough, as a plan costs more than one. */
export const rounding: Heuristic = {
  name: "rounding",
  propose(root) {
    const rounded = rens(root);
    // A dive in a very large model takes so long that a plan should be in hand first.
    if (rounded.values && (isEnough(root, rounded.objective) || root.statuses.length > HUGE.statuses)) return rounded;
    return dive(root, rounded.objective) ?? rounded;
  },
};

/** The statuses on which the root and the best solution differ are free (RINS; Danna, Rothberg and Le Pape, 2005). */
export const rins = improving("RINS", () => false);

/** Each start and stop of the root may also move. */
export const shifting = improving("shifting", ({ relaxation, statuses }, place) => {
  const unitAt = (at: number): number => Math.floor(at / relaxation.formulation.periods.length);
  return SHIFTS.some((by) => unitAt(place + by) === unitAt(place) && differ(statuses[place + by], statuses[place]));
});

function improving(name: string, isFree: (root: Root, place: number) => boolean): Heuristic {
  return {
    name,
    propose: (root) => root.relaxation.best && solveWithin(root, (place) => isFree(root, place), root.relaxation.best),
  };
}

function solveWithin(root: Root, isFree: (place: number) => boolean, start?: Outcome): Outcome {
  const { relaxation, statuses } = root;
  const known = start ? relaxation.statusesIn(start) : statuses;
  const fixings = statuses.flatMap((status, place): [number, number][] =>
    isFractional(status) || isFree(place) || differ(status, known[place]) ? [] : [[place, Math.round(status)]],
  );
  const watch = (_: number, cost: number): boolean => isEnough(root, cost);
  const gap = relaxation.gap * SUBMIP.share;
  return relaxation.solveInteger({ gap, nodes: SUBMIP.nodes, isHeuristic: true, watch, start }, fixings);
}

function differ(status: number, other: number): boolean {
  return Math.abs(status - other) > 1e-6;
}
