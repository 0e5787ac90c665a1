import { unitIn } from "../case/unit-in-period";
import { reserveIn, sharesOf } from "../problem/problem";
import { Affine, sum } from "../robust/affine";
import type { Formulation, Status } from "./formulation";

/** Each unit's output and reserves, and what it costs (3.1). */
export function declareUnits(formulation: Formulation, statuses: Status[]): void {
  const { problem, robust, rule, periods, hours, units, series, injections, costs } = formulation;
  const shares = problem.options.rule.model === "static" ? sharesOf(problem) : undefined;
  for (const status of statuses) {
    const { id: element, bus, pMin, pMax, regulating } = status.data;
    const isOff = (t: number): boolean => status.isOn[t].isZero;
    const output = periods.map((t) => {
      if (isOff(t)) return Affine.of(0);
      const [lower, upper] = [Math.min(0, pMin), Math.max(0, pMax)];
      const decision = { family: "output", element, period: t + 1, lower, upper, staysInRange: true };
      if (shares?.has(element)) return rule.sharing(decision, shares.get(element)!, problem.network.island(bus));
      return regulating && !shares ? rule.adjustable(decision) : rule.fixed(decision);
    });
    const reserve = (family: string, side: "up" | "down"): Affine[] =>
      periods.map((t) =>
        regulating && !isOff(t) && reserveIn(problem, side, t) > 0
          ? robust.variable({ family, element, period: t + 1 })
          : Affine.of(0),
      );
    units.push({
      ...status,
      output,
      reserveUp: reserve("reserveUp", "up"),
      reserveDown: reserve("reserveDown", "down"),
    });
    injections.push({ bus, power: output });
    for (const [quantity, values] of Object.entries({ output, starts: status.starts, stops: status.stops }))
      series.set(element, quantity, values);
    costs.push(status.cost, sum(output.map((power, t) => power.times(hours * unitIn(status.data, t).variableCost))));
  }
}
