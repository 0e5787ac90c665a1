import type { Outcome } from "../../core/milp/runtime";
import { isFractional, type Relaxation } from "../relaxation";
import { type Heuristic, isGoodEnough, type Root } from "./heuristic";

/** Some statuses fixed at 0 or 1, and the relaxation's solution under them. */
interface Node {
  fixings: [number, number][];
  outcome: Outcome;
}

/** One early choice can spoil a dive. So each of these dives begins at the cheapest branch that none has taken yet. */
export const diving: Heuristic = {
  name: "diving",
  propose(root) {
    const { hugeStatuses, heuristics } = root.relaxation.session.settings;
    if (root.relaxation.fixed || root.statuses.length > hugeStatuses) return undefined;
    const open: Node[] = [{ fixings: [], outcome: root.outcome }];
    let { best } = root.relaxation;
    for (let count = 0; count < heuristics.dives && open.length > 0; count++) {
      if (!best || isGoodEnough(root, best.objective)) break;
      best = dive(root, best.objective, open) ?? best;
    }
    return best;
  },
};

/**
 * Rounds one run of fractional statuses at a time, largest unit first, and solves the relaxation again after each. That
 * finds substitutes, such as peakers in place of half a large unit. It stops when the cost reaches `cutoff`.
 */
export function dive(
  { relaxation, outcome: start }: Root,
  cutoff: number,
  open: Node[] = [{ fixings: [], outcome: start }],
): Outcome | undefined {
  const { session } = relaxation;
  let node = open.sort((one, other) => other.outcome.objective - one.outcome.objective).pop()!;
  while (node.outcome.objective < cutoff && !session.isLate) {
    const { fixings, outcome } = node;
    const statuses = relaxation.statusesIn(outcome);
    const run = nextRun(relaxation, statuses);
    if (!run) return outcome;
    const branch = (status: number): Node =>
      solveNode(relaxation, [...fixings, ...run.map((index): [number, number] => [index, status])]);
    const nearest = Math.round(statuses[run[0]]);
    node = branch(nearest);
    const rise = node.outcome.objective - outcome.objective;
    if (rise <= session.settings.heuristics.harmlessRounding * Math.abs(outcome.objective)) continue;
    let other = branch(1 - nearest);
    if (other.outcome.objective < node.outcome.objective) [node, other] = [other, node];
    if (other.outcome.values) open.push(other);
  }
  return undefined;
}

function solveNode(relaxation: Relaxation, fixings: Node["fixings"]): Node {
  // Missing rows are looked for only at integer solutions.
  const outcome = relaxation.solveLinear(fixings, (found) => relaxation.statusesIn(found).some(isFractional));
  return { fixings, outcome: outcome.values ? outcome : { ...outcome, objective: Infinity } };
}

/** The longest run of periods with the same fractional status, of the largest unit that has one. */
function nextRun({ model: { switches, periods } }: Relaxation, statuses: number[]): number[] | undefined {
  const runs: number[][] = [];
  statuses.forEach((status, index) => {
    if (!isFractional(status)) return;
    const continuesRun =
      index % periods.length > 0 && runs.at(-1)?.at(-1) === index - 1 && Math.abs(statuses[index - 1] - status) < 1e-4;
    if (continuesRun) runs.at(-1)!.push(index);
    else runs.push([index]);
  });
  const size = (run: number[]): number => switches[Math.floor(run[0] / periods.length)].size * (1 + run.length / 1000);
  return runs.sort((one, other) => size(other) - size(one))[0];
}
