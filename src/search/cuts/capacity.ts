import { unitIn } from "../../core/case/unit-in-period";
import { reserveIn } from "../../core/problem/problem";
import { sum } from "../../core/robust/affine";
import { fixOtherPeriods } from "../aggregation/outlooks";
import type { Cut } from "./cut";
import { netLoad, pointAt } from "./operating-point";

/** Committed capacity covers the peak net load. HiGHS derives its own cuts from this knapsack row. It is always valid. */
export const capacity: Cut = {
  name: "capacity",
  appliesTo: () => true,
  add(model) {
    const { problem, robust, rule, periods, units, injections, series } = model;
    const atPeak = fixOtherPeriods(rule.outlooks, "peak");
    for (const t of periods) {
      const committed = sum(units.map(({ data, isOn }) => isOn[t].times(unitIn(data, t).pMax)));
      committed.add(atPeak(sum(injections.map(({ power, range }) => (range ? power[t] : 0)))));
      committed.add(series.get("up", "reserveShortfall")?.[t] ?? 0);
      const needed = netLoad(pointAt(model, t, atPeak)) + reserveIn(problem, "up", t);
      robust.atLeast({ family: "capacity", period: t + 1 }, committed, needed);
    }
  },
};
