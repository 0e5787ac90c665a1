import { highestAt, piecesOf } from "../../core/case/cost-curve";
import type { Problem } from "../../core/problem/problem";
import type { Master } from "./master";
import type { AffineValue, Band, PeriodRule } from "./period";
import type { Surplus } from "./resources";

/** The master's solution as values at the forecast and gains. `overloadOf` gives the decision of a line's overload. */
export function readRule(
  { sources }: Problem,
  { data, activities, overloads }: Master,
  bands: Band[],
  overloadOf: (line: number) => number,
): PeriodRule {
  const constant = (atForecast: number): AffineValue => ({ atForecast, gains: new Map() });
  const rule: PeriodRule = { decisions: new Map(), ceilings: new Map() };
  for (const { decision, lower } of bands) {
    rule.decisions.set(decision, constant(lower));
    const unit = data.curves.get(decision);
    if (unit) rule.ceilings.set(decision, constant(highestAt(piecesOf(unit), lower)));
  }
  for (const [line, { value }] of overloads) rule.decisions.set(overloadOf(line), constant(Math.max(0, value)));

  // A surplus is more output or less load, so its gain on a plan's signal has the opposite sign of net load.
  const signsOf = ({ signal }: Surplus): Map<string, number> =>
    new Map(signal.group.map((source) => [sources[source].signal, -sources[source].sign]));
  const signs = new Map(data.surpluses.map((surplus) => [surplus, signsOf(surplus)]));
  const add = (value: AffineValue, amount: number, surplus?: Surplus, isDown?: boolean): void => {
    value.atForecast += surplus ? amount * (surplus.atForecast - Number(isDown)) : amount;
    for (const [name, sign] of surplus ? signs.get(surplus)! : [])
      value.gains.set(name, (value.gains.get(name) ?? 0) + (sign * amount) / surplus!.width);
  };
  for (const { column, response, surplus } of activities) {
    for (const [resource, change] of column.value === 0 ? [] : response) {
      const { band, stepCost } = data.resources[resource];
      add(rule.decisions.get(band.decision)!, column.value * change, surplus, change < 0);
      if (stepCost !== 0) add(rule.ceilings.get(band.decision)!, column.value * change * stepCost, surplus, change < 0);
    }
  }
  return rule;
}
