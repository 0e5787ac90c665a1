/** Removes floating-point round-off, so that 50 reads as 50. */
export function tidy(value: number): number {
  return Math.abs(value) < 1e-10 ? 0 : Number(value.toPrecision(13));
}

/** How many decimals show three significant digits of a number, so that text is as exact in kW as in GW. */
export function decimalsFor(value: number, atLeast: number = 0): number {
  return value === 0 ? atLeast : Math.min(20, Math.max(atLeast, 2 - Math.floor(Math.log10(Math.abs(value)))));
}
