import { heldOn, largestFactor } from "../../core/case/with-profile";
import { total } from "../../core/basics/lists";
import type { CaseInput } from "../../core/case/types";
import type { Reading } from "../reading";
import { roundedUp } from "../unit-costs";
import { gen, RAMP_10, RAMP_30, RAMP_AGC } from "./columns";
import { runningCostsOf } from "./cost";
import { curveOf } from "./curve";
import type { MatrixRow } from "./parse";

/** The units of some rows of `gen`, in a grid whose buses draw `demands`. */
export function unitsOf(
  rows: MatrixRow[],
  gencost: MatrixRow[],
  demands: number[],
  { problems, notes }: Reading,
): CaseInput["generators"] {
  const finite = (column: number): number[] => rows.map(({ values }) => values[column]).filter(Number.isFinite);
  const drawn = -total(finite(gen.PMIN).filter((power) => power < 0));
  // No unit can give more than this, under any profile.
  const reach = largestFactor * total(demands.map(Math.abs)) + drawn;
  const supply = reach + total(finite(gen.PMAX).filter((power) => power > 0));

  const units = rows.map(({ number, values }) => {
    const id = `G${number}`;
    const [least, most] = [values[gen.PMIN], values[gen.PMAX]];
    const pMin = least === -Infinity ? Math.min(-supply, most) : least;
    const pMax = most === Infinity ? Math.max(reach || supply, pMin) : most;
    if (pMin !== least) notes.add(`A PMIN of -Inf became ${-roundedUp(supply, 6)} MW`, id, "information");
    if (pMax !== most) notes.add(`A PMAX of Inf became ${roundedUp(pMax, 6)} MW`, id, "information");
    return { id, pMin, pMax, curve: curveOf(gencost[number - 1], pMax > pMin, problems) };
  });
  const unbounded = units.some(({ pMin }, index) => pMin !== rows[index].values[gen.PMIN]);
  const costs = runningCostsOf(units, total(demands), unbounded ? supply : reach, notes);
  return units.map(({ id, pMin, pMax }, index) => {
    const { number, values } = rows[index];
    const [, startupCost, shutdownCost] = gencost[number - 1].values;
    const isLimit = (column: number): boolean => Boolean(values[column]) && values[column] !== Infinity;
    if ([RAMP_AGC, RAMP_10].some(isLimit))
      notes.add("RAMP_AGC and RAMP_10 were left out; only RAMP_30 limits ramps", id, "caution");
    // MATPOWER has no limit on a start or a stop, while ours would default to the ramp.
    const [ramp, whole] = [2 * values[RAMP_30], Math.max(pMax, -pMin)];
    const ramps = isLimit(RAMP_30) && { rampUp: ramp, rampDown: ramp, startupLimit: whole, shutdownLimit: whole };
    const bus = String(values[gen.GEN_BUS]);
    return { id, bus, pMin, pMax, ...costs[index], startupCost, shutdownCost, ...ramps, ...heldOn };
  });
}
