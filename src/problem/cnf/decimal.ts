// The weights and costs of MAX-SAT as exact decimal numbers of either sign.
import { parseRational, withPoint } from "../../base/rational.js";

/** The number `units` / 10^`places`, where `places` is at least 0. */
export interface Decimal {
  readonly units: bigint;
  readonly places: number;
}

/**
 * The largest exponent that is read, which is beyond that of any floating-point number. A larger power of ten would
 * only take time to work out.
 */
const MOST_EXPONENT = 1000;

/** Reads "-3", "2.50" or "2.5e-1", with as few places as the value needs. Returns undefined for any other text. */
export function parseDecimal(text: string): Decimal | undefined {
  if (/^[-+]?\d+$/.test(text)) return { units: BigInt(text), places: 0 };
  const magnitude = /^[-+]?[\d.][^/]*$/.test(text) ? parseRational(text.replace(/^-/, "")) : undefined;
  if (!magnitude || Math.abs(magnitude.tens) > MOST_EXPONENT) return undefined;
  let units = magnitude.numerator * 10n ** BigInt(Math.max(0, -magnitude.tens));
  let places = Math.max(0, magnitude.tens);
  for (; places > 0 && units % 10n === 0n; places--) units /= 10n;
  return { units: text.startsWith("-") ? -units : units, places };
}

/**
 * A number with all its digits, and without an exponent or a trailing 0 after the point, so that equal numbers have
 * equal texts.
 */
export function formatDecimal({ units, places }: Decimal): string {
  return units < 0n ? `-${withPoint(String(-units), places)}` : withPoint(String(units), places);
}

/** The units of a number when it is written with at least as many `places` as it has. */
export function unitsAt(number: Decimal, places: number): bigint {
  return places === number.places ? number.units : number.units * 10n ** BigInt(places - number.places);
}

export function isLess(a: Decimal, b: Decimal): boolean {
  const places = Math.max(a.places, b.places);
  return unitsAt(a, places) < unitsAt(b, places);
}
