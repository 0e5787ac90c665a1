import { splitBy } from "../../core/basics/lists";
import { sum } from "../../core/robust/affine";
import type { AggregatedDay } from "../model";
import type { Cut } from "./cut";

/**
 * A remedy for symmetry. A cut against half of one unit only moves that half to an identical unit. An integer count of
 * the running units of each size lets HiGHS derive cuts that work. It is always valid, because it only names a sum.
 */
export const identicalUnits: Cut = {
  name: "identical units",
  appliesTo: (model) =>
    model.robust.program.columns.length <= model.settings.cuts.maxColumnsForCounts && kindsOf(model).length > 0,
  add(model) {
    const { robust, periods } = model;
    for (const kind of kindsOf(model)) {
      for (const t of periods) {
        const label = { family: "count", element: kind[0].data.id, period: t + 1 };
        const count = robust.variable(label, { upper: kind.length, integer: true });
        robust.equal(label, count, sum(kind.map(({ isOn }) => isOn[t])));
      }
    }
  },
};

function kindsOf({ units }: AggregatedDay): AggregatedDay["units"][] {
  return splitBy(units, ({ data }) => data.pMax).filter(({ length }) => length > 1);
}
