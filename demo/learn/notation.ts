export type Algorithm = "wp" | "bp" | "sp";

export const SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉";
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

export function variableName(variable: number): string {
  return `x${[...String(Math.abs(variable))].map((digit) => SUBSCRIPTS[Number(digit)]).join("")}`;
}

export const literalName = (literal: number): string => `${literal < 0 ? "¬" : ""}${variableName(literal)}`;
export const clauseName = (literals: readonly number[]): string =>
  `(${literals.map(literalName).join(" ∨ ")})`;

/** A number with three decimals, unless it rounds to a whole number. */
export const figure = (number: number): string =>
  number
    .toFixed(3)
    .replace(/^-(?=[0.]+$)/, "")
    .replace(/\.000$/, "");

/** Below this, a number is written with a power of ten. */
export const TINY = 1e-4;

/** As `figure`, but a small number keeps three digits, so that a ratio of small numbers can be followed. */
export function fine(number: number): string {
  if (number === 0 || number >= 0.1) return figure(number);
  if (number >= TINY) return number.toPrecision(3);
  const [digits, power] = number.toExponential(2).split("e-");
  return `${digits}·10⁻${[...power].map((digit) => SUPERSCRIPTS[Number(digit)]).join("")}`;
}
