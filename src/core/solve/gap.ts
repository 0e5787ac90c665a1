export function isWithinGap(cost: number, bound: number, gap: number): boolean {
  return cost < Infinity && cost - bound <= Math.max(gap, 1e-9) * Math.abs(cost) + 1e-6;
}

/** A cost, plus what the solver's tolerances and the certificate's own sums may add to it. */
export function withRoundOff(cost: number, costUnit: number = 1): number {
  return cost + 1e-7 * Math.abs(cost) + 1e-3 * costUnit;
}
