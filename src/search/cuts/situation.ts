import { total } from "../../core/basics/lists";
import type { Affine } from "../../core/robust/affine";
import type { Model } from "../model";
import type { Supplier } from "./merit-order";

/** One period under given errors: what the plants that cannot curtail leave of the loads, and the other plants. */
export interface Situation {
  draws: { bus: string; power: number }[];
  demand: number;
  plants: Supplier[];
}

/** Under the errors at which `held` takes an expression. For the pessimistic model those are never zero. */
export function situationAt(model: Model, t: number, held: (expression: Affine) => Affine): Situation {
  const errors = model.rule.outlooks[t].errors.map((error) => held(error).certain.constant);
  return situationOf(model, t, Float64Array.from(errors));
}

export function situationOf({ problem: { sources } }: Model, t: number, errors: Float64Array): Situation {
  const actual = sources.map(({ bus, sign, forecast, plant }, source) => ({
    bus,
    power: sign * (forecast[t] + errors[source]),
    plant,
  }));
  const draws = actual.filter(({ plant }) => !plant?.curtailable);
  const plants = actual
    .filter(({ plant }) => plant?.curtailable)
    .map(({ bus, power }) => ({ bus, least: 0, most: -power, cost: 0 }));
  return { draws, demand: total(draws.map(({ power }) => power)), plants };
}

export function netLoad({ demand, plants }: Situation): number {
  return demand - total(plants.map(({ most }) => most));
}
