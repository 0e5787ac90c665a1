import { partition } from "../../core/basics/lists";
import { sum } from "../../core/robust/affine";
import type { Model } from "../model";
import type { Cut } from "./cut";

/** The counts need presolve off, which a program with more columns than this cannot afford. */
const MOST_COLUMNS = 8000;

/**
 * Against symmetry. Cutting off half of one unit only moves the half to its twin, but an integer for how many of each size
 * are on gives the solver cuts that bite. Always valid, since it only names a sum.
 */
export const likeUnits: Cut = {
  name: "like units",
  appliesTo: (model) => model.robust.program.columns.length <= MOST_COLUMNS && kindsOf(model).length > 0,
  add(model) {
    const { robust, periods } = model;
    for (const like of kindsOf(model)) {
      for (const t of periods) {
        const label = { family: "count", element: like[0].data.id, period: t + 1 };
        const count = robust.variable(label, { upper: like.length, integer: true });
        robust.equal(label, count, sum(like.map(({ isOn }) => isOn[t])));
      }
    }
  },
};

function kindsOf({ units }: Model): Model["units"][] {
  return partition(units, ({ data }) => data.pMax).filter(({ length }) => length > 1);
}
