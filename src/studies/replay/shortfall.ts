// Which limits of a device a replay may miss, by how much, and at what price.
import { total } from "../../core/basics/lists";
import { type DeviceLimit, deviceLimits } from "../../core/case/device-limits";
import { devicesOf } from "../../core/case/devices";
import { hoursOf } from "../../core/case/time";
import type { Case, Device } from "../../core/case/types";
import type { Formulation } from "../../core/model/formulation";
import type { Operation } from "../../core/plan/operation";
import type { RowLabel } from "../../core/model/label";
import type { ReplayPrices } from "./types";

/** How many times the dearest relief a last resort costs in the program, so that every relief comes before it. */
const LAST_RESORT = 100;

/** Whether the limit is on decisions alone. A miss is then a rate, which counts for the length of its period. */
function isOnRates({ terms }: DeviceLimit, { stocks = {} }: Device): boolean {
  return terms.every(({ of }) => !Object.hasOwn(stocks, of));
}

/** A final level or a duty to run is missed by doing less, which gains no energy, so it competes at its price. */
function isSoft(limit: DeviceLimit, device: Device): boolean {
  return limit.part === "final" || (limit.isViolatedWhenIdle && isOnRates(limit, device));
}

/** What the program pays for a unit by which it misses a limit. */
export function missPrice(system: Case, prices: Required<ReplayPrices>, costUnit: number): (label: RowLabel) => number {
  const devices = new Map(devicesOf(system).map((device) => [device.id, device]));
  const dearest = Math.max(1, ...Object.values(prices), ...system.loads.map(({ sheddingCost = 0 }) => sheddingCost));
  return ({ element, deviceLimit }) => {
    const [limit, device] = [deviceLimit!, devices.get(element!)!];
    const price = isSoft(limit, device) ? prices.shortfall : LAST_RESORT * dearest;
    return (price * (isOnRates(limit, device) ? hoursOf(system) : 1)) / costUnit;
  };
}

/**
 * At first only soft limits can be missed. Given the day as it would go if the devices stood still from now on, any limit
 * can, but by no more than on that day. So there is always a dispatch, and never one that overdraws a stock by choice.
 */
export function allowMisses({ problem, robust }: Formulation, still?: Operation): void {
  const devices = new Map(problem.devices.map((device) => [device.id, device]));
  for (const { label, slack } of robust.requirements) {
    if (!slack) continue;
    const limit = label.deviceLimit!;
    const soft = limit.part === "final" ? Infinity : Math.abs(limit.limit);
    robust.program.columnOf(slack).upper = Math.max(
      isSoft(limit, devices.get(label.element!)!) ? soft : 0,
      still ? missOf(still, label.element!, limit) : 0,
    );
  }
}

/** By how much a day misses its devices' limits, in each period. */
export function shortfallsOf(operation: Operation): number[] {
  const { system, devices } = operation.problem;
  const shortfalls: number[] = Array(system.periods).fill(0);
  for (const device of devices) {
    for (const limit of deviceLimits(device, system)) {
      const miss = missOf(operation, device.id, limit);
      if (miss > 1e-5) shortfalls[limit.period] += miss * (isOnRates(limit, device) ? hoursOf(system) : 1);
    }
  }
  return shortfalls;
}

function missOf(operation: Operation, id: string, { terms, period, direction, limit }: DeviceLimit): number {
  const value = total(terms.map(({ of, weight, lag }) => weight * operation.of(id, of)![period - lag].base));
  return direction * (value - limit);
}
