/**
 * Seeded uniform numbers in [0, 1), by the SplitMix32 mixer. Each list of seeds names its own stream, so that
 * `randomStream(seed, sample)` gives one sample the same numbers whichever worker draws it.
 */
export function randomStream(...seeds: number[]): () => number {
  let state = 0;
  const next = (): number => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return (bits ^ (bits >>> 15)) >>> 0;
  };
  for (const seed of seeds) state = next() ^ seed;
  return () => next() / 2 ** 32;
}
