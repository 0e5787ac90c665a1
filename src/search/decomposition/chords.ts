import type { Surplus } from "./resources";

/** The shares of a group's width at which the chords meet. The few sources near a line need the short ones at the ends. */
const BREAKPOINTS = [0, 0.005, 0.02, 0.06, 0.15, 0.3, 0.5, 0.7, 0.85, 0.94, 0.98, 0.995, 1];

export interface Chords {
  /** Up to this value of z, the group adds nothing. */
  start: number;
  chords: { slope: number; length: number }[];
  /** The most by which they overstate. */
  error: number;
}

/**
 * The sources of a group move independently, but share one response. If that adds z to a line, the group adds at worst
 * Σ width · max(0, factor + z ÷ total width). That is convex in z, so its chords are a safe approximation.
 */
export function chordsOf({ members, width: totalWidth }: Surplus, factors: Float64Array): Chords {
  const kinks = members
    .map(({ bus, width }) => ({ z: -totalWidth * factors[bus], share: width / totalWidth }))
    .sort((one, other) => one.z - other.z);
  const result: Chords = { start: kinks[0].z, chords: [], error: 0 };
  let [slope, value, next] = [0, 0, 1];
  let from = { z: kinks[0].z, value, slope: kinks[0].share };
  kinks.forEach(({ z, share }, index) => {
    value += slope * (z - (kinks[index - 1]?.z ?? z));
    const [length, isLast] = [z - from.z, index === kinks.length - 1];
    if ((isLast || slope + share >= BREAKPOINTS[next]) && length > 1e-9) {
      result.chords.push({ slope: (value - from.value) / length, length });
      result.error = Math.max(result.error, ((slope - from.slope) * length) / 4);
      from = { z, value, slope: slope + share };
      while (BREAKPOINTS[next] <= slope + share) next++;
    }
    slope += share;
  });
  result.chords.push({ slope: 1, length: Infinity });
  return result;
}
