export type Algorithm = "wp" | "bp" | "sp";

export function variableName(variable: number): string {
  return `x${[...String(Math.abs(variable))].map((digit) => "₀₁₂₃₄₅₆₇₈₉"[Number(digit)]).join("")}`;
}

export const literalName = (literal: number): string => `${literal < 0 ? "¬" : ""}${variableName(literal)}`;
export const clauseName = (literals: readonly number[]): string =>
  `(${literals.map(literalName).join(" ∨ ")})`;

/** With three decimals, unless it rounds to a whole number. */
export const figure = (number: number): string =>
  number
    .toFixed(3)
    .replace(/^-(?=[0.]+$)/, "")
    .replace(/\.000$/, "");
