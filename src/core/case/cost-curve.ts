import type { Generator } from "./types";

/** A straight line: `slope` · output + `intercept`, as a cost for each hour on. */
export interface Piece {
  slope: number;
  intercept: number;
}

/**
 * What a unit's steps add to `variableCost` · output is the highest of these lines. Only those that are highest
 * somewhere between `pMin` and `pMax` are listed, flattest first. Without steps there is one, and it is zero.
 */
export function piecesOf({ variableCost, costSteps = [], pMin, pMax }: Generator): Piece[] {
  const pieces: Piece[] = [{ slope: 0, intercept: 0 }];
  for (const { above, cost } of costSteps) {
    const last = pieces.at(-1)!;
    const rise = cost - variableCost - last.slope;
    if (rise <= 0 || above >= pMax) continue;
    if (above <= pMin) pieces.pop();
    pieces.push({ slope: last.slope + rise, intercept: last.intercept - rise * above });
  }
  return pieces;
}

export function highestAt(pieces: Piece[], output: number): number {
  return pieces.reduce((highest, { slope, intercept }) => Math.max(highest, slope * output + intercept), -Infinity);
}
