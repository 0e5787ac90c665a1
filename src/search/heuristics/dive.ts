import type { Outcome } from "../../milp/runtime";
import { isFractional, type Relaxation } from "../relaxation";
import type { Root } from "./heuristic";

/** A rounding that raises the cost by less than this fraction is taken without trying the other way. */
const HARMLESS = 2e-4;

/** Some statuses held at 0 or 1, with the relaxation's solution under them. */
interface Node {
  fixings: [number, number][];
  outcome: Outcome;
}

/**
 * Rounds the relaxation one run of statuses at a time, largest unit first, and solves again after each. That finds the
 * units it would turn to, such as peakers in place of half a large unit. It gives up once it costs `cutoff`.
 */
export function dive({ relaxation, outcome: start }: Root, cutoff: number): Outcome | undefined {
  let node: Node = { fixings: [], outcome: start };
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
    const other = turn(1 - nearest);
    if (other.outcome.objective < node.outcome.objective) node = other;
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
