import { switchFault } from "./forced";
import { hoursOf } from "./time";
import type { Case } from "./types";

/** The opening of a note that changes no result. Notes are plain text in a case, so their rank is part of the text. */
export const forInformation = "For information: ";

/** Moves the notes that change no result to the end, and keeps the order otherwise. */
export function byImportance(warnings: string[]): string[] {
  const rank = (warning: string): number => Number(warning.startsWith(forInformation));
  return [...warnings].sort((one, other) => rank(one) - rank(other));
}

/** What is allowed in a case but probably not meant, after the notes of its importer. */
export function caseWarnings(system: Case): string[] {
  const warnings = [...(system.notes ?? [])];
  const minutes = 60 * hoursOf(system);
  const meant = [1, 2, 4, 5, 10, 20, 40].find((each) => each !== minutes && Math.abs(minutes / each - 1) < 0.05);
  if (meant) {
    warnings.push(
      `A periodHours of ${hoursOf(system)} is ${+minutes.toFixed(3)} minutes. For ${meant} minutes, write ${meant}/60.`,
    );
  }
  for (const unit of system.generators) {
    for (const action of ["start", "stop"] as const) {
      const fault = switchFault(unit, action);
      if (fault) warnings.push(`Unit ${unit.id} ${fault}`);
    }
  }
  return byImportance(warnings);
}
