import { groupBy } from "../basics/lists";
import { randomStream } from "../basics/random";
import { addScaled, dot } from "../network/linear-system";
import type { Moves, TangentCone } from "./tangent-cone";

/**
 * The right-hand derivative of a linear program's optimum in each of some columns, which are fixed and have no cost.
 * Their reduced costs are one subgradient, and each derivative is the largest value that a subgradient has there.
 * If the duals are unique, this takes two solves for any number of columns. If they are not, columns whose reduced
 * costs change in proportion share one more solve.
 */
export function rightSlopes(cone: TangentCone, columns: number[], reducedCosts: Float64Array): Float64Array {
  const slopes = Float64Array.from(columns, (column) => reducedCosts[column]);
  const axes = subdifferentialAxes(cone, columns, slopes);
  const movementOf = (index: number): string => {
    const parts = axes.map((axis) => axis[index]);
    const length = Math.hypot(...parts);
    return length < 1e-9 ? "" : parts.map((part) => Math.round((1e7 * part) / length)).join();
  };
  for (const [movement, group] of groupBy(columns.keys(), movementOf)) {
    if (movement === "") continue;
    const outcome = cone.solve(new Map(group.map((index) => [columns[index], { lower: 1, upper: 1 }])));
    for (const index of group) slopes[index] = outcome.reducedCosts?.[columns[index]] ?? Infinity;
  }
  return slopes;
}

/**
 * Orthonormal axes that span the differences between subgradients. Moving both ways along a random direction that is
 * orthogonal to the known axes finds a new one, if there is any.
 */
function subdifferentialAxes(cone: TangentCone, columns: number[], subgradient: Float64Array): Float64Array[] {
  const random = randomStream(1);
  const axes: Float64Array[] = [];
  const orthogonalised = (vector: Float64Array): Float64Array => {
    for (const axis of axes) addScaled(vector, axis, -dot(vector, axis));
    return vector;
  };
  while (axes.length < columns.length) {
    const known = axes.length;
    const direction = orthogonalised(subgradient.map(() => random() - 0.25));
    const size = largest(direction);
    for (const sign of [1, -1]) {
      const steps = direction.map((part) => (sign * part) / size);
      const change = orthogonalised(changeAlong(cone, columns, subgradient, steps));
      const length = Math.sqrt(dot(change, change));
      if (largest(change) > 1e-7 + 1e-9 * largest(subgradient)) axes.push(change.map((part) => part / length));
    }
    if (axes.length === known) break;
  }
  return axes;
}

/**
 * The difference to a subgradient that lies further along a direction. Each step is optional, and earns a little more
 * than the known subgradient says that it costs. So there is an answer even where some step is infeasible.
 */
function changeAlong(cone: TangentCone, columns: number[], known: Float64Array, steps: Float64Array): Float64Array {
  const moves: Moves = new Map();
  steps.forEach((step, index) => {
    const cost = -known[index] - Math.sign(step);
    moves.set(columns[index], { lower: Math.min(0, step), upper: Math.max(0, step), cost });
  });
  const { reducedCosts } = cone.solve(moves);
  return steps.map((step, index) => reducedCosts![columns[index]] + Math.sign(step));
}

function largest(vector: Float64Array): number {
  return vector.reduce((size, part) => Math.max(size, Math.abs(part)), 0);
}
