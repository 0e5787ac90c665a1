import type { Outcome } from "../../core/milp/runtime";
import { isFractional, type Relaxation } from "../relaxation";
import { HUGE } from "../size";
import { type Heuristic, isEnough, type Root } from "./heuristic";

/** A rounding that raises the cost by less than this fraction is taken without trying the other way. */
const HARMLESS = 2e-4;
/** This many dives cost far less than the solver's own search, which would come next. */
const DIVES = 3;

/** Some statuses held at 0 or 1, with the relaxation's solution under them. */
interface Node {
  fixings: [number, number][];
  outcome: Outcome;
}

/** One early turn can spoil a dive, so each of these begins at the cheapest turn that an earlier one did not take. */
export const diving: Heuristic = {
  name: "diving",
  propose(root) {
    if (root.relaxation.core || root.statuses.length > HUGE.statuses) return undefined;
    const open: Node[] = [{ fixings: [], outcome: root.outcome }];
    let { best } = root.relaxation;
    for (let count = 0; count < DIVES && open.length > 0 && best && !isEnough(root, best.objective); count++)
      best = dive(root, best.objective, open) ?? best;
    return best;
  },
};

/**
 * Rounds the relaxation one run of statuses at a time, largest unit first, and solves again after each. That finds the
 * units it would turn to, such as peakers in place of half a large unit. It gives up once it costs `cutoff`.
 */
export function dive(
  { relaxation, outcome: start }: Root,
  cutoff: number,
  open: Node[] = [{ fixings: [], outcome: start }],
): Outcome | undefined {
  let node = open.sort((one, other) => other.outcome.objective - one.outcome.objective).pop()!;
  while (node.outcome.objective < cutoff && !relaxation.session.isLate) {
    const { fixings, outcome } = node;
    const statuses = relaxation.statusesIn(outcome);
    const run = nextRun(relaxation, statuses);
    if (!run) return outcome;
    const turn = (status: number): Node =>
      solveNode(relaxation, [...fixings, ...run.map((place): [number, number] => [place, status])]);
    const nearest = Math.round(statuses[run[0]]);
    node = turn(nearest);
    if (node.outcome.objective - outcome.objective <= HARMLESS * Math.abs(outcome.objective)) continue;
    let other = turn(1 - nearest);
    if (other.outcome.objective < node.outcome.objective) [node, other] = [other, node];
    if (other.outcome.values) open.push(other);
  }
  return undefined;
}

function solveNode(relaxation: Relaxation, fixings: Node["fixings"]): Node {
  // Missing rows are looked for only once the statuses are whole.
  const outcome = relaxation.solveLinear(fixings, (found) => relaxation.statusesIn(found).some(isFractional));
  return { fixings, outcome: outcome.values ? outcome : { ...outcome, objective: Infinity } };
}

/** The longest stretch of periods with one fractional status, of the largest unit that has any. */
function nextRun({ formulation: { switches, periods } }: Relaxation, statuses: number[]): number[] | undefined {
  const runs: number[][] = [];
  statuses.forEach((status, place) => {
    if (!isFractional(status)) return;
    const goesOn =
      place % periods.length > 0 && runs.at(-1)?.at(-1) === place - 1 && Math.abs(statuses[place - 1] - status) < 1e-4;
    if (goesOn) runs.at(-1)!.push(place);
    else runs.push([place]);
  });
  const size = (run: number[]): number => switches[Math.floor(run[0] / periods.length)].size * (1 + run.length / 1000);
  return runs.sort((one, other) => size(other) - size(one))[0];
}
