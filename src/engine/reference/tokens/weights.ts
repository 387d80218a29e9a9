// Distributions over one variable's tokens, as arrays indexed by the token.
import { CavityError } from "../../../base/errors.js";
import { isSingleton } from "../../../problem/csp/tokens.js";

/** ω(a | b): the weight with which a variable that is told token b passes on a. It is asked only for ∅ ≠ a ⊆ b. */
export type Obedience = (a: number, b: number, variable: number) => number;

/**
 * The obedience under which a variable passes on its token with weight γ, and any single value of that token with
 * weight 1 − γ. For SAT this gives SP(γ).
 */
export function gammaObedience(gamma: number): Obedience {
  if (!(gamma >= 0 && gamma <= 1))
    throw new CavityError("option", `gamma must be a number from 0 to 1, not ${gamma}`, { option: "gamma" });
  return (a, b) => (a === b ? gamma : 0) + (isSingleton(a) ? 1 - gamma : 0);
}

export function checkedWeight(weight: number): number {
  if (weight >= 0 && weight < Infinity) return weight;
  throw new CavityError("input", `a weight must be a finite number from 0, not ${weight}`);
}

/** Scales to sum 1 in place, and returns the sum before. All zeros stay as they are. */
export function normalise(weights: Float64Array): number {
  const sum = weights.reduce((total, weight) => total + weight, 0);
  for (let index = 0; sum > 0 && index < weights.length; index++) weights[index] /= sum;
  return sum;
}

/** With sign 1, each weight becomes the sum over its token's supersets (zeta). With −1, that is undone (Möbius). */
function supersetSums(weights: Float64Array, sign: 1 | -1): Float64Array {
  for (let bit = 1; bit < weights.length; bit *= 2) {
    for (let token = bit; token < weights.length; token = (token + 1) | bit)
      weights[token ^ bit] += sign * weights[token];
  }
  return weights;
}

/** Weights, and the logarithm of a factor that has been taken out of them so that they stay in range. */
export interface Scaled {
  readonly weights: Float64Array;
  readonly logScale: number;
}

function times(a: Scaled, b: Scaled): Scaled {
  const weights = a.weights.map((weight, token) => (token === 0 ? 0 : weight * b.weights[token]));
  return { weights, logScale: a.logScale + b.logScale + Math.log(normalise(weights)) };
}

/**
 * I: the distribution of the intersection of `domain` and one token drawn from each row. Entry d leaves out row d, and
 * the last entry leaves out none. It multiplies superset sums from both ends, so it neither enumerates nor divides.
 */
export function intersections(rows: readonly Float64Array[], tokens: number, domain: number): Scaled[] {
  const sums = rows.map((row) => ({ weights: supersetSums(row.slice(), 1), logScale: 0 }));
  const products: Scaled[] = [
    {
      weights: new Float64Array(tokens).map((_, token) => Number(token !== 0 && (token & ~domain) === 0)),
      logScale: 0,
    },
  ];
  for (const [index, sum] of sums.entries()) products.push(times(products[index], sum));
  for (let index = rows.length - 2, after = sums[index + 1]; index >= 0; after = times(after, sums[index--]))
    products[index] = times(products[index], after);
  return products.map(({ weights, logScale }) => ({
    weights: supersetSums(weights, -1).map((weight, token) => (token === 0 ? 0 : Math.max(0, weight))),
    logScale,
  }));
}
