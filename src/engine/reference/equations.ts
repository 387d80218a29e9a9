// The equations of docs/algorithms.md, in that page's letters. Products are passed as logarithms, since the product at
// a variable of very many clauses would underflow even f64.
import { LARGEST_SUM } from "../../generated/constants.js";
import { weighOwn } from "../own-rule.js";
import type { OwnRule } from "../rule.js";

/** What one side's clauses say to a variable: ln ∏(1 − η), and how many of them are unsatisfied. */
export interface Side {
  readonly log: number;
  readonly count: number;
}

/** A variable's weights for one value, for the other, and for neither. They sum to 1. */
export interface Weights {
  readonly first: number;
  readonly second: number;
  readonly free: number;
}

/**
 * ρσPMP's three weights W(X,x; Y,y), W(Y,y; X,x) and Z(X,x; Y,y), normalised. With (X, Y) = (T, F) they are a
 * variable's true, false and free; with (U, S) the first is δ.
 */
export function weights(rho: number, sigma: number, one: Side, other: Side): Weights {
  const [X, x, Y, y] = [Math.exp(one.log), one.count, Math.exp(other.log), other.count];
  // At σ = 0 each weight has a factor X or Y, so the larger can be divided out of all three.
  const scale = sigma === 0 ? Math.max(one.log, other.log) : 0;
  const [scaledX, scaledY] = [Math.exp(one.log - scale), Math.exp(other.log - scale)];

  const first = (1 - sigma) * scaledX * (1 - rho * Y) + sigma * (x * X + y * (1 - rho * Y));
  const second = (1 - sigma) * scaledY * (1 - rho * X) + sigma * (y * Y + x * (1 - rho * X));
  const free = rho * scaledX * Y * (1 - sigma + sigma * (x + y));
  const total = first + second + free;
  if (total === 0) return { first: 0.5, second: 0.5, free: 0 };
  return { first: first / total, second: second / total, free: free / total };
}

/**
 * As `weights`, under a user's rule. The rule need not treat true and false alike, so it must know which side is T.
 * Products that would underflow are scaled up together, as the tuned engines scale them.
 */
export function ownWeights(rule: OwnRule, one: Side, other: Side, oneIsT: boolean): Weights {
  const [T, F] = oneIsT ? [one, other] : [other, one];
  const scale = Math.min(0, Math.max(T.log, F.log) + LARGEST_SUM);
  const found = new Float64Array(3);
  weighOwn(rule, Math.exp(T.log - scale), Math.exp(F.log - scale), T.count, F.count, found, 0);
  return { first: found[oneIsT ? 0 : 1], second: found[oneIsT ? 1 : 0], free: found[2] };
}

/** ln(X + Y − ρXY). */
export function logNormaliser(rho: number, logX: number, logY: number): number {
  const [larger, smaller] = [Math.max(logX, logY), Math.min(logX, logY)];
  return larger + Math.log1p(Math.exp(smaller - larger) - rho * Math.exp(smaller));
}

/** For each term, the sum of all the others. Nothing is subtracted, as a term may be −∞. */
export function sumsOfOthers(terms: readonly number[]): number[] {
  const sums: number[] = [];
  let before = 0;
  for (const term of terms) {
    sums.push(before);
    before += term;
  }
  for (let index = terms.length - 1, after = 0; index >= 0; after += terms[index--]) sums[index] += after;
  return sums;
}
