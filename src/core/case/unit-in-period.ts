import type { Generator } from "./types";

/** The unit as it is in one period (from 0): with the `pMax` that is available, and its curve raised by `extraCost`. */
export function unitIn(unit: Generator, period: number): Generator {
  const { pMax, variableCost, costSteps, availability, extraCost } = unit;
  if (!availability && !extraCost) return unit;
  const extra = extraCost?.[period] ?? 0;
  return {
    ...unit,
    pMax: pMax * (availability?.[period] ?? 1),
    variableCost: variableCost + extra,
    costSteps: costSteps?.map(({ above, cost }) => ({ above, cost: cost + extra })),
  };
}
