// What the text of a cell can mean, where a vertex is expected.
import { quote } from "../../../base/errors.js";
import { forEach } from "../../../base/pace.js";
import type { Pausing } from "../../../base/pace.js";

const SPREADSHEET_ERROR = /^(#(DIV\/0!|N\/[AD]|NV|NAME\?|NOM\?|\p{Lu}{3,}!|GETTING_DATA|#{2,})|Err:\d{3})$/u;
/** A spreadsheet shows a whole number of this many digits or more as, say, 1.23457E+11, and saves what it shows. */
const ROUNDED_FROM_DIGITS = 12;
/** Up to this many digits, every whole number survives as a floating-point number. */
const EXACT_DIGITS = 15;
/** The most respelt names that `lookAlikes` keeps, which is as many keys as a `Map` can hold. */
const MOST_RESPELT = 2 ** 24 - 1;

export const isSpreadsheetError = (text: string): boolean => SPREADSHEET_ERROR.test(text);

/** Whether a cell is what R, pandas or a database writes for a missing value. */
export const isMissing = (text: string): boolean =>
  /^(NA|N\/A|n\/a|NaN|nan|-?[Ii]nf|<NA>|NULL|null|None|\\N)$/.test(text);

/** Whether a cell is a number of any kind, and so no name. An address such as 10.0.0.1 is a name. */
export const isNumeric = (text: string): boolean =>
  /^[-+]?(?=\.?\d)(\d*([.,]\d*)?|\d{1,3}(,\d{3})+(\.\d*)?)(e[-+]\d+)?$/i.test(text);

/** The digits of a whole number that is written as 7, 7.0, 7,0 or 7.000e+00, unless digits may have been lost. */
export function digitsOf(text: string): string | undefined {
  const [, whole, fraction = "", exponent] = /^\+?(\d+)(?:[.,](\d*))?(?:e\+(\d\d?))?$/i.exec(text) ?? [];
  const shift = Number(exponent ?? 0);
  if (!whole || /[^0]/.test(fraction.slice(shift))) return undefined;
  const digits = (whole + fraction.padEnd(shift, "0").slice(0, shift)).replace(/^0+(?=\d)/, "");
  const mostDigits = !exponent ? Infinity : fraction.length < shift ? ROUNDED_FROM_DIGITS - 1 : EXACT_DIGITS;
  return digits.length <= mostDigits ? digits : undefined;
}

/** Why a cell cannot be a vertex even as a name, if it cannot. */
export function faultOfName(text: string): string | undefined {
  if (!/^[#E]|[\p{Cc}+]/u.test(text)) return undefined;
  if (isSpreadsheetError(text)) return `${quote(text)} is a spreadsheet's error, not a vertex`;
  if (/(?![\t\n])\p{Cc}/u.test(text))
    return `${quote(text)} has a control character, so it is no vertex's name`;
  if (/^\d([.,]\d+)?e\+\d+$/i.test(text) && !digitsOf(text))
    return `${quote(text)} may have been rounded, which would merge vertices: save the numbers in full`;
  return undefined;
}

/** Two names that differ only in how Unicode spells them, as "é" in one or in two characters, if there are such. */
export function* lookAlikes(names: readonly string[]): Pausing<[number, number] | undefined> {
  const respelt = new Map<string, number>();
  let found: [number, number] | undefined;
  const plainOf = (name: string): string => (/\u00a0|[^ -\u02ff]/.test(name) ? name.normalize("NFKC") : name);
  yield* forEach(names.length, (index) => {
    const plain = plainOf(names[index]);
    if (plain !== names[index] && respelt.size < MOST_RESPELT) respelt.set(plain, index);
  });
  if (respelt.size === 0) return undefined;
  yield* forEach(names.length, (index) => {
    const other = respelt.get(plainOf(names[index])) ?? index;
    if (other !== index) found ??= [index, other];
  });
  return found;
}
