/** Seeded, so that every process builds the same data. */
export function createRandom(seed) {
  let state = seed;
  const bits = (count) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state >>> (32 - count);
  };
  /** In [0, 1), with all 53 bits in use. */
  const fraction = () => (bits(26) * 2 ** 27 + bits(27)) / 2 ** 53;
  const below = (limit) => Math.floor(fraction() * limit);
  return { fraction, below, pick: (items) => items[below(items.length)] };
}
