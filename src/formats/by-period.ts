import { total } from "../core/basics/lists";
import type { ByPeriod } from "../core/case/types";
import { shown } from "../core/input/problems";
import type { Subject } from "./notes";

export function varies(series: unknown[]): boolean {
  return series.some((value) => value !== series[0]);
}

/** One number for a series that never changes. */
export function compact(series: number[]): ByPeriod {
  return varies(series) ? series : series[0];
}

const standIns = {
  mean: (series: number[]): number => total(series) / series.length,
  lowest: (series: number[]): number => Math.min(...series),
  highest: (series: number[]): number => Math.max(...series),
};

/** One number where the file may have a series. Limits take their tightest value, so a plan keeps to the file. */
export function steady(origin: Subject, key: string, by: keyof typeof standIns, series: number[]): number {
  if (!varies(series)) return series[0];
  origin.note(`${shown(key)} cannot vary over time here, so its ${by} value holds throughout`);
  return standIns[by](series);
}

/** A unit's highest output, and the share of it that each period has where that varies. */
export function availabilityOf(most: number[]): { pMax: number; availability?: number[] } {
  const pMax = Math.max(...most);
  return { pMax, availability: varies(most) ? most.map((power) => power / pMax) : undefined };
}

/** A unit's first price, and what each period adds to it where that varies. */
export function asExtraCost(prices: number[]): { variableCost: number; extraCost?: number[] } {
  return { variableCost: prices[0], extraCost: varies(prices) ? prices.map((price) => price - prices[0]) : undefined };
}
