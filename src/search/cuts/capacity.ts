import { unitIn } from "../../core/case/unit-in-period";
import { reserveIn } from "../../core/problem/problem";
import { sum } from "../../core/robust/affine";
import { holdOtherPeriods } from "../pools/errors";
import type { Cut } from "./cut";
import { netLoad, situationAt } from "./situation";

/** Committed capacity covers the highest net load, and the solver finds its own cuts on that row. Always valid. */
export const capacity: Cut = {
  name: "capacity",
  appliesTo: () => true,
  add(model) {
    const { problem, robust, rule, periods, units, injections, series } = model;
    const atAnchor = holdOtherPeriods(rule.outlooks, "anchor");
    for (const t of periods) {
      const committed = sum(units.map(({ data, isOn }) => isOn[t].times(unitIn(data, t).pMax)));
      committed.add(atAnchor(sum(injections.map(({ power, reach }) => (reach ? power[t] : 0)))));
      committed.add(series.get("up", "reserveShortfall")?.[t] ?? 0);
      const needed = netLoad(situationAt(model, t, atAnchor)) + reserveIn(problem, "up", t);
      robust.atLeast({ family: "capacity", period: t + 1 }, committed, needed);
    }
  },
};
