import { total } from "../../core/basics/lists";
import type { Affine } from "../../core/robust/affine";
import type { AggregatedDay } from "../model";
import type { Supplier } from "./merit-order";

/** One period under given errors: the loads less the plants that cannot curtail, and the plants that can. */
export interface OperatingPoint {
  draws: { bus: string; power: number }[];
  demand: number;
  plants: Supplier[];
}

/** The point at the errors that `fixErrors` chooses. In the pessimistic model those are never zero. */
export function pointAt(model: AggregatedDay, t: number, fixErrors: (expression: Affine) => Affine): OperatingPoint {
  const errors = model.rule.outlooks[t].errors.map((error) => fixErrors(error).certain.constant);
  return pointOf(model, t, Float64Array.from(errors));
}

export function pointOf({ problem: { sources } }: AggregatedDay, t: number, errors: Float64Array): OperatingPoint {
  const actual = sources.map(({ bus, sign, forecast, plant }, source) => ({
    bus,
    power: sign * (forecast[t] + errors[source]),
    plant,
  }));
  const draws = actual.filter(({ plant }) => !plant?.curtailable);
  const plants = actual
    .filter(({ plant }) => plant?.curtailable)
    .map(({ bus, power }) => ({ bus, lower: 0, upper: -power, cost: 0 }));
  return { draws, demand: total(draws.map(({ power }) => power)), plants };
}

export function netLoad({ demand, plants }: OperatingPoint): number {
  return demand - total(plants.map(({ upper }) => upper));
}
