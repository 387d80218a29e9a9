// Whole numbers of any size.
import type { Pace } from "./pace.js";

/** The number of binary digits of a whole number, or up to 3 more. */
export function bitsOf(number: bigint): number {
  return 4 * number.toString(16).length;
}

export function magnitudeOf(number: bigint): bigint {
  return number < 0n ? -number : number;
}

/** The binary logarithm of the absolute value: −Infinity for 0. */
export function log2Of(number: bigint): number {
  const digits = magnitudeOf(number).toString(16);
  return Math.log2(parseInt(digits.slice(0, 14), 16)) + 4 * Math.max(0, digits.length - 14);
}

/** part / whole as a double, within rounding, for a share from 0 to 1. */
export function shareOf(part: bigint, whole: bigint): number {
  if (whole <= Number.MAX_SAFE_INTEGER) return Number(part) / Number(whole);
  const shortfall = bitsOf(whole) - bitsOf(part);
  return (Number((part << BigInt(64 + shortfall)) / whole) / 2 ** 64) * 2 ** -shortfall;
}

export function greatestDivisor(a: bigint, b: bigint): bigint {
  while (b > 0n) [a, b] = [b, a % b];
  return a;
}

export const times = (a: bigint, b: bigint): bigint => a * b;

/** Multiplies in pairs, level by level. One factor after another would take quadratic time. */
export async function balancedProduct<Factor>(
  factors: Factor[],
  one: Factor,
  multiply: (a: Factor, b: Factor) => Factor,
  pace: Pace,
): Promise<Factor> {
  let level = factors;
  while (level.length > 1) {
    const next: Factor[] = [];
    for (let index = 0; index < level.length; index += 2) {
      next.push(index + 1 < level.length ? multiply(level[index], level[index + 1]) : level[index]);
      if (level.length < 256 || index % 256 === 0) await pace.yield();
    }
    level = next;
  }
  return level.at(0) ?? one;
}
