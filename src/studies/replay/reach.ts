import { hoursOf } from "../../core/case/time";
import type { Case, Generator } from "../../core/case/types";
import { unitIn } from "../../core/case/unit-in-period";
import { switchingLimits } from "../../core/model/ramps";
import { isOnAtFirst } from "../../core/model/status";

/** The least and the most. */
export type Range = [number, number];

/**
 * What a regulating unit can give in the step that follows its `outputs` so far. It stays within a period's ramp of where
 * the last period ended, and within a step's ramp of this period's last step, and it keeps a later stop within reach.
 */
export function reachOf(system: Case, unit: Generator, isOn: number[], outputs: number[], perPeriod: number): Range {
  const t = Math.floor(outputs.length / perPeriod);
  if (!isOn[t]) return [0, 0];
  const [up, down] = [hoursOf(system) * (unit.rampUp ?? Infinity), hoursOf(system) * (unit.rampDown ?? Infinity)];
  const [given, drawn] = [switchingLimits(system, unit, 1), switchingLimits(system, unit, -1)];
  let [least, most] = [unit.pMin, unitIn(unit, t).pMax];
  const keep = (low: number, high: number): unknown => ([least, most] = [Math.max(least, low), Math.min(most, high)]);

  const ended = t > 0 ? outputs[t * perPeriod - 1] : unit.initialPower;
  if (!(isOn[t - 1] ?? isOnAtFirst(unit))) keep(-drawn.onStart, given.onStart);
  else if (ended !== undefined) keep(ended - down, ended + up);
  if (outputs.length > t * perPeriod) keep(outputs.at(-1)! - down / perPeriod, outputs.at(-1)! + up / perPeriod);

  for (let next = t + 1, rise = 0, fall = 0; next < isOn.length; next++, rise += up, fall += down) {
    const { pMax } = unitIn(unit, next);
    if (!isOn[next] || pMax < unit.pMin) {
      keep(-drawn.onStop - rise, given.onStop + fall);
      break;
    }
    most = Math.min(most, pMax + fall + down);
  }
  return [Math.min(least, most), most];
}
