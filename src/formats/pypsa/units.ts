import type { CaseInput, Generator } from "../../core/case/types";
import { asExtraCost, availabilityOf, steady } from "../by-period";
import { fuelIn } from "../labels";
import { type CostPoint, costsThrough, roundedUp, type RunningCosts } from "../unit-costs";
import type { Component } from "./component";
import type { Conversion } from "./conversion";
import type { Breakpoint } from "./curves";
import type { Output } from "./generators";
import { rampAttributes } from "./ramps";
import { fixedAt } from "./ranges";

type Limits = Pick<Generator, "pMin" | "pMax" | "availability">;
type Commitment = Partial<Generator> & { fixedCost: number };

const chords = 20;

export function unitOf(generator: Component, output: Output, conversion: Conversion): CaseInput["generators"][number] {
  const { id, bus, size } = output;
  const isCommittable = generator.flag("committable");
  if (generator.number("sign") !== 1) generator.refuse("sign", "must be 1 for a committable generator.");
  const limits = limitsOf(generator, output);
  const curve = conversion.network.costCurves.get(id);
  // A curve takes the place of the marginal cost.
  const { variableCost, extraCost } = asExtraCost(curve ? [0] : output.costs);
  const points = curve
    ? piecewisePoints(generator, curve, size, limits)
    : quadraticPoints(generator, limits, variableCost);
  const running: RunningCosts =
    points.length > 1
      ? costsThrough(points, id, conversion.network.reading.notes)
      : { variableCost, fixedCost: points[0].cost - variableCost * points[0].power };
  const status = isCommittable ? commitmentOf(generator, output, conversion.hours) : { forced: 1, fixedCost: 0 };
  const unit = {
    id,
    bus,
    ...limits,
    ...running,
    extraCost,
    fuel: fuelIn(generator.text("carrier")),
    ...status,
    fixedCost: running.fixedCost + status.fixedCost,
  };
  return { ...unit, ...unitRampsOf(generator, output, unit, conversion.hours) };
}

/** Whether a set point of 0 lies outside the limits, so that it can only be met by being off. */
function isSetOff({ limits: [lower, upper], setPoints }: Output, t: number): boolean {
  return setPoints[t] === 0 && (lower[t] > 0 || upper[t] < 0);
}

function limitsOf(generator: Component, output: Output): Limits {
  const { limits } = output;
  const points = output.setPoints.map((point, t) => (isSetOff(output, t) ? NaN : point));
  const [lower, upper] = fixedAt(points, limits);
  const whileOn = lower.filter((_, t) => !isSetOff(output, t));
  // Only the upper limit can vary, so a set point raises the minimum only as far as every period allows.
  const own = steady(generator, "p_min_pu", "highest", limits[0]);
  const pMin = whileOn.length > 0 ? Math.max(own, Math.min(...whileOn)) : own;
  if (points.some((point) => point > pMin + 1e-6))
    generator.note('A committable unit\'s minimum cannot vary here, so "p_set" keeps it on and is only an upper limit');
  // A committable unit that cannot reach its minimum in any period stays off, as on a day of maintenance.
  if (generator.flag("committable") && Math.max(...upper) < pMin && pMin <= output.size && Math.min(...upper) >= 0)
    return { pMin, pMax: pMin, availability: upper.map((power) => power / pMin) };
  const top = Math.min(...upper) < 0 ? { pMax: steady(generator, "p_max_pu", "lowest", upper) } : availabilityOf(upper);
  return { pMin, ...top };
}

function piecewisePoints(generator: Component, curve: Breakpoint[], size: number, limits: Limits): CostPoint[] {
  if (limits.pMin < 0 || limits.pMax > size * curve.at(-1)!.share * (1 + 1e-9))
    generator.note("The piecewise marginal cost ends within the unit's limits, and was extended");
  let total = 0;
  const points = curve.map(({ share, cost }, index) => {
    total += cost * size * (share - (curve[index - 1]?.share ?? 0));
    return { power: size * share, cost: total };
  });
  return size > 0 ? points : points.slice(0, 1);
}

