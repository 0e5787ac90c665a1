import { switchFault } from "./forced";
import { hoursOf } from "./time";
import type { Case } from "./types";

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
  return warnings;
}
