import type { Problem } from "../problem/problem";
import { Affine, sum } from "../robust/affine";
import type { Family, Formulation, Injection } from "./formulation";

/** Power that is given up at a cost a MWh: shed from what an element takes, or curtailed from what it gives. */
export interface Cut {
  id: string;
  bus: string;
  quantity: "shedding" | "curtailment";
  cost: number;
}

/** A load with a `sheddingCost` may be shed by the rule, between nothing and all of it. */
export const shedding: Family = {
  declare(formulation) {
    const { problem, periods } = formulation;
    problem.sources.forEach(({ id, bus, sheddingCost: cost }, source) => {
      if (cost === undefined) return;
      const most = periods.map((t) => mostShed(problem, source, t));
      const power = periods.map((t) => (most[t] > 0 ? declareShed(formulation, id, t) : Affine.of(0)));
      const reach: Injection["reach"] = (t) => ({ least: 0, most: most[t], cost });
      addCut(formulation, { id, bus, quantity: "shedding", cost }, power, reach);
    });
  },
  constrain(formulation) {
    const { problem, actual, series } = formulation;
    problem.sources.forEach(({ id }, source) =>
      series
        .get(id, "shedding")
        ?.forEach((shed, t) => limitCut(formulation, { id, quantity: "shedding" }, t, shed, actual[source][t])),
    );
  },
};

/** A load that may turn into an injection cannot be shed. */
export function mostShed({ sources, set }: Problem, source: number, t: number): number {
  const forecast = sources[source].forecast[t];
  return forecast + set.lower[t][source] < 0 ? 0 : forecast + set.upper[t][source];
}

export function declareShed({ problem, rule }: Formulation, element: string, t: number): Affine {
  return rule[problem.options.rule.model === "affine" ? "adjustable" : "fixed"]({
    family: "shed",
    element,
    period: t + 1,
  });
}

/** A cut lies between nothing and the `whole` of what its element takes or gives. */
export function limitCut(
  { robust }: Formulation,
  { id, quantity }: Pick<Cut, "id" | "quantity">,
  t: number,
  cut: Affine,
  whole: Affine,
): void {
  if (cut.isZero) return;
  const [name, at] = [quantity === "shedding" ? "Shed" : "Curtailment", { element: id, period: t + 1 }];
  if (cut.terms.size > 0) robust.atLeast({ family: `least${name}`, ...at }, cut, 0);
  robust.atMost({ family: `most${name}`, ...at }, cut, whole);
}

export function addCut(formulation: Formulation, cut: Cut, power: Affine[], reach?: Injection["reach"]): void {
  const { hours, series, injections, costs } = formulation;
  const { id, bus, quantity, cost } = cut;
  series.set(id, quantity, power);
  injections.push({ bus, power: quantity === "shedding" ? power : power.map((each) => each.times(-1)), reach });
  costs.push(sum(power).times(hours * cost));
}
