import { checkSize } from "../milp/program";
import { type Problem, tripsOf } from "../problem/problem";
import { signalGroups, usableMemory } from "./signals";
import type { PartialCommitment } from "./status";

/** About how many columns the gains take, for a rule with these signals in each period. They are most of a model. */
export function gainColumns(
  { system, options, devices }: Problem,
  { groups, memory }: { groups: number[][][]; memory: number },
  commitment?: PartialCommitment,
): number {
  if (options.rule.model !== "affine") return 0;
  const ofDevices = devices
    .flatMap(({ decisions }) => Object.values(decisions))
    .filter(({ timing = "rule" }) => timing === "rule");
  return groups.reduce((total, _, t) => {
    const units = system.generators.filter(({ regulating }, unit) => regulating && commitment?.[unit][t] !== 0);
    const plants = system.renewables.filter(({ curtailable, forecast }) => curtailable && forecast[t] > 0);
    const signals = groups.slice(Math.max(0, t - memory), t + 1).flat();
    return total + 2 * (units.length + plants.length + ofDevices.length) * signals.length;
  }, 0);
}

/** Refuses a full model that is certain to be too large for the solver, before time and memory are spent on it. */
export function checkFullSize(problem: Problem, commitment?: PartialCommitment): void {
  const { system, states } = problem;
  const gains = gainColumns(problem, { groups: signalGroups(problem), memory: usableMemory(problem) }, commitment);
  const withTrips = gains * (1 + tripsOf(problem).units.length);
  const ratedLines = system.lines.filter(({ limit }) => limit !== undefined).length;
  const flowRows = 2 * ratedLines * states.length * system.periods;
  // Each gain is in a few rows of its unit. A flow row is assumed to hold only half of the outputs and gains.
  const nonzeros = 4 * withTrips + (flowRows * (system.generators.length + gains / system.periods)) / 2;
  checkSize(withTrips, flowRows, Math.round(nonzeros));
}
