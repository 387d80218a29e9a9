/** V8 would keep a longer array as a hash table, if it were made at its full length. */
export const MOST_PRESIZED = 2 ** 25;

/** Several times as fast as `Array.from`. */
export function arrayOf(count: number, itemAt: (index: number) => number): number[] {
  const items = new Array<number>(Math.min(count, MOST_PRESIZED));
  for (let index = 0; index < count; index++) items[index] = itemAt(index);
  return items;
}

/** 0, 1, … count − 1. */
export const range = (count: number): number[] => arrayOf(count, (index) => index);

export const sum = (terms: readonly number[]): number => terms.reduce((total, term) => total + term, 0);
