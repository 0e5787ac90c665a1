import { hoursOf, periodsIn } from "../../core/case/time";
import type { Case, Generator } from "../../core/case/types";
import { switchingLimits } from "../../core/model/ramps";
import { isOnAtFirst } from "../../core/model/status";
import { type Prices, type Step, stepsOf } from "./runs";

/** The ramp down to a stop is modelled for this many periods. More would take time and hardly raise the bound. */
const BEFORE_A_STOP = 3;

/** What a unit would do by itself at some prices, in each period in which it is on, and its cost less its revenue. */
export interface SelfSchedule {
  cost: number;
  steps: (Step | undefined)[];
}

/** The least cost up to a switch, and the period of the switch before it. */
interface Switch {
  cost: number;
  from: number;
}

/** A dynamic program over a unit's runs, with its minimum times, forced statuses and cold starts. */
export function unitProgram(
  system: Case,
  unit: Generator,
  forced: (number | null)[],
): (prices: Prices) => SelfSchedule {
  const [{ periods }, hours, wasOn] = [system, hoursOf(system), isOnAtFirst(unit)];
  const [minUp, minDown] = [unit.minUp, unit.minDown].map((time) => Math.max(1, periodsIn(time, system)));
  const before = Math.abs(unit.initialHours ?? Infinity);
  const owed = periodsIn((wasOn ? unit.minUp : unit.minDown) - before, system);
  const startCost = (hoursOff: number): number =>
    unit.startupSteps?.findLast(({ after }) => periodsIn(after - hoursOff, system) <= 0)?.cost ?? unit.startupCost;
  const restartCosts = forced.map((_, periodsOff) => startCost(periodsOff * hours));
  const firstCosts = forced.map((_, t) => {
    if (wasOn) return t === 0 ? 0 : Infinity;
    return t < owed || forced.slice(0, t).includes(1) ? Infinity : startCost(before + t * hours);
  });
  const mayStopAtOnce = wasOn && owed <= 0 && (unit.initialPower ?? -Infinity) <= switchingLimits(system, unit).onStop;
  const stepsAt = stepsOf(system, unit);

  return (prices) => {
    const stepOf = stepsAt(prices);
    const starts = firstCosts.map((cost): Switch => ({ cost, from: -1 }));
    const stops = Array.from({ length: periods + 1 }, (): Switch => ({ cost: Infinity, from: -1 }));
    if (mayStopAtOnce) stops[0].cost = unit.shutdownCost;
    let earliestStop = 0;
    for (let first = 0; first < periods; first++) {
      for (let stop = earliestStop; stop <= first - minDown; stop++) {
        const cost = stops[stop].cost + restartCosts[first - stop];
        if (cost < starts[first].cost) starts[first] = { cost, from: stop };
      }
      if (forced[first] === 1) earliestStop = first + 1;
      // The cost so far, by the length of a run that goes on.
      const running = [starts[first].cost];
      for (let end = first + 1; end <= periods && forced[end - 1] !== 0 && running.at(-1)! < Infinity; end++) {
        running.push(running.at(-1)! + stepOf(end - 1, first, periods).cost);
        if (end - first < (first === 0 && wasOn ? owed : minUp) && end < periods) continue;
        // A stop can only add to that, so a run that is already too expensive is skipped.
        let cost = end < periods ? unit.shutdownCost : 0;
        if (cost + running.at(-1)! >= stops[end].cost) continue;
        const rampStart = Math.max(first, end - BEFORE_A_STOP);
        cost += running[rampStart - first];
        for (let t = rampStart; t < end; t++) cost += stepOf(t, first, end).cost;
        if (cost < stops[end].cost) stops[end] = { cost, from: first };
      }
    }
    const schedule: SelfSchedule = {
      cost: wasOn || earliestStop > 0 ? Infinity : 0,
      steps: forced.map(() => undefined),
    };
    let end = -1;
    for (let stop = earliestStop; stop <= periods; stop++)
      if (stops[stop].cost < schedule.cost) [schedule.cost, end] = [stops[stop].cost, stop];
    for (; end > 0; end = starts[stops[end].from].from) {
      for (let t = stops[end].from; t < end; t++) schedule.steps[t] = stepOf(t, stops[end].from, end);
    }
    return schedule;
  };
}
