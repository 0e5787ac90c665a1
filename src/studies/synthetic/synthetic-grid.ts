import { checkCase } from "../../core/case/check-case";
import { checkerOf } from "../../core/input/checker";
import { limits } from "../../core/case/limits";
import { shown } from "../../core/input/problems";
import { randomStream } from "../../core/basics/random";
import type { Case } from "../../core/case/types";
import { fleetAt } from "./fleet";
import { mesh } from "./mesh";
import { loadsAt, plantsAt } from "./profiles";
import { ratedLines } from "./ratings";
import { fitPlants, fitRamps, totalAt } from "./safe-plan";

export interface SyntheticGridOptions {
  buses: number;
  /** Default: one for every three buses, and at least 3. */
  units?: number;
  /** Wind and solar plants. Default: one for every five buses, and at least 2. */
  plants?: number;
  /** Default: 24. */
  periods?: number;
  /** Default: 1. */
  seed?: number;
  /** The part of the lines rated too low for the merit order under N-1, as far as there are such. Default: 0.03. */
  congestion?: number;
}

/**
 * A plausible, congested grid, the same for the same options. By construction it has an N-1 secure affine plan for
 * errors of 10 % in wind and solar and 5 % in demand.
 */
export function syntheticGrid(options: SyntheticGridOptions): Case {
  const { buses: size, units, plants, periods, seed, congestion } = settled(options);
  // Each part has its own stream, so that asking for more units, say, leaves the lines where they are.
  const [forLines, forLoads, forUnits, forPlants, forRatings] = [1, 2, 3, 4, 5].map((part) => randomStream(seed, part));
  const buses = Array.from({ length: size }, (_, index) => String(index + 1));
  const loads = loadsAt(buses, periods, forLoads);
  const peak = Math.max(...Array.from({ length: periods }, (_, period) => totalAt(loads, period)));
  const generators = fleetAt(buses, units, 1.25 * peak, forUnits);
  const system: Case = {
    name: `synthetic-${size}-seed-${seed}`,
    periods,
    buses,
    referenceBus: generators[0].bus,
    lines: mesh(buses, forLines),
    generators,
    renewables: [],
    loads,
  };
  system.renewables = fitPlants(system, plantsAt(buses, loads, plants, periods, forPlants), 0.5 * peak);
  system.generators = fitRamps(system);
  system.lines = ratedLines(system, congestion, forRatings);
  return checkCase(system);
}

function settled(options: SyntheticGridOptions): Required<SyntheticGridOptions> {
  const checker = checkerOf("syntheticGrid", options, ["buses", "units", "plants", "periods", "seed", "congestion"]);
  const whole = (name: keyof SyntheticGridOptions, least: number, most: number, fallback?: number): number => {
    const value = options[name] ?? fallback;
    if (value !== undefined && Number.isInteger(value) && value >= least && value <= most) return value;
    checker.fail(`syntheticGrid, ${name}`, `must be a whole number from ${least} to ${most}, not ${shown(value)}.`);
    return least;
  };
  const buses = whole("buses", 2, 5000);
  const units = whole("units", 1, 10 * buses, Math.max(3, Math.round(buses / 3)));
  const plants = whole("plants", 0, 10 * buses, Math.max(2, Math.round(buses / 5)));
  const periods = whole(
    "periods",
    1,
    Math.min(limits.periods, Math.floor(limits.forecastValues / (buses + plants))),
    24,
  );
  const seed = whole("seed", 0, 2 ** 32 - 1, 1);
  const congestion = options.congestion ?? 0.03;
  if (typeof congestion !== "number" || !(congestion >= 0 && congestion <= 1)) {
    checker.fail("syntheticGrid, congestion", `must be from 0 to 1, such as 0.03 for 3 %, not ${shown(congestion)}.`);
  }
  checker.finish();
  return { buses, units, plants, periods, seed, congestion };
}
