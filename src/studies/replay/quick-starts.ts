import { forcedIn } from "../../core/case/forced";
import type { Generator } from "../../core/case/types";
import type { Outcome } from "../../core/milp/runtime";
import type { LinearSolver } from "../../core/milp/solver";
import type { Family, Formulation } from "../../core/model/formulation";
import { status } from "../../core/model/status";
import type { Affine } from "../../core/robust/affine";
import { searchTree } from "../../core/milp/tree";
import { setBounds } from "./bounds";
import type { Clock } from "./clock";

/** Of the day's cost: a saving below this is not searched for. */
const GAP = 1e-5;
/** The linear programs that one period's search may solve, once it has an answer. */
const MOST_NODES = 12;

/** A unit that does not regulate keeps its schedule, quick or not. */
export function isQuick({ quick, regulating }: Generator): boolean {
  return Boolean(quick) && regulating;
}

/**
 * A control room that starts units too late for some errors needs the plan's margin, so it only adds to the plan's runs.
 * The periods that begin within the lead time are as planned.
 */
export function withPlannedRuns(unit: Generator, planned: number[], { perPeriod, lead, isLate }: Clock): Generator {
  if (!isLate || !isQuick(unit)) return unit;
  return { ...unit, forced: planned.map((isOn, t) => (isOn || t * perPeriod < lead ? isOn : forcedIn(unit, t))) };
}

/** Minimum times and forced statuses, for the units whose statuses are still to be chosen. */
export const quickStatus: Family = {
  constrain: (formulation) =>
    status.constrain!({ ...formulation, units: formulation.units.filter(({ data }) => isQuick(data)) }),
};

/**
 * Decides which quick units run in the periods from `from` to before `to`, holds them to it, and returns the dispatch.
 * Mostly the relaxation settles that. Otherwise the later statuses are left fractional, unless `isExact`.
 */
export function decideStatuses(
  formulation: Formulation,
  solver: LinearSolver,
  [from, to]: [number, number],
  isExact: boolean,
): Outcome {
  const { robust, units } = formulation;
  const quick = units.filter(({ data }) => isQuick(data));
  const now = quick.flatMap(({ isOn }) => isOn.slice(from, to));
  let best = robust.generateRows(solver);
  if (!best.values || now.length === 0) return best;
  const holdAs = ({ values }: Outcome, statuses: Affine[]): void =>
    statuses.forEach((isOn) => setBounds(formulation, isOn, Math.round(isOn.certain.valueAt(values!))));
  const isInDoubt = (statuses: Affine[]): boolean =>
    statuses.some(({ certain }) => isFractional(certain.valueAt(best.values!)));
  const ahead = quick.flatMap(({ isOn }) => isOn.slice(from));
  const exact = isExact && isInDoubt(ahead) ? robust.solve(1e-9) : undefined;
  if (exact?.values) {
    // Solved again with whole statuses, since the MILP's own tolerance would be frozen into the past.
    holdAs(exact, ahead);
    best = robust.generateRows(solver);
    for (const isOn of ahead) setBounds(formulation, isOn, 0, 1);
  } else if (isInDoubt(now)) best = branch(formulation, solver, now, best);
  if (best.values) holdAs(best, now);
  return best;
}

/** The status that is nearest to on goes first, since a start finds an answer quickly. */
function branch(formulation: Formulation, solver: LinearSolver, statuses: Affine[], root: Outcome): Outcome {
  const valuesIn = ({ values }: Outcome): number[] => statuses.map(({ certain }) => certain.valueAt(values!));
  return searchTree({
    gap: GAP,
    solve(held, cannotImprove) {
      if (held.length === 0) return root;
      for (const [place, status] of held) setBounds(formulation, statuses[place], status);
      const outcome = formulation.robust.generateRows(solver, undefined, cannotImprove);
      for (const [place] of held) setBounds(formulation, statuses[place], 0, 1);
      return outcome;
    },
    branchingScores: (outcome) => valuesIn(outcome).map((status) => (isFractional(status) ? status : 0)),
    shouldContinue: (solved, best) => solved <= MOST_NODES || !best.values,
    // Turning units off one by one only moves the fraction to the next like unit, so all are tried at once.
    guess: valuesIn(root).map((status, place) => [place, Math.floor(status + 1e-9)]),
  });
}

/** Stricter than the search's, since the period's outputs are frozen as they are. */
function isFractional(status: number): boolean {
  return Math.abs(status - 0.5) < 0.5 - 1e-9;
}
