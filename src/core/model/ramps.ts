import { periodsIn } from "../case/time";
import type { Case, Generator } from "../case/types";
import { type Affine, sum } from "../robust/affine";
import type { Family, Formulation, Unit } from "./formulation";
import { isOnAtFirst } from "./status";

/** Output changes no faster than the ramps allow (3.9), or than the start and stop limits where those apply. */
export const ramps: Family = {
  constrain(formulation) {
    for (const unit of formulation.units) {
      addSwitchingLimits(formulation, unit, 1);
      if (unit.data.pMin < 0) addSwitchingLimits(formulation, unit, -1);
      addRunningRamps(formulation, unit);
    }
  },
};

interface SwitchingLimits {
  most: number;
  /** In the period of a start, and in the one before a stop. */
  onStart: number;
  onStop: number;
  /** Whether a start cannot be followed by a stop at once. */
  staysOn: boolean;
}

/** The most MW that a unit gives (side 1) or draws (side −1). */
export function switchingLimits(system: Case, data: Generator, side: 1 | -1 = 1): SwitchingLimits {
  const [most, away, back] =
    side > 0 ? [data.pMax, data.rampUp, data.rampDown] : [-data.pMin, data.rampDown, data.rampUp];
  return {
    most,
    onStart: Math.min(data.startupLimit ?? away ?? Infinity, most),
    onStop: Math.min(data.shutdownLimit ?? back ?? Infinity, most),
    staysOn: periodsIn(data.minUp, system) > 1,
  };
}

/** Written as reductions of the unit's capacity, which is tight (Gentile, Morales-España and Ramos, 2017). */
function addSwitchingLimits({ problem, robust }: Formulation, unit: Unit, side: 1 | -1): void {
  const { data, isOn, starts, stops, output } = unit;
  const { most, onStart, onStop, staysOn } = switchingLimits(problem.system, data, side);
  const [reserve, detail] = side > 0 ? [unit.reserveUp] : [unit.reserveDown, "drawn"];
  if (isOnAtFirst(data) && data.initialPower !== undefined && side * data.initialPower > onStop) {
    robust.equal({ family: "firstStop", element: data.id, period: 1 }, stops[0], 0);
  }
  output.forEach((power, t) => {
    const cuts = {
      startupLimit: onStart < most && starts[t].times(most - onStart),
      shutdownLimit: onStop < most && stops[t + 1]?.times(most - onStop),
    };
    let rows = Object.entries(cuts).filter((row): row is [string, Affine] => Boolean(row[1]));
    if (staysOn && rows.length === 2) rows = [["switchingLimit", sum(rows.map(([, cut]) => cut))]];
    for (const [family, cut] of rows) {
      const label = { family, element: data.id, period: t + 1, detail, isOwnLimit: true };
      robust.atMost(label, power.times(side).add(reserve[t]), isOn[t].times(most).minus(cut));
    }
  });
}

/** The two-period rows of Damcı-Kurt, Küçükyavuz, Rajan and Atamtürk (2016), which stay tight across a switch. */
function addRunningRamps({ problem, robust, hours }: Formulation, unit: Unit): void {
  const { data, isOn, starts, stops, output, reserveUp, reserveDown } = unit;
  const { pMin, pMax, initialPower } = data;
  const [rampUp, rampDown] = [hours * (data.rampUp ?? Infinity), hours * (data.rampDown ?? Infinity)];
  const { onStart, onStop } = switchingLimits(problem.system, data);
  output.forEach((power, t) => {
    const at = { element: data.id, period: t + 1, joinsPeriods: true, isOwnLimit: true };
    const [highest, lowest] = [power.plus(reserveUp[t]), power.minus(reserveDown[t])];
    if (t === 0) {
      if (!isOnAtFirst(data) || initialPower === undefined) return;
      if (initialPower + rampUp < pMax)
        robust.atMost({ family: "rampUp", ...at }, highest, isOn[0].times(initialPower + rampUp));
      if (initialPower - rampDown > pMin)
        robust.atLeast({ family: "rampDown", ...at }, lowest, isOn[0].times(initialPower - rampDown));
      return;
    }
    const before = output[t - 1];
    // A ramp that spans the unit's whole range can never bind.
    if (rampUp < pMax - pMin) {
      const room = sum([
        isOn[t].times(pMin + rampUp),
        isOn[t - 1].times(-pMin),
        starts[t].times(onStart - pMin - rampUp),
      ]);
      robust.atMost({ family: "rampUp", ...at }, highest.minus(before), room);
    }
    if (rampDown < pMax - pMin) {
      const room = sum([
        isOn[t - 1].times(pMin + rampDown),
        isOn[t].times(-pMin),
        stops[t].times(onStop - pMin - rampDown),
      ]);
      robust.atMost({ family: "rampDown", ...at }, before.minus(lowest), room);
    }
  });
}
