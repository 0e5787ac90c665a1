import { total } from "../basics/lists";
import { hoursOf } from "../case/time";
import type { Plan } from "../plan/types";
import { isWithinGap } from "./gap";

/** Curtailment is much if it exceeds this share of the plants' energy, and may cost this share of the plan's cost. */
const MUCH = 0.02;

/** Says how much cheaper at the forecast an equally robust rule may be, if that is more than `gap`. */
export function forecastWarning(plan: Plan, gap: number = plan.options.gap): string | undefined {
  const { nominalCost, nominalBound, options } = plan;
  if (nominalCost === null || options.objective === "forecast") return undefined;
  if (isWithinGap(nominalCost, (nominalBound ?? -Infinity) + 1e-8 * Math.abs(nominalCost), gap)) return undefined;
  const saving = nominalBound === null ? "less" : `up to ${rounded(nominalCost - nominalBound)} less`;
  return `An equally robust rule may cost ${saving} at the forecast.`;
}

/** The same with the energy, if much is curtailed. `minCurtailment` is that of a dispatch for the forecast alone. */
export function curtailmentWarning(plan: Plan, minCurtailment?: number): string | undefined {
  const energyOf = (series: number[][]): number => hoursOf(plan.case) * total(series.flat());
  const curtailed = energyOf(Object.values(plan.curtailment));
  const extra = curtailed - (minCurtailment ?? 0);
  const cheaper = forecastWarning(plan, Math.max(MUCH, plan.options.gap));
  if (!cheaper || extra <= MUCH * energyOf(plan.case.renewables.map(({ forecast }) => forecast))) return undefined;
  const comparison =
    minCurtailment === undefined
      ? "and some of that may be avoidable"
      : `which is ${rounded(extra)} MWh more than a dispatch for the forecast alone`;
  return `At the forecast the plan curtails ${rounded(curtailed)} MWh, ${comparison}. ${cheaper}`;
}

function rounded(value: number): string {
  return value.toLocaleString("en-US", { maximumSignificantDigits: 3 });
}
