import type { Generator } from "../../core/case/types";
import { asExtraCost, availabilityOf, compact, steady, varies } from "../by-period";
import type { Notes } from "../notes";
import { kindIn } from "../reading";
import { costsThrough, roundedUp, type RunningCosts } from "../unit-costs";
import type { Component } from "./component";
import { type Conversion, rangeOf, scaled } from "./conversion";

type Range = Pick<Generator, "pMin" | "pMax">;

const ramps = ["ramp_limit_up", "ramp_limit_down", "ramp_limit_start_up", "ramp_limit_shut_down"];
const chords = 20;

/** A plant, a unit, or a device where a unit's minimum would have to vary or its sign is not 1. */
export function addGenerator(generator: Component, conversion: Conversion): void {
  const [id, bus, size] = [generator.name, conversion.bus(generator), conversion.capacity(generator, "p_nom")];
  const [least, most] = rangeOf(generator, "p", size);
  const [costs, sign] = [generator.series("marginal_cost"), generator.number("sign")];
  const { reading } = conversion.network;
  const carrier = generator.text("carrier");
  const kind = kindIn(carrier || id) ?? "other";
  const followsWeather = kind === "wind" || kind === "solar";
  const isFree = !["committable", ...ramps].some((attribute) => generator.has(attribute));
  const hasOnePrice = !varies(costs) && !generator.has("marginal_cost_quadratic");
  const isPlant = generator.hasSeries("p_max_pu") && compact(least) === 0 && (followsWeather || hasOnePrice);
  if (isFree && isPlant && sign === 1) {
    const cost = steady(generator, "marginal_cost", "mean", costs);
    const plant = { id, bus, kind, forecast: most, curtailable: true, curtailmentCost: 0 - cost };
    conversion.add(generator, "renewables", { ...plant, capacity: Math.max(size, ...most) });
    reading.charge(generator, cost, most);
    if (!followsWeather) generator.note(`A series of p_max_pu made these plants, of the kind "${kind}"`);
  } else if (isFree && (sign !== 1 || varies(least) || Math.min(...most) < 0)) {
    const output = { min: compact(least), max: compact(most), cost: compact(costs), injects: { [bus]: sign } };
    conversion.add(generator, "devices", { id, decisions: { output } });
    generator.note("Limits or signs that no unit can hold made these devices, which have no forecast error");
  } else {
    if (sign !== 1) generator.refuse("sign", "must be 1 for a generator with ramps or commitment.");
    const top = Math.min(...most) < 0 ? { pMax: steady(generator, "p_max_pu", "lowest", most) } : availabilityOf(most);
    const range = { pMin: steady(generator, "p_min_pu", "highest", least), ...top };
    const { variableCost, extraCost } = asExtraCost(costs);
    const running = runningCosts(generator, range, variableCost, reading.notes);
    const status = generator.flag("committable") ? commitmentOf(generator, conversion) : { forced: 1, fixedCost: 0 };
    const fixedCost = running.fixedCost + status.fixedCost;
    const unit = { id, bus, ...range, ...running, extraCost, ...status, fixedCost };
    conversion.add(generator, "generators", { ...unit, ...rampsOf(generator, size, unit, conversion.hours) });
  }
}

function runningCosts(generator: Component, { pMin, pMax }: Range, linear: number, notes: Notes): RunningCosts {
  const square = steady(generator, "marginal_cost_quadratic", "mean", generator.series("marginal_cost_quadratic"));
  if (square < 0) generator.refuse("marginal_cost_quadratic", `${square} must not be negative.`);
  if (!(square > 0 && pMax > pMin)) return { fixedCost: square * pMin ** 2, variableCost: linear };
  const step = (pMax - pMin) / chords;
  const powers = Array.from({ length: chords + 1 }, (_, index) => pMin + index * step);
  const points = powers.map((power) => ({ power, cost: (linear + square * power) * power }));
  const error = `${generator.name} (by up to ${roundedUp((square * step ** 2) / 4, 3)} an hour)`;
  generator.note(`Quadratic costs became ${chords} chords, which lie above them`, "approximated", error);
  return costsThrough(points, generator.name, notes);
}

/** PyPSA counts times in snapshots. */
function commitmentOf(
  generator: Component,
  { hours, network }: Conversion,
): Partial<Generator> & { fixedCost: number } {
  const [up, down] = [generator.number("min_up_time"), generator.number("min_down_time")];
  const [upBefore, downBefore] = [generator.number("up_time_before"), generator.number("down_time_before")];
  // With both times before, it has been on, and still owes the rest of its time off.
  const owed = upBefore > 0 && downBefore > 0 ? down - downBefore : 0;
  if (owed > 0) generator.note("These begin on, by up_time_before, but must stop at once, by down_time_before");
  return {
    fixedCost: steady(generator, "stand_by_cost", "mean", generator.series("stand_by_cost")),
    startupCost: generator.number("start_up_cost"),
    shutdownCost: generator.number("shut_down_cost"),
    minUp: hours * Math.max(1, up),
    minDown: hours * Math.max(1, down),
    initialHours: hours * (upBefore > 0 ? upBefore : -(downBefore || Math.max(1, down))),
    forced: owed > 0 ? Array.from({ length: network.reading.periods }, (_, t) => (t < owed ? 0 : null)) : undefined,
  };
}

/** PyPSA's ramps are shares of the size for each snapshot. Of a ramp and its limit on a switch, one sets the other to 1. */
function rampsOf(
  generator: Component,
  size: number,
  unit: Range & Partial<Generator>,
  hours: number,
): Partial<Generator> {
  const { pMin, pMax, forced, initialHours = 1 } = unit;
  const [up, down] = [0, 1].map((side) => {
    const [running, switching] = [ramps[side], ramps[side + 2]];
    if (!generator.has(running) && !generator.has(switching)) return {};
    const orWhole = (share: number): number => (Number.isNaN(share) ? 1 : share);
    const ramp = steady(generator, running, "lowest", scaled(generator.series(running).map(orWhole), size));
    if (forced === 1) return { ramp: ramp / hours };
    const limit = size * orWhole(generator.number(switching));
    // Its one row for both also holds on the opposite switch, where it asks for this much output.
    if (limit - ramp > pMin + 1e-9 * size || pMin < 0) {
      const when = side === 0 ? "before a stop" : "in a start";
      generator.note(`PyPSA asks for an output of ${switching} less ${running} ${when}, which was left out of`);
    }
    return { ramp: ramp / hours, limit };
  });
  const given = initialHours > 0 ? generator.number("p_init") : NaN;
  const initialPower = Number.isNaN(given) ? undefined : Math.min(pMax, Math.max(pMin, given));
  if (Math.abs((initialPower ?? given) - given) > 1e-6) generator.note("p_init was moved within the unit's limits");
  return { rampUp: up.ramp, rampDown: down.ramp, startupLimit: up.limit, shutdownLimit: down.limit, initialPower };
}
