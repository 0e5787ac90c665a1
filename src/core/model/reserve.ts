import { reserveIn, reserveOf } from "../problem/problem";
import { Affine, sum } from "../robust/affine";
import type { Family, Formulation } from "./formulation";

const SIDES = ["up", "down"] as const;

/** The units together hold the reserve that is required. Limits and ramps see to it that they can deliver it. */
export const reserve: Family = {
  declare({ problem, robust, periods, hours, series, costs }) {
    const { shortfallCost } = reserveOf(problem);
    for (const side of shortfallCost === undefined ? [] : SIDES) {
      const shortfall = periods.map((t) =>
        reserveIn(problem, side, t) > 0
          ? robust.variable({ family: "reserveShortfall", element: side, period: t + 1 })
          : Affine.of(0),
      );
      costs.push(sum(series.set(side, "reserveShortfall", shortfall)).times(hours * shortfallCost!));
    }
  },
  constrain(formulation) {
    const { problem, robust, periods, units, series } = formulation;
    for (const t of periods) {
      for (const side of SIDES) {
        const held = sum(units.map((unit) => (side === "up" ? unit.reserveUp : unit.reserveDown)[t]));
        held.add(heldByPlants(formulation, side, t)).add(series.get(side, "reserveShortfall")?.[t] ?? 0);
        robust.atLeast({ family: `${side}Reserve`, period: t + 1 }, held, reserveIn(problem, side, t));
      }
    }
  },
};

/** A plant can give back what it curtails, and curtail what it gives. */
function heldByPlants({ problem, actual, series }: Formulation, side: "up" | "down", t: number): Affine {
  const plants = reserveOf(problem).plants ? problem.system.renewables : [];
  return sum(
    plants.map(({ id, curtailable }, plant) => {
      const curtailed = series.get(id, "curtailment")![t];
      return !curtailable ? 0 : side === "up" ? curtailed : actual[plant][t].minus(curtailed);
    }),
  );
}
