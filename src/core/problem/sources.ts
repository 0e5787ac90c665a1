import { islandsOf } from "../case/islands";
import type { Case, Renewable } from "../case/types";

/** A plant or a load: anything with a forecast, and so with an error. */
export interface Source {
  id: string;
  bus: string;
  /** A plant's kind, or `demand`. */
  kind: string;
  forecast: number[];
  /** What the rule sees of it: a plant's id, or for a load the total of its island's. */
  signal: string;
  /** What a MW more of it adds to net load: 1 for a load, −1 for a plant. */
  sign: 1 | -1;
  plant?: Renewable;
  sheddingCost?: number;
}

/** Plants first, in the case's order, then loads. */
export function sourcesOf(system: Case): Source[] {
  const signals = demandSignals(system);
  return [
    ...system.renewables.map((plant): Source => ({ ...plant, signal: plant.id, sign: -1, plant })),
    ...system.loads.map((load): Source => ({ ...load, kind: "demand", signal: signals.get(load.bus)!, sign: 1 })),
  ];
}

/** By bus: `demand` on the island of the reference bus, and `demand:<first bus>` on the others. */
function demandSignals(system: Case): Map<string, string> {
  const taken = new Set(system.renewables.map(({ id }) => id));
  return new Map(
    islandsOf(system).flatMap((buses) => {
      let signal = buses.includes(system.referenceBus) ? "demand" : `demand:${buses[0]}`;
      while (taken.has(signal)) signal += "'";
      taken.add(signal);
      return buses.map((bus) => [bus, signal] as const);
    }),
  );
}

/** All that a rule may react to. */
export function signalsOf(system: Case): string[] {
  return [...new Set(["demand", ...sourcesOf(system).map(({ signal }) => signal)])];
}

/** A power that is too small to matter beside these sources: 1 kW, or less where their forecasts are below 10 MW. */
export function negligiblePower(sources: Source[]): number {
  const largest = sources.reduce((most, { forecast }) => Math.max(most, ...forecast.map(Math.abs)), 0);
  return Math.min(1e-3, 1e-4 * largest) || 1e-3;
}
