import type { Model } from "highs";
import type { Context } from "./context";
import { highs, NoVerdictError, type Outcome, run, withoutSolution } from "./runtime";
import { PRICING } from "./solver";

export interface GrowingRow {
  lower: number;
  upper: number;
  index: number;
  /** In the last solution. It is not positive for an upper limit. */
  dual: number;
}

export interface GrowingColumn {
  cost: number;
  lower: number;
  upper: number;
  /** It is −1 until HiGHS has the column. */
  index: number;
  value: number;
  reducedCost: number;
}

const SIMPLEX = { dual: 1, primal: 4 };

/** A linear program for column generation. Unlike in a `Program`, a new column may enter existing rows. */
export class GrowingProgram {
  rowCount: number = 0;
  private readonly model: Model = highs.createModel();
  private readonly rows: GrowingRow[] = [];
  private columns: GrowingColumn[] = [];
  private readonly newRows = new Map<GrowingRow, [GrowingColumn, number][]>();
  private readonly newColumns = new Map<GrowingColumn, [GrowingRow, number][]>();

  constructor(private readonly context: Context) {
    this.model.options.set({ output_flag: false, presolve: "off", simplex_dual_edge_weight_strategy: PRICING.devex });
  }

  get columnCount(): number {
    return this.columns.length;
  }

  addRow(lower: number, upper: number, entries: [GrowingColumn, number][] = []): GrowingRow {
    const row = { lower, upper, index: this.rowCount++, dual: 0 };
    for (const [column, weight] of entries) this.newColumns.get(column)?.push([row, weight]);
    this.rows.push(row);
    this.newRows.set(
      row,
      entries.filter(([{ index }]) => index >= 0),
    );
    return row;
  }

  addColumn(cost: number, entries: [GrowingRow, number][], upper = Infinity, lower = 0): GrowingColumn {
    const column = { cost, lower, upper, index: -1, value: 0, reducedCost: 0 };
    this.newColumns.set(column, entries);
    return column;
  }

  /** Removes columns that are not basic, which keeps the basis. */
  removeColumns(removed: Set<GrowingColumn>): void {
    if (removed.size === 0) return;
    this.model.deleteCols({ kind: "set", indices: Int32Array.from(removed, ({ index }) => index).sort() });
    this.columns = this.columns.filter((column) => !removed.has(column));
    this.columns.forEach((column, index) => (column.index = index));
  }

  /** Solves from the last basis, and writes the solution into the rows and columns. */
  solve(seconds: number): Outcome {
    // New columns keep the basis primal feasible. Only new rows with entries in old columns spoil that.
    const isFeasible = this.columns.length > 0 && [...this.newRows.values()].every(({ length }) => length === 0);
    this.send();
    this.model.options.set({
      simplex_strategy: isFeasible ? SIMPLEX.primal : SIMPLEX.dual,
      simplex_iteration_limit: 2000 + 10 * this.rowCount,
    });
    let outcome: Outcome;
    try {
      outcome = run(this.model, this.context, seconds, { isLinear: true });
    } catch (error) {
      // Column generation can stop at any round, and keeps its last solution.
      if (error instanceof NoVerdictError) return withoutSolution("stopped");
      throw error;
    }
    if (outcome.status !== "optimal") return outcome;
    for (const row of this.rows) row.dual = outcome.duals![row.index];
    for (const column of this.columns) {
      column.value = outcome.values![column.index];
      column.reducedCost = outcome.reducedCosts![column.index];
    }
    return outcome;
  }

  dispose(): void {
    this.model.dispose();
  }

  private send(): void {
    const { model, newRows, newColumns } = this;
    const each = <Item>(items: Map<Item, unknown>, field: keyof Item): Float64Array =>
      Float64Array.from(items.keys(), (item) => item[field] as number);
    if (newRows.size > 0) {
      const size = { numRows: newRows.size, numCols: this.columns.length };
      const matrix = { format: "csr", ...size, ...compressed([...newRows.values()]) } as const;
      model.addRows({ lower: each(newRows, "lower"), upper: each(newRows, "upper"), matrix });
    }
    if (newColumns.size > 0) {
      const size = { numRows: this.rowCount, numCols: newColumns.size };
      const matrix = { format: "csc", ...size, ...compressed([...newColumns.values()]) } as const;
      const [cost, lower, upper] = (["cost", "lower", "upper"] as const).map((field) => each(newColumns, field));
      model.addCols({ cost, lower, upper, matrix });
    }
    for (const column of newColumns.keys()) column.index = this.columns.push(column) - 1;
    newRows.clear();
    newColumns.clear();
  }
}

/** HiGHS drops entries below this too, but with a warning. */
const SMALLEST_ENTRY = 1e-9;

function compressed(vectors: [{ index: number }, number][][]): {
  starts: Int32Array;
  indices: Int32Array;
  values: Float64Array;
} {
  const [starts, indices, values] = [[0], [] as number[], [] as number[]];
  for (const vector of vectors) {
    for (const [{ index }, value] of vector) {
      if (Math.abs(value) <= SMALLEST_ENTRY) continue;
      indices.push(index);
      values.push(value);
    }
    starts.push(indices.length);
  }
  return { starts: Int32Array.from(starts), indices: Int32Array.from(indices), values: Float64Array.from(values) };
}
