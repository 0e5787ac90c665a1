import { solveLinearSystem } from "./linear-system";

/** One unknown's elimination: its diagonal, and the multiples of its row that were taken from its neighbours'. */
interface Elimination {
  pivot: number;
  diagonal: number;
  neighbours: Int32Array;
  multiples: Float64Array;
}

/**
 * Factorises a sparse symmetric matrix, given by rows that it overwrites, and returns a function that solves with it
 * in place; or nothing if it is singular. Unknowns with few neighbours go first, which keeps a grid's factors sparse
 * (Tinney and Walker, 1967). Negative reactances can leave a few with no safe pivot, and those are solved densely.
 */
export function factorise(rows: Map<number, Map<number, number>>): ((right: Float64Array) => void) | undefined {
  const steps: Elimination[] = [];
  for (let maxDegree = 1; maxDegree <= rows.size;) {
    const before = rows.size;
    for (const [pivot, row] of rows)
      if (row.size <= maxDegree && isSafe(pivot, row)) steps.push(eliminate(rows, pivot));
    if (rows.size === before) maxDegree++;
  }
  const rest = [...rows.keys()];
  const inverse = solveLinearSystem(
    rest.map((row) => Float64Array.from(rest, (column) => rows.get(row)!.get(column) ?? 0)),
    rest.map((row) => Float64Array.from(rest, (column) => Number(row === column))),
  );
  if (!inverse) return undefined;
  const backwards = steps.toReversed();
  return (right) => {
    for (const { pivot, neighbours, multiples } of steps) {
      const value = right[pivot];
      if (value !== 0)
        for (let each = 0; each < neighbours.length; each++) right[neighbours[each]] -= multiples[each] * value;
    }
    const solved = inverse.map((row) => rest.reduce((sum, unknown, index) => sum + row[index] * right[unknown], 0));
    rest.forEach((unknown, index) => (right[unknown] = solved[index]));
    for (const { pivot, diagonal, neighbours, multiples } of backwards) {
      let value = right[pivot] / diagonal;
      for (let each = 0; each < neighbours.length; each++) value -= multiples[each] * right[neighbours[each]];
      right[pivot] = value;
    }
  };
}

function isSafe(pivot: number, row: Map<number, number>): boolean {
  const diagonal = Math.abs(row.get(pivot) ?? 0);
  return diagonal > 1e-11 && [...row.values()].every((entry) => diagonal >= 0.01 * Math.abs(entry));
}

function eliminate(rows: Map<number, Map<number, number>>, pivot: number): Elimination {
  const row = rows.get(pivot)!;
  const diagonal = row.get(pivot)!;
  rows.delete(pivot);
  row.delete(pivot);
  for (const [neighbour, entry] of row) {
    const other = rows.get(neighbour)!;
    other.delete(pivot);
    for (const [column, value] of row) other.set(column, (other.get(column) ?? 0) - (entry * value) / diagonal);
  }
  const multiples = Float64Array.from(row.values(), (entry) => entry / diagonal);
  return { pivot, diagonal, neighbours: Int32Array.from(row.keys()), multiples };
}
