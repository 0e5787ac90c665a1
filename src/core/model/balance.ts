import { groupBy } from "../basics/lists";
import { sum } from "../robust/affine";
import type { Family } from "./formulation";

/** Generation equals demand in every period and on every island, whatever the errors (3.10, 3.11). */
export const balance: Family = {
  constrain({ problem: { network }, robust, periods, injections }) {
    for (const [island, own] of groupBy(injections, ({ bus }) => network.island(bus))) {
      for (const t of periods) {
        const label = { family: "balance", element: network.islandName(island), period: t + 1, island };
        robust.equal(label, sum(own.map(({ power }) => power[t])), 0);
      }
    }
  },
};
