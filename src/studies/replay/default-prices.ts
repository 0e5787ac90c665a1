import { total } from "../../core/basics/lists";
import { devicesOf } from "../../core/case/devices";
import type { Case, DeviceDecision } from "../../core/case/types";
import { TOLERANCE } from "../../core/robust/robust-program";
import { isQuick } from "./quick-starts";
import type { ReplayPrices } from "./types";

/** The default prices suit energy that costs about 100 a MWh at most, and are well above it up to this. */
const DEAREST_IN_DOLLARS = 500;

/**
 * The prices that are given, and defaults for the rest. A price below the case's own costs would make it cheaper to shed
 * than to generate, so with dearer energy or a smaller currency the defaults rise by a power of ten.
 */
export function withDefaultPrices(system: Case, given: Partial<ReplayPrices>): Required<ReplayPrices> {
  const scale = penaltyScale(system);
  const shedding = given.shedding ?? 10_000 * scale;
  return {
    shedding,
    spill: given.spill ?? 100 * scale,
    overload: given.overload ?? 1000 * scale,
    // Dearer than fuel, so that a stock is refilled, and cheaper than shedding, so that it is drawn on first.
    shortfall: given.shortfall ?? shedding / 2,
  };
}

/** The power of ten by which the default penalties are multiplied. */
export function penaltyScale(system: Case): number {
  const dearest = dearestChoice(system);
  return dearest <= DEAREST_IN_DOLLARS ? 1 : 10 ** Math.ceil(Math.log10(dearest / 100));
}

/** The most that a MWh costs among the choices of a replay. It depends on no plan, so that a case's plans compare. */
function dearestChoice(system: Case): number {
  const { generators, renewables } = system;
  const costs = [
    ...generators.map((unit) => {
      const { variableCost, costSteps, fixedCost, startupCost, startupSteps, pMin, pMax, extraCost = [0] } = unit;
      const size = Math.max(pMax, -pMin);
      const toRun = isQuick(unit) && size > TOLERANCE ? fixedCost + (startupSteps?.at(-1)?.cost ?? startupCost) : 0;
      const [least, most] = [variableCost, costSteps?.at(-1)?.cost ?? variableCost];
      return Math.max(...extraCost.flatMap((extra) => [-least - extra, most + extra])) + (toRun && toRun / size);
    }),
    ...renewables.map(({ curtailable, curtailmentCost }) => (curtailable ? curtailmentCost : 0)),
    // A MWh may pass through each decision of a device.
    ...devicesOf(system).map(({ decisions }) => total(Object.values(decisions).map(costOfEnergy))),
  ];
  return costs.reduce((most, cost) => Math.max(most, cost), 0);
}

/** What a decision pays or earns for a MWh at its buses. One that reaches no bus counts as if it were in MW. */
function costOfEnergy({ cost = 0, injects = {}, timing }: DeviceDecision): number {
  const power = Math.max(0, ...Object.values(injects).map(Math.abs)) || 1;
  return timing === "binary" ? 0 : Math.max(...[cost].flat().map(Math.abs)) / power;
}
