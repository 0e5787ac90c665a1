import type { Outcome } from "../../core/milp/runtime";
import type { RowLabel } from "../../core/model/label";
import { dot } from "../../core/network/linear-system";
import { nameOf } from "../../core/robust/robust-program";
import type { Solution } from "../model";
import type { Relaxation } from "../relaxation";
import { type Failures, type Heuristic, rootOf } from "./heuristic";
import { rens } from "./neighbourhoods";

/**
 * Constraint tightening. The relaxation understates flows, so its commitment may leave a line too little capacity for
 * the other errors. Each failure shows the margin that each line needs, and this heuristic rounds with the line limits
 * lowered by those margins. That is much quicker than a finer partition.
 */
export const backOff: Heuristic<Failures> = {
  name: "back-off",
  propose({ relaxation, failures }) {
    const { cutPool, settings } = relaxation.session;
    const margins = new Map<string, number>();
    failures.forEach((failure, count) => {
      const factor = 1 + settings.heuristics.marginGrowth * count;
      for (const [label, margin] of neededMargins(failure)) {
        // Rows that do not bind are added too, because the next dispatch would fill those lines instead.
        cutPool.addLineRow(label.line!);
        margins.set(nameOf(label), Math.max(factor * margin, margins.get(nameOf(label)) ?? 0));
      }
    });
    return roundWithin(relaxation, margins);
  },
};

/** Rounds with the rows of these labels tightened by these amounts. */
function roundWithin(relaxation: Relaxation, margins: Map<string, number>): Outcome | undefined {
  // The rows that other models found must be in this one before they can be tightened.
  relaxation.solveLinear();
  const { requirements, program } = relaxation.model.robust;
  const tightened = requirements.flatMap(({ label, row }) => {
    const margin = label.line && margins.get(nameOf(label));
    return margin ? { row: program.rows[row], upper: program.rows[row].upper, margin } : [];
  });
  for (const { row, margin } of tightened) row.upper -= margin;
  const relaxed = relaxation.solveLinear();
  const rounded = relaxed.values && rens(rootOf(relaxation, relaxed));
  for (const { row, upper } of tightened) row.upper = upper;
  return rounded;
}

/** For each line row, how much further its flow moves over the whole set than when all errors move together. */
function neededMargins({ model: { robust, rule }, outcome }: Solution): [RowLabel, number][] {
  const lineRows = robust.requirements.filter(({ label }) => label.line);
  return lineRows.map(({ label, excess }) => {
    const { block } = rule.outlooks[label.line!.period];
    const slopes = excess.slopesAt(outcome.values!).get(block) ?? new Float64Array(block.signals.length);
    return [label, Math.max(0, block.set.maximum(slopes) - Math.abs(dot(slopes, block.reference!)))];
  });
}
