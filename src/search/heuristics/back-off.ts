import type { Outcome } from "../../core/milp/runtime";
import type { LineRow } from "../../core/model/lines";
import { dot } from "../../core/network/linear-system";
import { type Label, nameOf } from "../../core/robust/robust-program";
import type { Relaxation } from "../relaxation";
import type { Solved } from "../session";
import { type Failures, type Heuristic, rootOf } from "./heuristic";
import { rens } from "./neighbourhoods";

/** Each failure keeps this much more room than it asked for, beyond the last, since the next dispatch will differ. */
const GROWTH = 1 / 4;

/**
 * Tied errors understate flows, so a commitment chosen under them may leave a line no room for the rest. Each failure
 * shows how much room each line needs, and this rounding keeps that much. It is far quicker than finer pools.
 */
export const backOff: Heuristic<Failures> = {
  name: "back-off",
  propose({ relaxation, failures }) {
    const margins = new Map<string, number>();
    failures.forEach((failure, count) => {
      for (const [label, margin] of hiddenSwings(failure)) {
        // Also the rows with no price, which the next dispatch would fill instead.
        relaxation.session.needs.addLineRow(label.subject as LineRow);
        margins.set(nameOf(label), Math.max((1 + GROWTH * count) * margin, margins.get(nameOf(label)) ?? 0));
      }
    });
    return roundWithin(relaxation, margins);
  },
};

/** With the rows of these names tightened by these amounts. */
function roundWithin(relaxation: Relaxation, margins: Map<string, number>): Outcome | undefined {
  // Rows that other models found must be here before they can be tightened.
  relaxation.solveLinear();
  const { rows } = relaxation.formulation.robust.program;
  const tightened = rows.filter(({ name }) => margins.has(name)).map((row) => ({ row, upper: row.upper }));
  for (const { row } of tightened) row.upper -= margins.get(row.name)!;
  const relaxed = relaxation.solveLinear();
  const rounded = relaxed.values && rens(rootOf(relaxation, relaxed));
  for (const { row, upper } of tightened) row.upper = upper;
  return rounded;
}

/** How much further each line row swings over the whole set than when all errors move together. */
function hiddenSwings({ formulation: { robust, rule }, outcome }: Solved): [Label, number][] {
  const flows = robust.requirements.filter(({ label }) => label.family === "flow");
  return flows.map(({ label, excess }) => {
    const { block, anchor } = rule.outlooks[label.period! - 1];
    const slopes = excess.slopesAt(outcome.values!).get(block) ?? new Float64Array(anchor.length);
    return [label, Math.max(0, block.shape.most(slopes) - Math.abs(dot(slopes, anchor)))];
  });
}
