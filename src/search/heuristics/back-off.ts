import type { Outcome } from "../../milp/runtime";
import type { LineRow } from "../../model/lines";
import { dot } from "../../network/linear-system";
import { type Label, nameOf } from "../../robust/robust-program";
import { type Attempt, solveFree } from "../free-rule";
import { readCommitment } from "../read-schedule";
import type { Relaxation } from "../relaxation";
import type { Solved } from "../session";
import { rootOf } from "./heuristic";
import { round } from "./neighbourhoods";

/** Each attempt keeps this many times the room that the last failure asked for, since the next dispatch will differ. */
const ATTEMPTS = [1, 1.25, 1.5, 1.75];

/**
 * Repairs a commitment that has no robust plan. Tied errors understate flows, so one chosen under them may leave a line
 * no room for the rest. Each failure shows how much room each line needs, and the next rounding keeps that much. This
 * proves nothing, but is far quicker than finer pools.
 */
export function backOff(relaxation: Relaxation, failed: Attempt): void {
  const { session, formulation } = relaxation;
  const margins = new Map<string, number>();
  const tried = new Set<string>();
  let free = failed;
  for (const factor of ATTEMPTS) {
    if (!isOverloaded(free) || session.isOver) return;
    for (const [label, margin] of hiddenSwings(free)) {
      // Also the rows with no price, which the next dispatch would fill instead.
      session.needs.addLineRow(label.subject as LineRow);
      margins.set(nameOf(label), Math.max(factor * margin, margins.get(nameOf(label)) ?? 0));
    }
    const values = roundWithin(relaxation, margins)?.values;
    if (!values) return;
    const commitment = readCommitment(formulation, values);
    if (!tried.has(commitment.join())) free = solveFree(session, commitment, free.detail);
    tried.add(commitment.join());
  }
}

/** With the rows of these names tightened by these amounts. */
function roundWithin(relaxation: Relaxation, margins: Map<string, number>): Outcome | undefined {
  // Rows that other models found must be here before they can be tightened.
  relaxation.solveLinear();
  const { rows } = relaxation.formulation.robust.program;
  const tightened = rows.filter(({ name }) => margins.has(name)).map((row) => ({ row, upper: row.upper }));
  for (const { row } of tightened) row.upper -= margins.get(row.name)!;
  const relaxed = relaxation.solveLinear();
  const rounded = relaxed.values && round(rootOf(relaxation, relaxed));
  for (const { row, upper } of tightened) row.upper = upper;
  return rounded;
}

function isOverloaded({ formulation, outcome: { values } }: Solved): boolean {
  return !!values && formulation.robust.broken(values).length > 0;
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
