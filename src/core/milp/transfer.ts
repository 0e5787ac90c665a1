import type { Model, RowData } from "highs";
import type { Column, Program, Row } from "./program";

export function markIntegers(model: Model, { columns }: Program): void {
  const integrality = Int32Array.from(columns, (column) => (column.integer ? 1 : 0));
  model.changeColsIntegrality({ kind: "range", from: 0, to: columns.length - 1 }, integrality);
}

/** What the solver already has, so that only changes travel: its columns, and the upper bound of each row. */
export interface Sent {
  columns: Column[];
  uppers: number[];
}

/** Brings the solver's copy up to date. */
export function append(
  model: Model,
  program: Program,
  { columns: sent, uppers }: Sent = { columns: [], uppers: [] },
): void {
  const { columns, rows, offset } = program;
  const added = new Float64Array(columns.length - sent.length);
  if (added.length > 0) model.addVars(added, added);
  const indices: number[] = [];
  columns.forEach((column, index) => {
    const old = sent[index];
    if (old?.lower === column.lower && old.upper === column.upper && old.cost === column.cost) return;
    sent[index] = { ...column };
    indices.push(index);
  });
  if (indices.length > 0) {
    const each = (field: "lower" | "upper" | "cost"): Float64Array =>
      Float64Array.from(indices.map((index) => columns[index][field]));
    model.changeColsBounds({ kind: "set", indices }, each("lower"), each("upper"));
    model.changeColsCost({ kind: "set", indices }, each("cost"));
  }
  model.changeObjectiveOffset(offset);
  const numRows = uppers.length;
  rows.forEach(({ lower, upper }, index) => {
    if (index < numRows && uppers[index] !== upper) model.changeRowBounds(index, lower, upper);
    uppers[index] = upper;
  });
  if (rows.length > numRows) model.addRows(sparseRows(program, rows.slice(numRows)));
}

function sparseRows({ columns, entries, nonzeros }: Program, rows: Row[]): Omit<RowData, "count"> {
  const first = rows[0].start;
  const starts = Int32Array.from([first, ...rows.map(({ end }) => end)], (entry) => entry - first);
  const [indices, values] = [entries.columns.subarray(first, nonzeros), entries.weights.subarray(first, nonzeros)];
  return {
    lower: Float64Array.from(rows, (row) => row.lower),
    upper: Float64Array.from(rows, (row) => row.upper),
    matrix: { format: "csr", numRows: rows.length, numCols: columns.length, starts, indices, values },
  };
}
