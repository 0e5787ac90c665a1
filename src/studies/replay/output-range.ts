import { hoursOf } from "../../core/case/time";
import type { Case, Generator } from "../../core/case/types";
import { unitIn } from "../../core/case/unit-in-period";
import { switchingLimits } from "../../core/model/ramps";
import { isOnAtFirst } from "../../core/model/status";

/** A lower and an upper bound. */
export type Range = [number, number];

/**
 * The output range of a regulating unit in the step after its `outputs` so far. The output stays within a period's ramp
 * of the end of the previous period, and within a step's ramp of the previous step. It must also allow a later
 * shutdown.
 */
export function outputRange(
  system: Case,
  unit: Generator,
  isOn: number[],
  outputs: number[],
  stepsPerPeriod: number,
): Range {
  const t = Math.floor(outputs.length / stepsPerPeriod);
  if (!isOn[t]) return [0, 0];
  const [up, down] = [hoursOf(system) * (unit.rampUp ?? Infinity), hoursOf(system) * (unit.rampDown ?? Infinity)];
  const [generating, consuming] = [switchingLimits(system, unit, 1), switchingLimits(system, unit, -1)];
  let [lower, upper] = [unit.pMin, unitIn(unit, t).pMax];
  const restrict = (low: number, high: number): unknown =>
    ([lower, upper] = [Math.max(lower, low), Math.min(upper, high)]);

  const previous = t > 0 ? outputs[t * stepsPerPeriod - 1] : unit.initialPower;
  if (!(isOn[t - 1] ?? isOnAtFirst(unit))) restrict(-consuming.onStart, generating.onStart);
  else if (previous !== undefined) restrict(previous - down, previous + up);
  if (outputs.length > t * stepsPerPeriod)
    restrict(outputs.at(-1)! - down / stepsPerPeriod, outputs.at(-1)! + up / stepsPerPeriod);

  for (let next = t + 1, rise = 0, fall = 0; next < isOn.length; next++, rise += up, fall += down) {
    const { pMax } = unitIn(unit, next);
    if (!isOn[next] || pMax < unit.pMin) {
      restrict(-consuming.onStop - rise, generating.onStop + fall);
      break;
    }
    upper = Math.min(upper, pMax + fall + down);
  }
  return [Math.min(lower, upper), upper];
}
