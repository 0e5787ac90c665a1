import type { Changes } from "../../core/model/families";
import type { Formulation } from "../../core/model/formulation";
import { addLineRow, declareOverload, flows, type LineLimit, lineLimit, type LineRow } from "../../core/model/lines";
import type { Problem } from "../../core/problem/problem";
import { Affine } from "../../core/robust/affine";
import { PRICED } from "../../core/robust/robust-program";
import type { Model } from "../model";
import { keyOf, type Needs } from "./needs";
import { PeriodFlows } from "./period-flows";
import { Screen } from "./screening";
import { mayLump, SheddingOnDemand } from "./shedding";

/** Hears of each line row as it is written. */
export type LineListener = (row: LineRow, limit: LineLimit) => void;

/** Writes line limits, overloads and shedding only once a solution needs them. `prepare` runs before the first row. */
export function onDemand(problem: Problem, needs: Needs, prepare?: () => LineListener): Changes {
  let lumps: SheddingOnDemand | undefined;
  const declare = (formulation: Formulation): unknown => (lumps = new SheddingOnDemand(formulation, needs.shedding));
  return {
    ...(mayLump(problem) && { shedding: { declare } }),
    flows: {
      // A second dispatch may need an overload that the first does not.
      declare: problem.options.unitOutages && flows.declare,
      constrain: (formulation) => new LinesOnDemand(formulation as Model, needs, lumps, prepare?.()).begin(),
    },
    outages: {},
    unitOutages: {},
  };
}

class LinesOnDemand {
  /** By period. */
  private readonly written: Set<string>[];
  /** The rows written here that have had no price so far. */
  private readonly unpriced = new Set<LineRow>();
  private readonly flows: PeriodFlows[] = [];
  /** The cost of the overloads that are yet to be declared. */
  private costToCome?: Affine;

  constructor(
    private readonly formulation: Model,
    private readonly needs: Needs,
    private readonly shedding?: SheddingOnDemand,
    private readonly listener?: LineListener,
  ) {
    this.written = formulation.periods.map(() => new Set());
  }

  begin(): void {
    const { problem, robust, costs } = this.formulation;
    if (problem.states.length > 0 && problem.system.lines.some(({ overloadCost }) => overloadCost !== undefined)) {
      costs.push((this.costToCome = robust.variable({ family: "overloadCost" })));
    }
    this.catchUp();
    // Screening cannot read a solution that lacks the columns of newly written loads.
    robust.separators.push((values) => this.catchUp(values) || this.screen(values));
    robust.listeners.push((duals) => this.passOn(duals));
  }

  /** Where power is free, a solution wanders from one limit to the next. Other models get only those that had a price. */
  private passOn(duals: Float64Array): void {
    for (const { label, row } of this.formulation.robust.requirements) {
      const subject = label.subject as LineRow;
      if (Math.abs(duals[row]) > PRICED && this.unpriced.delete(subject)) this.needs.addLineRow(subject);
    }
  }

  private catchUp(values?: Float64Array): number {
    const parted = this.shedding?.writeOut(values) ?? [];
    for (const t of parted) {
      this.written[t].clear();
      delete this.flows[t];
    }
    const missing = [...this.needs.lineRows].filter(([key, { period }]) => !this.written[period].has(key));
    for (const [, row] of missing) this.write(row);
    return parted.length + missing.length;
  }

  private screen(values: Float64Array): number {
    const { problem, periods, series } = this.formulation;
    if (
      problem.states.length === 0 ||
      problem.system.lines.every(({ limit, emergencyLimit = limit }) => !emergencyLimit)
    )
      return 0;
    const screen = (this.needs.grid.screen ??= new Screen(problem));
    const broken = periods.flatMap((t) => {
      const raised = Float64Array.from(
        problem.system.lines,
        ({ id }) => series.get(id, "overload")?.[t].certain.valueAt(values) ?? 0,
      );
      return screen.overloads(t, this.flowsIn(t).injections, raised, values, (row) => this.written[t].has(keyOf(row)));
    });
    for (const row of broken) this.write(row);
    return broken.length;
  }

  private write(row: LineRow): void {
    const { formulation } = this;
    const { period: t } = row;
    this.written[t].add(keyOf(row));
    this.unpriced.add(row);
    const limit = lineLimit(formulation.problem, row)!;
    if (formulation.problem.system.lines[row.line].overloadCost !== undefined) this.allowOverload(row);
    this.listener?.(row, limit);
    addLineRow(
      formulation,
      row,
      this.flowsIn(t)
        .of(limit.factors)
        .add(this.shedding?.flowOf(t, limit) ?? 0),
      limit.room,
    );
  }

  /** The cost is already written, so each new overload is paid for out of `costToCome`. */
  private allowOverload({ line, period: t }: LineRow): void {
    const { problem, robust, periods, series } = this.formulation;
    const data = problem.system.lines[line];
    const raised = series.get(data.id, "overload") ?? periods.map(() => Affine.of(0));
    if (!raised[t].isZero) return;
    const { amount, cost } = declareOverload(this.formulation, data, t);
    series.set(data.id, "overload", raised.with(t, amount));
    const rest = robust.variable({ family: "overloadCost", element: data.id, period: t + 1 });
    robust.equal({ family: "overloadPaid", element: data.id, period: t + 1 }, this.costToCome!, cost.add(rest));
    this.costToCome = rest;
  }

  private flowsIn(t: number): PeriodFlows {
    return (this.flows[t] ??= new PeriodFlows(this.formulation, t));
  }
}
