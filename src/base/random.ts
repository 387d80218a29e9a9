/** Mixes 32 bits into 32 others (the finaliser of MurmurHash3). The shaders and kernels use the same one. */
export function mix(word: number): number {
  let x = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return (x ^ (x >>> 16)) >>> 0;
}

/** A seed for one part of a run, so that the parts draw unrelated numbers. */
export function deriveSeed(seed: number, part: number): number {
  return mix(mix(seed) + Math.imul(part + 1, 0x9e3779b9));
}

/** Blackman and Vigna's xoshiro128**. Stored studies depend on its exact output. */
export class Random {
  // A typed array keeps the words unboxed where small integers have only 31 bits.
  private readonly state: Int32Array;

  constructor(seed: number) {
    this.state = Int32Array.from([0, 1, 2, 3], (part) => deriveSeed(seed, part));
  }

  /** Uniform in [0, 1). */
  next(): number {
    const state = this.state;
    const scaled = Math.imul(state[1], 5);
    const result = Math.imul((scaled << 7) | (scaled >>> 25), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = (state[3] << 11) | (state[3] >>> 21);
    return (result >>> 0) / 4294967296;
  }

  /** Uniform over 0 … bound − 1. */
  below(bound: number): number {
    return (this.next() * bound) | 0;
  }

  /** Exactly uniform over 0 … bound − 1, for a bound of any size. It draws enough bits, and again if they are too large. */
  belowBig(bound: bigint): bigint {
    const digits = bound.toString(16);
    const bits = 4 * (digits.length - 1) + 32 - Math.clz32(parseInt(digits[0], 16));
    for (;;) {
      let text = "0x";
      while (4 * (text.length - 2) < bits) text += (this.next() * 2 ** 32).toString(16).padStart(8, "0");
      const drawn = BigInt.asUintN(bits, BigInt(text));
      if (drawn < bound) return drawn;
    }
  }

  /**
   * Does the steps `start … end` of a shuffle, so that a caller can pause. A whole shuffle has as many steps as there
   * are items.
   */
  shuffle(items: Uint32Array, start = 0, end = items.length): void {
    for (let last = items.length - 1 - start; last > Math.max(0, items.length - 1 - end); last--) {
      const other = this.below(last + 1);
      const item = items[last];
      items[last] = items[other];
      items[other] = item;
    }
  }
}
