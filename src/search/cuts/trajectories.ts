import { periodsIn } from "../../core/case/time";
import type { Formulation } from "../../core/model/formulation";
import { switchingLimits } from "../../core/model/ramps";
import { type Affine, sum } from "../../core/robust/affine";
import type { Cut } from "./cut";

/**
 * A slow unit is below its capacity for some periods after a start, and for some periods before a stop. The ramps imply
 * that for integer statuses. These rows enforce it for fractional ones (Knueven, Ostrowski and Watson, 2020).
 *
 * They are valid if the ramps are hard, for periods of any length: a row spans no more than the minimum up time, so at most
 * one of its starts and stops can happen.
 */
export const trajectories: Cut = { name: "trajectories", appliesTo: () => true, add };

function add({ problem, robust, hours, units }: Formulation): void {
  for (const { data, isOn, starts, stops, output, reserveUp } of units) {
    const { most, onStart, onStop } = switchingLimits(problem.system, data);
    const span = Math.min(periodsIn(data.minUp, problem.system), output.length + 1);
    const shortfalls = (first: number, ramp: number = Infinity): number[] =>
      Array.from({ length: Math.max(0, span - 1) }, (_, step) => most - first - (step && step * hours * ramp)).filter(
        (short) => short > 0,
      );
    const [rising, falling] = [shortfalls(onStart, data.rampUp), shortfalls(onStop, data.rampDown)];
    output.forEach((power, t) => {
      const write = (detail: string, used: Affine, sinceStart: number[], tillStop: number[]): void => {
        const cuts = [
          ...sinceStart.map((short, step) => starts[t - step]?.times(short) ?? 0),
          ...tillStop.map((short, step) => stops[t + 1 + step]?.times(short) ?? 0),
        ];
        robust.atMost(
          { family: "trajectory", element: data.id, period: t + 1, detail, isLazy: true },
          used.plus(sum(cuts)),
          isOn[t].times(most),
        );
      };
      // Reserve counts against the ramp up, and against a stop only in the last period.
      if (rising.length > 1) write("start", power.plus(reserveUp[t]), rising, falling.slice(0, 1));
      if (falling.length > 1) write("stop", power, rising.slice(0, span - falling.length), falling);
    });
  }
}
