import { hoursOf } from "../case/time";
import type { Case } from "../case/types";
import { caseWarnings } from "../case/warnings";
import { suggestion } from "../input/input-error";
import type { Problem } from "./problem";
import { sourcesOf } from "./sources";
import type { Uncertainty } from "./types";

/** What is allowed, yet may not be what the user meant. */
export function warningsOf(problem: Problem): string[] {
  const { system, options, skippedOutages } = problem;
  const warnings = [
    ...caseWarnings(system),
    ...kindWarnings(system, options.uncertainty),
    ...islandWarnings(problem),
    ...sumWarnings(problem),
  ];
  if (skippedOutages.length > 0) {
    const names = skippedOutages.slice(0, 10).map((ids) => ids.join("+"));
    const more = skippedOutages.length > 10 ? ` and ${skippedOutages.length - 10} more` : "";
    warnings.push(`Outages that would split the grid are left out: ${names.join(", ")}${more}.`);
  }
  if (options.rule.model === "deterministic" && options.uncertainty) {
    warnings.push("The deterministic model ignores the uncertainty: this plan holds at the forecast only.");
  }
  return warnings;
}

/** A θ for a kind that no source has protects against nothing. */
export function kindWarnings(system: Case, { theta }: Uncertainty = {}): string[] {
  const kinds = [...new Set(sourcesOf(system).map(({ kind }) => kind))];
  return Object.keys(typeof theta === "object" ? theta : {})
    .filter((kind) => !kinds.includes(kind))
    .map((kind) => `θ names "${kind}", but nothing is of that kind, so it adds no error. ${suggestion(kind, kinds)}`);
}

/** An island that nothing reaches is often a typing mistake. */
function islandWarnings({ network, devices }: Problem): string[] {
  const reached = new Set<number>();
  for (const { decisions } of devices) {
    const buses = Object.values(decisions).flatMap(({ injects = {} }) => Object.keys(injects));
    const islands = new Set(buses.map((bus) => network.island(bus)));
    if (islands.size > 1) islands.forEach((island) => reached.add(island));
  }
  const alone = network.islands.filter((_, island) => !reached.has(island)).map(({ buses }) => buses);
  // With no links at all, the largest island is the grid itself.
  if (reached.size === 0) alone.sort((one, other) => other.length - one.length).shift();
  return alone.slice(0, 10).map((buses) => {
    const names = buses.slice(0, 5).join(", ") + (buses.length > 5 ? ` and ${buses.length - 5} more` : "");
    return `No line or link reaches the island of ${names}, so it balances by itself. Is a bus misspelt?`;
  });
}

function sumWarnings({ system, options }: Problem): string[] {
  const hours = hoursOf(system);
  return options.constraints
    .filter(({ terms, eachPeriod }) => hours !== 1 && !eachPeriod && terms.some((term) => term.output))
    .map(
      ({ name }) =>
        `Constraint "${name}" sums MW over periods of ${+hours.toFixed(4)} h, which is not MWh. ` +
        `For MWh, write its terms as { id, of: "output", weight }.`,
    );
}
