import { InputError } from "../../core/input/input-error";
import type { Generator } from "../../core/case/types";
import { fuelIn } from "../labels";
import type { Notes } from "../notes";
import { type CostPoint, costsThrough, firstFall, type StartCosts, startCostsOf, withoutRepeats } from "../unit-costs";
import type { Row } from "./files";

export const typeOf = (row: Row): string => row.text("Unit Type").toUpperCase();
const fuelPrice = (row: Row): number => row.number("Fuel Price $/MMBTU");

export interface UnitOptions {
  /** Keep the heat-rate curves and the hot, warm and cold starts. By default a unit has one cost of each kind. */
  costCurves?: boolean;
  /** Keep the ramp rates as published, which counts within the hour. By default they stop at `pMax` an hour. */
  publishedRamps?: boolean;
}

/** A row of gen.csv. Without `costCurves`, its curve becomes the chord and its starts have one cost. */
export function thermalUnit(row: Row, { costCurves = false, publishedRamps }: UnitOptions, notes: Notes): Generator {
  const id = row.text("GEN UID");
  const [pMin, pMax] = [row.number("PMin MW"), row.number("PMax MW")];
  const points = fuelCosts(row, pMin, pMax);
  const chord = [points[0], { power: pMax, cost: points[points.length - 1].cost }];
  const costs = costsThrough(pMax <= pMin ? [points[0]] : costCurves ? rising(points, row) : chord, id, notes);
  const upkeep = row.number("VOM");
  const published = 60 * row.number("Ramp Rate MW/Min");
  const ramp = Math.min(pMax, published);
  const [minUp, minDown] = ["Up", "Down"].map((way) => Math.max(1, Math.ceil(row.number(`Min ${way} Time Hr`))));
  const beginsOn = typeOf(row) === "CC" || /^(coal|nuclear)$/i.test(row.text("Fuel"));
  return {
    id,
    bus: row.text("Bus ID"),
    pMin,
    pMax,
    variableCost: costs.variableCost + upkeep,
    costSteps: costs.costSteps?.map(({ above, cost }) => ({ above, cost: cost + upkeep })),
    fixedCost: costs.fixedCost,
    ...startCosts(row, minDown, costCurves),
    shutdownCost: row.number("Non Fuel Shutdown Cost $"),
    rampUp: publishedRamps ? published : ramp,
    rampDown: publishedRamps ? published : ramp,
    startupLimit: Math.max(pMin, ramp),
    shutdownLimit: Math.max(pMin, ramp),
    minUp,
    minDown,
    initialHours: beginsOn ? minUp : -minDown,
    regulating: true,
    quick: (typeOf(row) === "CT" && row.number("Start Time Cold Hr") <= 1) || undefined,
    fuel: row.has("Fuel") ? fuelIn(row.text("Fuel")) : undefined,
  };
}

/** Heat rates are in BTU/kWh: an average one up to the first point, and incremental ones between points. */
function fuelCosts(row: Row, pMin: number, pMax: number): CostPoint[] {
  const points = [{ power: pMin, cost: (pMin * row.number("HR_avg_0") * fuelPrice(row)) / 1000 }];
  for (let point = 1; point === 1 || row.has(`Output_pct_${point}`); point++) {
    const { power, cost } = points[point - 1];
    const step = pMax * (row.number(`Output_pct_${point}`) - row.number(`Output_pct_${point - 1}`));
    points.push({ power: power + step, cost: cost + (step * row.number(`HR_incr_${point}`) * fuelPrice(row)) / 1000 });
  }
  return points;
}

function rising(listed: CostPoint[], row: Row): CostPoint[] {
  const points = withoutRepeats(listed);
  if (firstFall(points) < 0) return points;
  throw new InputError(`${row.place}: the columns "Output_pct" must rise.`);
}

/** A category holds from its `Start Time` on, so a unit that must stay off for longer never has a hotter one. */
function startCosts(row: Row, minDown: number, byTimeOff: boolean): StartCosts {
  const afterOf = (heat: string): number => row.number(`Start Time ${heat} Hr`);
  const costOf = (heat: string): number =>
    row.number(`Start Heat ${heat} MBTU`) * fuelPrice(row) + row.number("Non Fuel Start Cost $");
  if (!byTimeOff) {
    // The nuclear unit has no warm start: the data gives a heat of 0 for it.
    const hasWarmStart = row.has("Start Heat Warm MBTU") && row.number("Start Heat Warm MBTU") > 0;
    return { startupCost: costOf(hasWarmStart && afterOf("Cold") > minDown ? "Warm" : "Cold") };
  }
  const soonest = Math.max(minDown, afterOf("Hot"));
  const categories = ["Hot", "Warm", "Cold"].map((heat) => ({
    after: Math.ceil(Math.max(soonest, afterOf(heat))),
    cost: costOf(heat),
  }));
  return startCostsOf(categories.filter(({ after }, index) => after < (categories[index + 1]?.after ?? Infinity)));
}
