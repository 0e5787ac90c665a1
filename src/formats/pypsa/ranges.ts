import type { Component } from "./component";

/** The lower and the upper limit in each snapshot. */
export type Range = [lower: number[], upper: number[]];

/** Shares that are computed, or clustered, miss 0 and each other by this much. */
const roundOff = 1e-8;

/** The limits from their shares of a size. */
export function rangeOf(component: Component, letter: "p" | "e", size: number): Range {
  const [lower, upper] = ["min", "max"].map((side) => sharesOf(component, `${letter}_${side}_pu`));
  const settled = lower.map((share, t) => (share !== 0 && Math.abs(share - upper[t]) < roundOff ? upper[t] : share));
  return [scaled(settled, size), scaled(upper, size)];
}

export function sharesOf(component: Component, attribute: string): number[] {
  // A tiny availability does no harm, but a tiny minimum would make a plant firm.
  const highest = attribute.includes("min") ? roundOff : 0;
  return component.series(attribute).map((share) => (share > -roundOff && share < highest ? 0 : share));
}

/** The range of a committable component, which may also be off. */
export function withZero([lower, upper]: Range): Range {
  return [lower.map((limit) => Math.min(0, limit)), upper.map((limit) => Math.max(0, limit))];
}

/** Whether `optimize` keeps to the component's set points. A single one is often meant for a power flow alone. */
export function hasSetPoints(component: Component, attribute: string): boolean {
  if (component.hasSeries(attribute)) return true;
  const { has, isStated } = component.version;
  if (has.singleSetPoint || (isStated && has.setPointBesideSeries && component.kindHasSeries(attribute)))
    return component.has(attribute);
  // Before 1.0, the default was 0.
  if (component.number(attribute) !== 0) component.ignoreInVersion(attribute);
  return false;
}

/** The set point in each snapshot, or NaN where there is none. */
export function setPointsOf(component: Component, attribute: string, [lower, upper]: Range): number[] {
  const none = lower.map(() => NaN);
  const points = hasSetPoints(component, attribute) ? component.series(attribute) : none;
  const bad = points.findIndex((point, t) => point < lower[t] - 1e-6 || point > upper[t] + 1e-6);
  if (bad < 0) return points;
  if (!component.hasSeries(attribute)) component.note(`"${attribute}" is outside the limits, and was left out of`);
  else
    component.refuse(`${attribute}, period ${bad + 1}`, `${points[bad]} is not from ${lower[bad]} to ${upper[bad]}.`);
  return none;
}

/** A set point stands for both limits. */
export function fixedAt(points: number[], range: Range): Range {
  return range.map((limits) => limits.map((limit, t) => (Number.isFinite(points[t]) ? points[t] : limit))) as Range;
}

export function withSetPoints(component: Component, attribute: string, range: Range): Range {
  return fixedAt(setPointsOf(component, attribute, range), range);
}

export function scaled(series: number[], factor: number): number[] {
  return series.map((value) => (value === 0 || factor === 0 ? 0 : value * factor));
}
