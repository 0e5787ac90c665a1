import type { Device } from "../../core/case/types";
import { compact } from "../by-period";
import type { Component } from "./component";
import { type Range, scaled } from "./ranges";

/** The MW by which the output may rise and fall into each snapshot. Infinity is no limit. */
export interface Ramps {
  up: number[];
  down: number[];
  /** The output before the first snapshot, or NaN. */
  initial: number;
}

export const rampAttributes = {
  up: { running: "ramp_limit_up", switching: "ramp_limit_start_up" },
  down: { running: "ramp_limit_down", switching: "ramp_limit_shut_down" },
};

/** PyPSA's ramps are shares of the size for each snapshot. */
export function rampsOf(component: Component, size: number, [lower, upper]: Range): Ramps {
  const { fullRamps, clearInitialStatus } = component.version.has;
  const span = Math.max(0, ...upper) - Math.min(0, ...lower);
  const [up, down] = Object.values(rampAttributes).map(({ running, switching }) => {
    // A start or stop limit implies a ramp of 1, which can bind only on a range wider than the size.
    const implied = fullRamps && component.has(switching) && span > size ? 1 : Infinity;
    const shares = component.series(running).map((share) => (Number.isNaN(share) ? implied : share));
    return scaled(shares, size).map((ramp, t) => (shares[t] === Infinity ? Infinity : ramp));
  });
  let initial = component.counts("p_init", "fullRamps") ? component.number("p_init") : NaN;
  const isRamped = Object.values(rampAttributes).some((side) =>
    Object.values(side).some((each) => component.has(each)),
  );
  if (!component.flag("committable") && isRamped && fullRamps && !clearInitialStatus) {
    if (component.number("up_time_before") === 0) {
      component.note(
        "PyPSA ramps these from 0 into period 1, by up_time_before, though they are not committable. That was left out of",
      );
      initial = NaN;
    }
  }
  return { up, down, initial };
}

/** Whether any two outputs within the range are further apart than a ramp allows. */
export function canBind({ up, down, initial }: Ramps, [lower, upper]: Range): boolean {
  return lower.some((_, t) => {
    const [lowest, highest] = t === 0 ? [initial, initial] : [lower[t - 1], upper[t - 1]];
    return upper[t] - lowest > up[t] * (1 + 1e-9) || highest - lower[t] > down[t] * (1 + 1e-9);
  });
}

/** A device of one decision, with its ramps as rows. Rows begin in period 2, so its limits hold the first ramp. */
export function withRamps(component: Component, device: Device, ramps: Ramps, [lower, upper]: Range): Device {
  const [[name, decision]] = Object.entries(device.decisions);
  const { up, down, initial } = ramps;
  const first = Number.isNaN(initial) ? [lower[0], upper[0]] : [initial - down[0], initial + up[0]];
  if (first[0] > upper[0] + 1e-6 || first[1] < lower[0] - 1e-6)
    component.note("p_init was moved within reach of the limits");
  const [min, max] = [lower, upper].map((limits, side) =>
    compact(limits.with(0, Math.min(upper[0], Math.max(lower[0], first[side])))),
  );
  const span = Math.max(...upper) - Math.min(...lower);
  const [rise, fall] = [up, down].map((list) => list.map((ramp) => Math.min(ramp, span)));
  const terms = [
    { of: name, weight: 1 },
    { of: name, weight: -1, lag: 1 },
  ];
  const rows = [{ name: "ramp", terms, atLeast: compact(scaled(fall, -1)), atMost: compact(rise) }];
  return { id: device.id, decisions: { [name]: { ...decision, min, max } }, rows };
}
