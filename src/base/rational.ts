// Exact weights and weighted counts, from and to decimal text.
import { decimalOf } from "#platform";
import { bitsOf, greatestDivisor, log2Of, magnitudeOf } from "./big-numbers.js";
import type { Pace } from "./pace.js";

/** The number numerator / (denominator · 10^tens). The denominator is positive, and 1 for a decimal. */
export interface Rational {
  readonly numerator: bigint;
  readonly denominator: bigint;
  readonly tens: number;
}

export const ONE: Rational = { numerator: 1n, denominator: 1n, tens: 0 };

export const MOST_EXPONENT = 1_000_000;
/** The significant digits that are printed of a decimal that would never end. */
const ROUNDED_DIGITS = 30;
/** Euclid's algorithm takes quadratic time, so a larger fraction is not brought to its lowest terms. */
const MOST_REDUCED_BITS = 20_000;

/**
 * Reads a number such as "0.25", "-2.5e-1" or "1/4". Returns undefined for any other text, or for an exponent past the
 * limit.
 */
export function parseRational(text: string): Rational | undefined {
  const fraction = /^([-+]?\d+)\/(0*[1-9]\d*)$/.exec(text);
  if (fraction) return { numerator: BigInt(fraction[1]), denominator: BigInt(fraction[2]), tens: 0 };
  const decimal = /^([-+]?(?=\.?\d)\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text);
  if (!decimal) return undefined;
  const [, whole, places = "", exponent = "0"] = decimal;
  if (Math.abs(Number(exponent)) > MOST_EXPONENT) return undefined;
  return { numerator: BigInt(whole + places), denominator: 1n, tens: places.length - Number(exponent) };
}

/** Brings two numbers to a common denominator. Returns both numerators, and the reciprocal of that denominator. */
export function overCommon(a: Rational, b: Rational): { numerators: [bigint, bigint]; unit: Rational } {
  const denominator = a.denominator === b.denominator ? a.denominator : a.denominator * b.denominator;
  const tens = Math.max(a.tens, b.tens);
  const scaled = (own: Rational): bigint =>
    own.numerator * (denominator / own.denominator) * 10n ** BigInt(tens - own.tens);
  return { numerators: [scaled(a), scaled(b)], unit: { numerator: 1n, denominator, tens } };
}

export function areEqual(a: Rational, b: Rational): boolean {
  const { numerators } = overCommon(a, b);
  return numerators[0] === numerators[1];
}

export function productOf(a: Rational, b: Rational): Rational {
  return {
    numerator: a.numerator * b.numerator,
    denominator: a.denominator * b.denominator,
    tens: a.tens + b.tens,
  };
}

/** 1 − value, or undefined unless the value is from 0 to 1. */
export function oneMinus(value: Rational): Rational | undefined {
  const { numerators, unit } = overCommon(ONE, value);
  const [one, own] = numerators;
  return own < 0n || own > one ? undefined : { ...unit, numerator: one - own };
}

/** The natural logarithm of the absolute value. */
export function logOf({ numerator, denominator, tens }: Rational): number {
  return (log2Of(numerator) - log2Of(denominator)) * Math.LN2 - tens * Math.LN10;
}

export function withPoint(digits: string, places: number): string {
  if (places <= 0) return digits === "0" ? digits : digits + "0".repeat(-places);
  let zeros = 0;
  while (zeros < places && digits[digits.length - 1 - zeros] === "0") zeros++;
  const point = digits.length - places;
  const after = "0".repeat(Math.max(0, -point)) + digits.slice(Math.max(0, point), digits.length - zeros);
  return digits === "0" ? digits : `${digits.slice(0, Math.max(0, point)) || "0"}${after && "."}${after}`;
}

/** A text that `parseRational` reads as the same number. */
export function textOf({ numerator, denominator, tens }: Rational): string {
  const [sign, digits] = [numerator < 0n ? "-" : "", String(magnitudeOf(numerator))];
  if (denominator === 1n) return sign + withPoint(digits, tens);
  return `${sign}${digits}${"0".repeat(Math.max(0, -tens))}/${denominator}${"0".repeat(Math.max(0, tens))}`;
}

/** A number with all its decimal digits. If the digits never end, they are rounded, and the exact fraction is given too. */
export async function formatRational(
  { numerator, denominator, tens }: Rational,
  pace: Pace,
): Promise<{ decimal: string; fraction?: string }> {
  if (numerator < 0n) {
    const { decimal, fraction } = await formatRational({ numerator: -numerator, denominator, tens }, pace);
    return { decimal: `-${decimal}`, fraction: fraction && `-${fraction}` };
  }
  const digitsOf = (number: bigint): Promise<string> => decimalOf(number, (waiting) => pace.during(waiting));
  if (denominator === 1n) return { decimal: withPoint(await digitsOf(numerator), tens) };
  // The denominator has no more factors 2 or 5 than it has bits.
  const bits = bitsOf(denominator);
  const shifted = numerator * 10n ** BigInt(bits);
  if (shifted % denominator === 0n)
    return { decimal: withPoint(await digitsOf(shifted / denominator), tens + bits) };

  const log10 = (log2Of(numerator) - log2Of(denominator)) * Math.log10(2);
  const places = Math.max(0, ROUNDED_DIGITS - 1 - Math.floor(log10));
  const rounded = (2n * numerator * 10n ** BigInt(places) + denominator) / (2n * denominator);
  const [above, below] = [
    numerator * 10n ** BigInt(Math.max(0, -tens)),
    denominator * 10n ** BigInt(Math.max(0, tens)),
  ];
  const divisor = bitsOf(below) <= MOST_REDUCED_BITS ? greatestDivisor(above, below) : 1n;
  return {
    decimal: withPoint(await digitsOf(rounded), tens + places),
    fraction: `${await digitsOf(above / divisor)}/${await digitsOf(below / divisor)}`,
  };
}
