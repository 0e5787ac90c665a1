/** Rounds away floating-point dust, so that 50 reads as 50. */
export function tidy(value: number): number {
  return Math.abs(value) < 1e-10 ? 0 : Number(value.toPrecision(13));
}
