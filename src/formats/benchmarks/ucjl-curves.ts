import type { Generator } from "../../core/case/types";
import { availabilityOf, compact } from "../by-period";
import { type CostPoint, isNear, slope, withoutRepeats } from "../unit-costs";

type OneCurve = { points: CostPoint[] } & Pick<Generator, "availability" | "extraCost">;

/** The curves of all periods as one, if each is the longest of them, cut short and with a price a MWh added. */
export function asOneCurve(curves: CostPoint[][]): OneCurve | undefined {
  const ends = curves.map((curve) => curve[curve.length - 1]);
  const { pMax, availability } = availabilityOf(ends.map(({ power }) => power));
  const points = withoutRepeats(curves[ends.findIndex(({ power }) => power === pMax)]);
  if (availability && ends.some(({ power }) => power < 0)) return undefined;
  const longest = costAlong(points);
  const extra = ends.map(({ power, cost }) => (power === 0 ? 0 : (cost - longest(power)) / power));
  const isAlike = (curve: CostPoint[], period: number): boolean => {
    const own = costAlong(withoutRepeats(curve));
    const corners = [...curve, ...points].filter(({ power }) => power <= ends[period].power);
    return (
      curve[0].power === points[0].power &&
      curve.every(({ power }, index) => index === 0 || power >= curve[index - 1].power) &&
      corners.every(({ power }) => isNear(own(power), longest(power) + extra[period] * power))
    );
  };
  if (!curves.every(isAlike)) return undefined;
  return { points, availability, extraCost: compact(extra.map((cost) => +cost.toFixed(9))) === 0 ? undefined : extra };
}

/** The cost at any output, on straight lines between the points. */
function costAlong(points: CostPoint[]): (power: number) => number {
  return (power) => {
    const index = points.findIndex((point) => point.power >= power);
    if (index <= 0) return points[index]?.cost ?? NaN;
    return points[index].cost - slope(points[index - 1], points[index]) * (points[index].power - power);
  };
}
