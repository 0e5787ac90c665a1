import { highestAt, piecesOf } from "../../core/case/cost-curve";
import { hoursOf } from "../../core/case/time";
import type { Case, Generator } from "../../core/case/types";
import { unitIn } from "../../core/case/unit-in-period";
import { switchingLimits } from "../../core/model/ramps";
import { isOnAtFirst } from "../../core/model/status";

/** By period: what a MWh is paid, and a MW of upward reserve for an hour. */
export interface Prices {
  energy: Float64Array;
  reserve: Float64Array;
}

/** What a unit does in one period of a run, and its cost less its revenue. */
export interface Step {
  output: number;
  reserve: number;
  cost: number;
}

/**
 * A unit's best step in period `t` of a run from `first` to just before `end`. Of the ramps it keeps only what they imply
 * after a start and before a stop, so its cost is never above that of any output that the unit could follow.
 */
export function stepsOf(
  system: Case,
  unit: Generator,
): (prices: Prices) => (t: number, first: number, end: number) => Step {
  const { pMin, rampUp = Infinity, rampDown = Infinity, initialPower = Infinity, regulating } = unit;
  const [hours, wasOn, { onStart, onStop }] = [hoursOf(system), isOnAtFirst(unit), switchingLimits(system, unit)];
  const curves = Array.from({ length: system.periods }, (_, t) => {
    const inPeriod = unitIn(unit, t);
    const { pMax, fixedCost, variableCost, costSteps = [] } = inPeriod;
    return { pMax, fixedCost, variableCost, costSteps, pieces: piecesOf(inPeriod) };
  });
  const ramped = (from: number, periods: number, ramp: number): number => from + (periods && periods * hours * ramp);
  return ({ energy, reserve }) => {
    const paid = curves.map((_, t) => (regulating ? reserve[t] : 0));
    const best = curves.map(({ variableCost, costSteps, pMax }, t) => {
      const price = energy[t] - paid[t];
      return variableCost >= price ? pMin : Math.max(pMin, costSteps.find(({ cost }) => cost >= price)?.above ?? pMax);
    });
    const unconstrained: Step[] = [];
    return (t, first, end) => {
      const { pMax, fixedCost, variableCost, pieces } = curves[t];
      const risen = first === 0 && wasOn ? ramped(initialPower, t + 1, rampUp) : ramped(onStart, t - first, rampUp);
      const toFall = end < system.periods ? ramped(onStop, end - 1 - t, rampDown) : Infinity;
      // Reserve counts against the ramp up, and against a stop only in the last period.
      const most = Math.min(pMax, risen, t === end - 1 ? toFall : Infinity);
      if (most === pMax && toFall >= pMax && unconstrained[t]) return unconstrained[t];
      const output = Math.min(best[t], most, toFall);
      const cost =
        fixedCost + (variableCost - energy[t]) * output + highestAt(pieces, output) - paid[t] * (most - output);
      const step = {
        output,
        reserve: regulating ? most - output : 0,
        cost: output < pMin - 1e-6 ? Infinity : hours * cost,
      };
      return most === pMax && toFall >= pMax ? (unconstrained[t] = step) : step;
    };
  };
}
