import type { Problem } from "../core/problem/problem";
import type { Settings } from "./settings";

/** Whether so many units and plants inject that the rows of the lines are worth shortening. */
export function isWide({ problem: { system }, settings }: { problem: Problem; settings: Settings }): boolean {
  return system.generators.length + system.renewables.length >= settings.wideInjections;
}
