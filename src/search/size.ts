import { checkSize } from "../core/milp/program";
import type { Settled } from "../core/model/status";
import { type Problem, tripsOf } from "../core/problem/problem";
import type { Detail } from "./words";

interface Outline {
  detail: Detail;
  commitment?: Settled;
}

/** The sizes from which a system takes the paths that only pay on a very large one. */
export const HUGE = {
  /** Units and plants. With more, most of a line's row is columns that never move. */
  injections: 200,
  /** Open statuses. With more, the first linear program takes longer than all else. */
  statuses: 5000,
};

export function isWide({ system, options }: Problem): boolean {
  return options.method === "auto" && system.generators.length + system.renewables.length >= HUGE.injections;
}

/** About how many columns the gains of a model will take, which is most of them. Known before any is written. */
export function gainColumns({ system, options, devices }: Problem, { detail, commitment }: Outline): number {
  if (options.rule.model !== "affine") return 0;
  const ofDevices = devices
    .flatMap(({ decisions }) => Object.values(decisions))
    .filter(({ timing = "rule" }) => timing === "rule");
  return detail.pools.reduce((total, _, period) => {
    const units = system.generators.filter(({ regulating }, unit) => regulating && commitment?.[unit][period] !== 0);
    const plants = system.renewables.filter(({ curtailable, forecast }) => curtailable && forecast[period] > 0);
    const signals = detail.pools.slice(Math.max(0, period - detail.memory), period + 1).flat();
    return total + 2 * (units.length + plants.length + ofDevices.length) * signals.length;
  }, 0);
}

/** Refuses a model that is sure to outgrow the solver, before time and memory go into writing it. */
export function refuseIfTooLarge(problem: Problem, options: Outline): void {
  const { system, states } = problem;
  const copies = 1 + (problem.options.method === "full" ? tripsOf(problem).units.length : 0);
  const gains = copies * gainColumns(problem, options);
  const rated = system.lines.filter(({ limit }) => limit !== undefined).length;
  const flowRows = problem.options.method === "full" ? 2 * rated * states.length * system.periods : 0;
  // Each gain is in a few rows of its unit. Half the outputs and gains are a cautious guess for each flow row.
  const nonzeros = 4 * gains + (flowRows * (system.generators.length + gains / copies / system.periods)) / 2;
  checkSize(gains, flowRows, Math.round(nonzeros));
}
