import { steady } from "../by-period";
import { linkDevice, linkOrDevice, type OtherLink } from "../links";
import { commitmentAttributes } from "./attributes";
import type { Component } from "./component";
import type { Conversion } from "./conversion";
import { canBind, rampsOf, withRamps } from "./ramps";
import { rangeOf, withSetPoints, withZero } from "./ranges";

/** A link or a process, which is a link with a rate of its own at `bus0`. */
export function addLink(link: Component, conversion: Conversion): void {
  const size = conversion.capacity(link, "p_nom");
  const limits = rangeOf(link, "p", size);
  const isCommittable = link.flag("committable");
  const range = withSetPoints(link, "p_set", isCommittable ? withZero(limits) : limits);
  const [from, outputs] = [conversion.bus(link, "bus0"), outputsOf(link, conversion)];
  const other = { id: link.name, from, outputs, min: range[0], max: range[1], cost: link.series("marginal_cost") };
  // A start may pass a ramp, so the ramps go with the commitment.
  const ramps = isCommittable ? undefined : rampsOf(link, size, limits);
  if (isCommittable) {
    link.note('"committable" was left out, with its minimum, costs, times and ramps, so these run freely from 0');
    link.ignore(...commitmentAttributes, "ramp_limit_up", "ramp_limit_down", "p_init");
  } else link.ignoreWithoutCommitment();

  const loses = outputs.reduce((sum, [, share]) => sum + share, 0) < 1;
  if (loses && Math.min(...range[0]) < 0)
    link.note("As in PyPSA, a negative flow turns the loss of these into a gain, which creates energy", "caution");
  if (ramps && canBind(ramps, range)) {
    link.note("Ramp limits made these devices, which do not answer the loss of a unit", "caution");
    return conversion.add(link, "devices", withRamps(link, linkDevice(other), ramps, range));
  }
  const read = linkOrDevice(other);
  if (read[0] === "devices")
    link.note("Limits, losses, costs or outputs that no link can hold made these devices", "information");
  conversion.add(link, ...read);
}

function outputsOf(link: Component, conversion: Conversion): OtherLink["outputs"] {
  const isProcess = link.kind === "processes";
  const shareAt = (port: string): number => {
    const attribute = isProcess ? `rate${port}` : port === "1" ? "efficiency" : `efficiency${port}`;
    return steady(link, attribute, "mean", link.series(attribute));
  };
  const further = link.attributes.flatMap((name) => /^bus([2-9]|\d\d+)$/.exec(name)?.[1] ?? []);
  const [used, unused] = [true, false].map((isUsed) => further.filter((port) => link.has(`bus${port}`) === isUsed));
  link.ignore(...unused.flatMap((port) => ["efficiency", "rate", "delay"].map((name) => name + port)));
  const outputs = ["1", ...used].map((port): [string, number] => [conversion.bus(link, `bus${port}`), shareAt(port)]);
  // A link takes 1 from its first bus, so a process gives back the difference.
  const returned = isProcess ? shareAt("0") + 1 : 0;
  return returned === 0 ? outputs : [...outputs, [conversion.bus(link, "bus0"), returned]];
}
