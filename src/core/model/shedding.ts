import type { Problem } from "../problem/problem";
import { Affine, sum } from "../robust/affine";
import type { Family, Formulation, Injection } from "./formulation";

/** Power that is given up at a cost a MWh: shed from what an element takes, or curtailed from what it gives. */
export interface Reduction {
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
      const upper = periods.map((t) => maxShedding(problem, source, t));
      const power = periods.map((t) => (upper[t] > 0 ? declareShed(formulation, id, t) : Affine.of(0)));
      const range: Injection["range"] = (t) => ({ lower: 0, upper: upper[t], cost });
      addReduction(formulation, { id, bus, quantity: "shedding", cost }, power, range);
    });
  },
  constrain(formulation) {
    const { problem, actual, series } = formulation;
    problem.sources.forEach(({ id }, source) =>
      series
        .get(id, "shedding")
        ?.forEach((shed, t) => limitReduction(formulation, { id, quantity: "shedding" }, t, shed, actual[source][t])),
    );
  },
};

/** A load that may turn into an injection cannot be shed. */
export function maxShedding({ sources, set }: Problem, source: number, t: number): number {
  const forecast = sources[source].forecast[t];
  return forecast + set.lower[t][source] < 0 ? 0 : forecast + set.upper[t][source];
}

export function declareShed({ problem, rule }: Formulation, element: string, t: number): Affine {
  return rule[problem.options.rule.model === "affine" ? "adjustable" : "fixed"]({
    family: "shed",
    element,
    period: t + 1,
    staysInRange: true,
  });
}

/** A reduction lies between zero and the `whole` of what its element takes or gives. */
export function limitReduction(
  { robust }: Formulation,
  { id, quantity }: Pick<Reduction, "id" | "quantity">,
  t: number,
  reduction: Affine,
  whole: Affine,
): void {
  if (reduction.isZero) return;
  const [name, at] = [
    quantity === "shedding" ? "Shed" : "Curtailment",
    { element: id, period: t + 1, isOwnLimit: true },
  ];
  if (reduction.terms.size > 0) robust.atLeast({ family: `least${name}`, ...at }, reduction, 0);
  robust.atMost({ family: `most${name}`, ...at }, reduction, whole);
}

export function addReduction(
  formulation: Formulation,
  reduction: Reduction,
  power: Affine[],
  range?: Injection["range"],
): void {
  const { hours, series, injections, costs } = formulation;
  const { id, bus, quantity, cost } = reduction;
  series.set(id, quantity, power);
  injections.push({ bus, power: quantity === "shedding" ? power : power.map((each) => each.times(-1)), range });
  costs.push(sum(power).times(hours * cost));
}
