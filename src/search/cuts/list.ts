import type { AggregatedDay } from "../model";
import type { LineListener } from "../row-generation/lines";
import { enabled } from "../settings";
import { bottlenecks } from "./bottlenecks";
import { capacity } from "./capacity";
import type { Cut } from "./cut";
import { identicalUnits } from "./identical-units";
import { lineSupport } from "./line-support";
import { patterns } from "./patterns";
import { trajectories } from "./trajectories";

/** Those for `branching` add auxiliary integer variables, and are written only if HiGHS's branch and cut is needed. */
export const CUTS: Record<"relaxation" | "branching", Cut[]> = {
  relaxation: [capacity, trajectories, patterns, bottlenecks, lineSupport],
  branching: [identicalUnits],
};

export function addCuts(model: AggregatedDay): LineListener {
  const listeners = applicable(CUTS.relaxation, model).map((cut) => cut.add(model));
  return (row, limit) => listeners.forEach((listener) => listener?.(row, limit));
}

/** Returns whether any cut applied. */
export function addBranchingCuts(model: AggregatedDay): boolean {
  const cuts = applicable(CUTS.branching, model);
  for (const cut of cuts) cut.add(model);
  return cuts.length > 0;
}

function applicable(cuts: Cut[], model: AggregatedDay): Cut[] {
  return enabled(cuts, model.settings).filter((cut) => cut.appliesTo(model));
}
