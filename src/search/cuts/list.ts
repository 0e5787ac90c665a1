import type { Model } from "../model";
import type { LineListener } from "../on-demand/lines";
import { bottlenecks } from "./bottlenecks";
import { capacity } from "./capacity";
import type { Cut } from "./cut";
import { likeUnits } from "./like-units";
import { lineSupport } from "./line-support";
import { patterns } from "./patterns";
import { trajectories } from "./trajectories";

/** Those for `branching` are written only if the solver's own branch and cut is needed. */
export const CUTS: Record<"relaxation" | "branching", Cut[]> = {
  relaxation: [capacity, trajectories, patterns, bottlenecks, lineSupport],
  branching: [likeUnits],
};

export function addCuts(model: Model): LineListener {
  const listeners = CUTS.relaxation.filter((cut) => cut.appliesTo(model)).map((cut) => cut.add(model));
  return (row, limit) => listeners.forEach((listener) => listener?.(row, limit));
}

/** Says whether there were any. */
export function addBranchingCuts(model: Model): boolean {
  const cuts = CUTS.branching.filter((cut) => cut.appliesTo(model));
  for (const cut of cuts) cut.add(model);
  return cuts.length > 0;
}
