import type { Generator } from "../core/case/types";
import type { Notes } from "./notes";

/** The cost of an hour at an output. */
export interface CostPoint {
  power: number;
  cost: number;
}

export type RunningCosts = Pick<Generator, "fixedCost" | "variableCost" | "costSteps">;
export type StartCosts = Pick<Generator, "startupCost" | "startupSteps">;

export function isNear(value: number, other: number): boolean {
  return Math.abs(value - other) <= 1e-9 * (1 + Math.abs(value));
}

/** For a note that says "at most". */
export function roundedUp(value: number, digits: number): number {
  const unit = 10 ** (Math.floor(Math.log10(value)) + 1 - digits);
  return Number((Math.ceil(value / unit - 1e-6) * unit).toPrecision(digits)) || 0;
}

/** A point that is given twice counts once, as files do for a unit with one output. */
export function withoutRepeats(points: CostPoint[]): CostPoint[] {
  return points.filter(
    ({ power, cost }, index) =>
      index === 0 || !(isNear(power, points[index - 1].power) && isNear(cost, points[index - 1].cost)),
  );
}

/** The first point whose output is not above the one before, or −1. */
export function firstFall(points: CostPoint[]): number {
  return points.findIndex(({ power }, index) => index > 0 && power <= points[index - 1].power);
}

export function slope(from: CostPoint, to: CostPoint): number {
  return (to.cost - from.cost) / (to.power - from.power);
}

/**
 * The costs of a unit from points of rising output. They follow the highest convex curve that passes above no point,
 * and a note gives the most by which a point lies above it, rounding aside.
 */
export function costsThrough(points: CostPoint[], id: string, notes: Notes): RunningCosts {
  const corners: CostPoint[] = [];
  for (const point of points) {
    while (corners.length > 1) {
      const [before, corner] = corners.slice(-2);
      const scale = Math.max(Math.abs(before.cost), Math.abs(corner.cost));
      if (heightOver(before, point, corner) < -1e-10 * scale) break;
      corners.pop();
    }
    corners.push(point);
  }
  const [first, ...steps] = corners
    .slice(1)
    .map((end, index) => ({ above: corners[index].power, cost: slope(corners[index], end) }));
  const variableCost = first?.cost ?? 0;
  const fixedCost = points[0].cost - variableCost * points[0].power;
  let [lowered, end] = [0, 1];
  for (const point of points.slice(1)) {
    if (point.power > corners[end].power) end++;
    const height = heightOver(corners[end - 1], corners[end], point);
    if (height > 1e-7 * (1 + Math.abs(point.cost))) lowered = Math.max(lowered, height);
  }
  const sentence = "Cost curves that are not convex were lowered until they are";
  if (lowered > 0) notes.add(sentence, `${id} (by up to ${roundedUp(lowered, 3)} an hour)`);
  return { fixedCost, variableCost, costSteps: steps.length > 0 ? steps : undefined };
}

function heightOver(from: CostPoint, to: CostPoint, point: CostPoint): number {
  return point.cost - from.cost - slope(from, to) * (point.power - from.power);
}

/** The costs of a start from its categories, hot to cold. One that costs no more than a hotter one adds nothing. */
export function startCostsOf([hottest, ...colder]: { after: number; cost: number }[]): StartCosts {
  const steps: typeof colder = [];
  for (const step of colder) if (step.cost > (steps.at(-1) ?? hottest).cost) steps.push(step);
  return { startupCost: hottest.cost, startupSteps: steps.length > 0 ? steps : undefined };
}
