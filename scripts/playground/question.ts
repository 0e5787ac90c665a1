import { devicesOf } from "../../src/core/case/devices";
import type { Case, CaseInput } from "../../src/core/case/types";
import { sourcesOf } from "../../src/core/problem/sources";
import type { Errors, ProblemOptions } from "../../src/core/problem/types";
import type { Settings } from "./settings";

/** Seconds. */
export const TIME_LIMIT = 60;

/** That of the notebook on storage. */
export const BATTERY = {
  maxEnergy: 80,
  initialEnergy: 40,
  maxCharge: 20,
  maxDischarge: 20,
  chargeEfficiency: 0.95,
  dischargeEfficiency: 0.95,
};

export const hasRule = ({ rule }: Settings): boolean => rule === "static" || rule === "affine";

export const hasFlows = ({ lines, links = [] }: Case): boolean => lines.length + links.length > 0;

export function batteryOf(system: Case, bus: string): NonNullable<CaseInput["storage"]>[number] {
  const { generators, renewables, loads, lines } = system;
  const taken = new Set([...generators, ...renewables, ...loads, ...lines, ...devicesOf(system)].map(({ id }) => id));
  let id = "Battery";
  for (let count = 2; taken.has(id); count++) id = `Battery ${count}`;
  return { id, bus, ...BATTERY };
}

export function systemOf(system: Case, { battery }: Settings): CaseInput {
  if (battery === undefined) return system;
  return { ...system, storage: [...(system.storage ?? []), batteryOf(system, battery)] };
}

/** The options of `solve`, without its defaults and without the settings that the rule has no use for. */
export function optionsOf(settings: Settings): ProblemOptions {
  const { theta, budget, rule, memory, objective, security, out, cover } = settings;
  return {
    ...(rule !== "deterministic" && { uncertainty: { theta, budget } }),
    rule: rule === "affine" ? { model: rule, memory } : rule,
    ...(hasRule(settings) && objective === "forecast" && { objective }),
    ...(security !== "n-1" && { security }),
    ...(cover === "yes" && { outages: [out] }),
    timeLimit: TIME_LIMIT,
  };
}

/** What the reader has made of one period's forecasts. */
export interface WrongHour {
  errors: Errors;
  /** MW above the forecast. */
  netLoad: number;
  /** The largest `error` that stays in the set. */
  edge: number;
}

export function wrongHour(system: Case, settings: Settings): WrongHour {
  const { hour, source, error, theta, budget = Infinity } = settings;
  const uncertain = sourcesOf(system).filter(({ id, forecast }) => (source ?? id) === id && forecast[hour - 1] !== 0);
  let netLoad = 0;
  const errors = (error === 0 ? [] : uncertain).map(({ id, forecast, sign }) => {
    // Rounded, so that the code on the page can state it in full.
    const power = Number(((source === undefined ? sign : 1) * error * Math.abs(forecast[hour - 1])).toPrecision(12));
    netLoad += sign * power;
    return [id, forecast.map((_, t) => (t + 1 === hour ? power : 0))] as const;
  });
  const edge = hasRule(settings) ? theta * Math.min(1, budget / Math.max(1, uncertain.length)) : 0;
  return { errors: Object.fromEntries(errors), netLoad, edge };
}