/** The ends of the chords, or one point if the cost is linear or the output fixed. */
function quadraticPoints(generator: Component, { pMin, pMax }: Limits, linear: number): CostPoint[] {
  const square = steady(generator, "marginal_cost_quadratic", "mean", generator.series("marginal_cost_quadratic"));
  if (square < 0) generator.refuse("marginal_cost_quadratic", `${square} must not be negative.`);
  const pointAt = (power: number): CostPoint => ({ power, cost: (linear + square * power) * power });
  if (!(square > 0 && pMax > pMin)) return [pointAt(pMin)];
  const step = (pMax - pMin) / chords;
  const error = `${generator.name} (by up to ${roundedUp((square * step ** 2) / 4, 3)} an hour)`;
  generator.note(`Quadratic costs became ${chords} chords, which lie above them`, "approximated", error);
  return Array.from({ length: chords + 1 }, (_, index) => pointAt(pMin + index * step));
}

/** PyPSA counts times in snapshots. */
function commitmentOf(generator: Component, output: Output, hours: number): Commitment {
  const [up, down] = [generator.number("min_up_time"), generator.number("min_down_time")];
  const [stated, downBefore] = [generator.number("up_time_before"), generator.number("down_time_before")];
  const upBefore = generator.version.has.clearInitialStatus && downBefore > 0 ? 0 : stated;
  // With both times before, it has been on, and still owes the rest of its time off.
  const owed = upBefore > 0 && downBefore > 0 ? down - downBefore : 0;
  if (owed > 0)
    generator.note("These begin on, by up_time_before, but must stop at once, by down_time_before", "caution");
  const forced = output.setPoints.map((point, t) => (t < owed || isSetOff(output, t) ? 0 : point ? 1 : null));
  if (generator.number("p_nom_mod") > 0 && generator.counts("p_nom_mod", "modularCommitment"))
    generator.note('"p_nom_mod" was left out, so each of these is committed as a whole and not module by module');
  return {
    fixedCost: steady(generator, "stand_by_cost", "mean", generator.series("stand_by_cost")),
    startupCost: steady(generator, "start_up_cost", "mean", generator.series("start_up_cost")),
    shutdownCost: steady(generator, "shut_down_cost", "mean", generator.series("shut_down_cost")),
    minUp: hours * Math.max(1, up),
    minDown: hours * Math.max(1, down),
    initialHours: hours * (upBefore > 0 ? upBefore : -(downBefore || Math.max(1, down))),
    forced: forced.some((status) => status !== null) ? forced : undefined,
  };
}

function unitRampsOf(
  generator: Component,
  { size, ramps }: Output,
  { pMin, pMax, forced, initialHours = 1, minDown = 0 }: Limits & Commitment,
  hours: number,
): Partial<Generator> {
  const { fullRamps } = generator.version.has;
  const [up, down] = (["up", "down"] as const).map((side): { ramp?: number; limit?: number } => {
    const { running, switching } = rampAttributes[side];
    const step = steady(generator, running, "lowest", ramps[side]);
    const ramp = step < Infinity ? step / hours : undefined;
    if (forced === 1) return { ramp };
    const stated = generator.number(switching);
    if (ramp === undefined && !(stated < 1 && generator.counts(switching, "fullRamps"))) return {};
    const limit = size * (Number.isFinite(stated) ? stated : 1);
    // PyPSA's one row for the ramp and the limit also holds on the opposite switch, where it asks for this much output.
    if (limit - step > pMin + 1e-9 * size || pMin < 0) {
      const when = side === "up" ? "before a stop" : "in a start";
      generator.note(`PyPSA asks for an output of ${switching} less ${running} ${when}, which was left out of`);
    }
    return { ramp, limit };
  });
  if (!fullRamps && -initialHours >= minDown && initialHours < 0 && (up.limit ?? pMax) < pMax)
    generator.note(
      `ramp_limit_start_up also limits a start in period 1 here, but not in PyPSA ${generator.version.text}`,
    );
  const isRamped = [up, down].some(({ ramp, limit }) => (ramp ?? limit) !== undefined);
  const given = initialHours > 0 ? ramps.initial : NaN;
  const initialPower = Number.isNaN(given) ? undefined : Math.min(pMax, Math.max(pMin, given));
  if (isRamped && Math.abs((initialPower ?? given) - given) > 1e-6)
    generator.note("p_init was moved within the unit's limits");
  return { rampUp: up.ramp, rampDown: down.ramp, startupLimit: up.limit, shutdownLimit: down.limit, initialPower };
}
