import type { Generator } from "../../core/case/types";
import { total } from "../../core/basics/lists";
import { between, pick, type Random, rounded } from "./draws";

// Minimum output and hourly ramp are parts of pMax; costs to run and to start are per MW of pMax.
const base = { fuel: "coal", size: 2, minimum: 0.35, ramp: 0.3, cost: [12, 24], running: 2, start: 60, hours: 8 };
const mid = { fuel: "gas", size: 1.1, minimum: 0.28, ramp: 0.55, cost: [26, 42], running: 2.5, start: 30, hours: 4 };
const peak = { fuel: "oil", size: 0.5, minimum: 0.18, ramp: 1, cost: [55, 110], running: 4, start: 10, hours: 1 };
const order = [base, mid, peak, mid, peak, base, mid, peak];

/** Base, mid-merit and peaking units that add up to `capacity`. Peakers begin off. All are free to switch. */
export function fleetAt(buses: string[], count: number, capacity: number, random: Random): Generator[] {
  const types = Array.from({ length: count }, (_, index) => order[index % order.length]);
  const sizes = types.map(({ size }) => size * between(random, 0.6, 1.4));
  const scale = capacity / total(sizes);
  return types.map((type, index) => {
    const size = scale * sizes[index];
    // Rounding a tiny unit to whole MW would inflate the fleet's minimum beyond the lowest load.
    const pMax = size < 10 ? rounded(size, 3) : Math.ceil(size);
    const pMin = rounded(pMax * type.minimum * between(random, 0.85, 1), size < 10 ? 3 : 1);
    const ramp = Math.min(pMax, Math.ceil(pMax * type.ramp * between(random, 1, 1.3)));
    const [minUp, minDown] = [1.5, 1.2].map((spread) => Math.round(type.hours * between(random, 0.7, spread)));
    return {
      id: `G${index + 1}`,
      bus: pick(random, buses),
      pMin,
      pMax,
      variableCost: rounded(between(random, type.cost[0], type.cost[1])),
      fixedCost: rounded(pMax * type.running * between(random, 0.7, 1.3)),
      startupCost: rounded(pMax * type.start * between(random, 0.7, 1.3)),
      shutdownCost: 0,
      rampUp: ramp,
      rampDown: ramp,
      startupLimit: Math.max(pMin, ramp),
      shutdownLimit: Math.max(pMin, ramp),
      minUp,
      minDown,
      initialHours: type === peak ? -minDown : minUp,
      regulating: true,
      fuel: type.fuel,
    };
  });
}
