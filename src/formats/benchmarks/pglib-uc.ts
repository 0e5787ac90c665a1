import type { Case, CaseInput } from "../../core/case/types";
import { Reading } from "../reading";
import { isNear } from "../unit-costs";
import { Entry } from "./entry";
import { addPlant } from "./plants";
import { initialOutput, precedesStops, reserveBeforeStop, runningCosts, setPeriods, startCosts } from "./thermal";

const bus = "system";

/** The file's words for ours. */
const keys = {
  generators: "thermal_generators",
  reserve: "reserves",
  pMin: "power_output_minimum",
  pMax: "power_output_maximum",
  rampUp: "ramp_up_limit",
  rampDown: "ramp_down_limit",
  startupLimit: "ramp_startup_limit",
  shutdownLimit: "ramp_shutdown_limit",
  minUp: "time_up_minimum",
  minDown: "time_down_minimum",
  initialPower: "power_output_t0",
  forced: "must_run",
  startupCost: "startup",
  startupSteps: "startup",
  costSteps: "piecewise_production",
};

/** A case of the IEEE PES unit commitment benchmarks, with the meaning that their reference model gives it. */
export function readPglibUc(content: Record<string, unknown>, path: string, name: string): Case {
  const file = new Entry(new Reading(path, "pglib-uc's reference model"), content);
  setPeriods(file, "time_periods", file.number("time_periods"));
  const demand = file.everyPeriod(file.series("demand"));
  const up = file.everyPeriod(file.series(keys.reserve, 0));
  for (const unit of file.section(keys.generators).rows()) unit.add("generators", unitOf(unit, up));
  for (const plant of file.section("renewable_generators").rows()) {
    plant.ignore("name");
    addPlant(plant, { bus, least: plant.series(keys.pMin), most: plant.series(keys.pMax) }, keys.pMin);
  }
  file.add("loads", { id: "load", bus, forecast: demand });
  return file.toCase({ reserve: up.some((amount) => amount !== 0) ? { up } : undefined }, name, keys);
}

function unitOf(unit: Entry, reserve: number[]): CaseInput["generators"][number] {
  unit.ignore("name", "time_up_t0", "time_down_t0");
  const [pMin, pMax] = [unit.number(keys.pMin), unit.number(keys.pMax)];
  const [rampUp, rampDown] = [unit.number(keys.rampUp), unit.number(keys.rampDown)];
  const points = unit.items(keys.costSteps).map((point) => ({ power: point.number("mw"), cost: point.number("cost") }));
  const ends = [points[0]?.power, points[points.length - 1]?.power];
  if (pMin <= pMax && ends.every(Number.isFinite) && !(isNear(pMin, ends[0]) && isNear(pMax, ends[1]))) {
    unit.refuse(keys.costSteps, `runs from ${ends[0]} to ${ends[1]} MW, but the unit from ${pMin} to ${pMax} MW.`);
  }
  const starts = unit.items("startup").map((start) => ({ after: start.number("lag"), cost: start.number("cost") }));
  const on = unit.flag("unit_on_t0");
  if (on === null) unit.refuse("unit_on_t0", "is missing.");
  const hoursKey = on ? "time_up_t0" : "time_down_t0";
  const hours = unit.number(hoursKey);
  if (hours <= 0 && !unit.faulty) {
    unit.refuse(hoursKey, `is ${hours}, but unit_on_t0 says that the unit has been ${on ? "on" : "off"}.`);
  }
  const [mustRun, stopLimit] = [unit.flag(keys.forced), unit.number(keys.shutdownLimit)];
  // There the ramp down bounds the output alone, and the stop limit the output with its reserve.
  if (!mustRun && precedesStops(reserve) && pMin + rampDown < Math.min(stopLimit, pMax))
    unit.note(reserveBeforeStop, "approximated");
  return {
    id: unit.name,
    bus,
    pMin,
    pMax,
    ...runningCosts(unit, keys.costSteps, points),
    ...startCosts(unit, "startup", starts),
    rampUp,
    rampDown,
    // These ramps act on the power above the minimum, across a start or a stop too.
    startupLimit: Math.min(unit.number(keys.startupLimit), pMin + Math.max(0, rampUp)),
    shutdownLimit: Math.min(stopLimit, pMin + Math.max(0, rampDown)),
    minUp: unit.number(keys.minUp),
    minDown: unit.number(keys.minDown),
    initialHours: on ? hours : -hours,
    initialPower: initialOutput(unit, unit.number(keys.initialPower), on === true, { pMin, pMax }),
    forced: mustRun ? 1 : undefined,
  };
}
