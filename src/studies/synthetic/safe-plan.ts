import type { Case, Generator, Renewable } from "../../core/case/types";
import { total } from "../../core/basics/lists";
import { rounded } from "./draws";

/**
 * A synthetic grid is built around one plan that is known to be robust: every unit is on, nothing is curtailed, and
 * units share the net load above their minimums in proportion to their ranges. It is safe for errors up to these.
 */
export const safeError = { plants: 0.1, loads: 0.05 };

export function totalAt(sources: { forecast: number[] }[], period: number): number {
  return total(sources.map(({ forecast }) => forecast[period]));
}

export function netLoad({ loads, renewables }: Case, period: number): number {
  return totalAt(loads, period) - totalAt(renewables, period);
}

/** Each unit's part of any change in net load. */
export function sharesOf(units: Generator[]): number[] {
  const range = total(units.map(({ pMin, pMax }) => pMax - pMin));
  return units.map(({ pMin, pMax }) => (pMax - pMin) / range);
}

export function safeDispatch(system: Case, period: number): number[] {
  const aboveMinimum = netLoad(system, period) - total(system.generators.map(({ pMin }) => pMin));
  return sharesOf(system.generators).map((share, unit) => system.generators[unit].pMin + share * aboveMinimum);
}

/** Scales the plants to `capacity` in all, or less where the units could not make room for them. */
export function fitPlants(system: Case, plants: (Renewable & { capacity: number })[], capacity: number): Renewable[] {
  const minimum = total(system.generators.map(({ pMin }) => pMin));
  let scale = capacity / total(plants.map((plant) => plant.capacity));
  for (let period = 0; period < system.periods; period++) {
    const room = (1 - safeError.loads) * totalAt(system.loads, period) - minimum;
    scale = Math.min(scale, (0.98 * room) / ((1 + safeError.plants) * totalAt(plants, period)));
  }
  return plants.map((plant) => ({
    ...plant,
    capacity: rounded(scale * plant.capacity),
    forecast: plant.forecast.map((power) => Math.floor(100 * scale * power) / 100),
  }));
}

/** Raises any ramp that is too slow for the plan when the error reverses between two periods. */
export function fitRamps(system: Case): Generator[] {
  const error = (period: number): number =>
    safeError.loads * totalAt(system.loads, period) + safeError.plants * totalAt(system.renewables, period);
  let swing = 0;
  for (let period = 1; period < system.periods; period++) {
    const step = Math.abs(netLoad(system, period) - netLoad(system, period - 1));
    swing = Math.max(swing, step + error(period) + error(period - 1));
  }
  const shares = sharesOf(system.generators);
  return system.generators.map((unit, index) => {
    const ramp = Math.max(unit.rampUp ?? 0, Math.ceil(shares[index] * swing));
    return { ...unit, rampUp: ramp, rampDown: ramp };
  });
}
