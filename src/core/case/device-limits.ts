import { total } from "../basics/lists";
import { type BuiltDevice, inPeriod } from "./devices";
import { hoursOf } from "./time";
import type { ByPeriod, Case, DeviceStock } from "./types";

/** Σ weight · (a decision or stock, `lag` periods back) stays at or below (1), or at or above (−1), a limit. */
export interface DeviceLimit {
  /** As in the device's data: `turbine.max`, `water.final` or `ramp.atLeast`. */
  name: string;
  part: "decision" | "stock" | "final" | "row";
  /** From 0. */
  period: number;
  terms: { of: string; weight: number; lag: number }[];
  direction: 1 | -1;
  limit: number;
  /** Whether the device would break it by doing nothing. Only such a limit can make a problem infeasible. */
  isViolatedWhenIdle: boolean;
}

/** Every bound, final level and row of a device, in one form. */
export function deviceLimits(
  { decisions, stocks = {}, rows = [], fieldNames }: BuiltDevice,
  system: Case,
): DeviceLimit[] {
  const idle = new Map(Object.entries(stocks).map(([name, stock]) => [name, idleLevels(stock, system)]));
  const limits: DeviceLimit[] = [];
  for (let period = 0; period < system.periods; period++) {
    type Sides = Record<string, [1 | -1, ByPeriod | undefined]>;
    const add = (name: string, part: DeviceLimit["part"], terms: DeviceLimit["terms"], sides: Sides): void => {
      if (terms.some(({ lag }) => lag > period)) return;
      const whenIdle = total(terms.map(({ of, weight, lag }) => weight * (idle.get(of)?.[period - lag] ?? 0)));
      for (const [side, [direction, given]] of Object.entries(sides)) {
        if (given === undefined) continue;
        const limit = inPeriod(given, period, 0);
        const isViolatedWhenIdle = direction * (whenIdle - limit) > 1e-9;
        const path = `${name}.${side}`;
        limits.push({ name: fieldNames?.[path] ?? path, part, period, terms, direction, limit, isViolatedWhenIdle });
      }
    };
    const alone = (of: string): DeviceLimit["terms"] => [{ of, weight: 1, lag: 0 }];
    for (const [name, { min = 0, max }] of Object.entries(decisions))
      add(name, "decision", alone(name), { min: [-1, min], max: [1, max] });
    for (const [name, { min = 0, max, final = -Infinity }] of Object.entries(stocks)) {
      add(name, "stock", alone(name), { min: [-1, min], max: [1, max] });
      if (period === system.periods - 1 && final > inPeriod(min, period, 0))
        add(name, "final", alone(name), { final: [-1, final] });
    }
    for (const { name, terms, atLeast, atMost } of rows) {
      const lagged = terms.map(({ of, weight, lag = 0 }) => ({ of, weight, lag }));
      add(name, "row", lagged, { atLeast: [-1, atLeast], atMost: [1, atMost] });
    }
  }
  return limits;
}

function idleLevels({ initial, inflow, retention = 1 }: DeviceStock, system: Case): number[] {
  const hours = hoursOf(system);
  let level = initial;
  return Array.from(
    { length: system.periods },
    (_, t) => (level = retention ** hours * level + hours * inPeriod(inflow, t, 0)),
  );
}
