import type { Device } from "../core/case/types";
import { compact } from "./by-period";
import type { TableRow } from "./reading";

/** What stands in for a capacity with no limit, in MW or MWh. */
export const unlimited = 1e7;

/**
 * A link as MATPOWER and PyPSA have it: one flow, whose loss and cost turn into gains when it is negative. Each list
 * has one value for all periods, or one for each.
 */
export interface OtherLink {
  id: string;
  from: string;
  /** The buses that it feeds, each with its share of the flow. */
  outputs: [bus: string, share: number][];
  min: number[];
  max: number[];
  cost: number[];
}

/** A link where that table can hold it, and else a device. */
export function linkOrDevice(link: OtherLink): TableRow {
  const { id, from, outputs } = link;
  const [[to, efficiency], ...others] = outputs;
  const [min, max, cost] = [link.min, link.max, link.cost].map(compact);
  if (typeof min === "number" && typeof max === "number" && typeof cost === "number") {
    const isOneWay = min === 0 && efficiency > 0 && efficiency <= 1 && cost >= 0;
    const isLossless = min < 0 && efficiency === 1 && cost === 0;
    if (others.length === 0 && from !== to && max > 0 && (isOneWay || isLossless)) {
      return [
        "links",
        { id, from, to, limit: max, reverseLimit: -min === max ? undefined : 0 - min, efficiency, cost },
      ];
    }
  }
  return ["devices", { ...linkDevice(link), answersTrips: true }];
}

export function linkDevice({ id, from, outputs, min, max, cost }: OtherLink): Device {
  const injects = new Map([[from, -1]]);
  for (const [bus, share] of outputs) injects.set(bus, (injects.get(bus) ?? 0) + share);
  const flow = { min: compact(min), max: compact(max), cost: compact(cost), injects: Object.fromEntries(injects) };
  return { id, decisions: { flow } };
}
