import { type Band, bands } from "../../core/plan/bands";
import type { LinesOut } from "../../core/plan/scenario";
import type { Plan } from "../../core/plan/types";
import { seriesIn } from "./devices";
import { grouped } from "./style";

/** A line or a link in one period. */
export interface Flow extends Band {
  /** Its own, forward and in reverse, if it has any. */
  ratings?: [number, number];
  /** The limit in force, where the plan pays to overload it. */
  raisedTo: number | null;
}

/** The band of each line's flow, and then of each link's. */
export function flowsOf(plan: Plan, outage?: LinesOut): Map<string, Flow[]> {
  const all = bands(plan, { outage });
  const raised = new Map(Object.entries(plan.overload ?? {}));
  const ofLines = all.lines.map(({ line: id, limit, ...band }): Flow & { id: string } => {
    const overload = raised.get(id)?.[band.period - 1] ?? 0;
    const ratings: Flow["ratings"] = limit === null ? undefined : [limit - overload, limit - overload];
    return { id, ...band, ratings, raisedTo: overload > 1e-6 ? limit : null };
  });
  const ofLinks = (plan.case.links ?? []).flatMap(({ id, limit, reverseLimit = limit }) =>
    seriesIn(all.devices, id, "flow").map((band): Flow & { id: string } => ({
      id,
      ...band,
      ratings: [limit, reverseLimit],
      raisedTo: null,
    })),
  );
  return grouped([...ofLines, ...ofLinks], ({ id }) => id);
}

/** The largest share of a rating that any errors take in any period. Lines with no rating rank last, by their flow. */
export function loadingOf(flows: Flow[]): number {
  const share = (power: number, rating: number): number => (rating > 0 ? power / rating : 0);
  return Math.max(
    ...flows.map(({ low, high, ratings: [forward, reverse] = [1e9, 1e9] }) =>
      Math.max(share(high, forward), share(-low, reverse)),
    ),
  );
}
