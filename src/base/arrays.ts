/** The longest array to make at its full length. V8 would keep a longer array as a hash table. */
export const MOST_PRESIZED = 2 ** 25;

/** An array of `count` items. This is several times as fast as `Array.from`. */
export function arrayOf(count: number, itemAt: (index: number) => number): number[] {
  const items = new Array<number>(Math.min(count, MOST_PRESIZED));
  for (let index = 0; index < count; index++) items[index] = itemAt(index);
  return items;
}

/** 0, 1, … count − 1. */
export const range = (count: number): number[] => arrayOf(count, (index) => index);

/** Whether a caller's value is a plain or a typed array. Its entries still need checking. */
export function isList(value: unknown): value is ArrayLike<number> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

export const sum = (terms: readonly number[]): number => terms.reduce((total, term) => total + term, 0);

/**
 * As `target.set(source, at)`, where either may be memory that threads share. V8 copies such memory byte by byte unless
 * both sides lie alike within 8 bytes, and a loop over words is then several times faster.
 */
export function copyWords(source: Int32Array, target: Int32Array, at: number): void {
  const isShared = !(source.buffer instanceof ArrayBuffer && target.buffer instanceof ArrayBuffer);
  if (!isShared || (source.byteOffset - target.byteOffset - 4 * at) % 8 === 0) return target.set(source, at);
  for (let index = 0; index < source.length; index++) target[at + index] = source[index];
}
