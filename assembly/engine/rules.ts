// The update rules. Each gives 1 − δ, the weight with which a variable can satisfy a clause, from
// `own` = U·(1 − η), the product of the edge's literal, and `opposite` = S, that of its negation.
import { WARNING_LEAD } from "../../src/generated/constants";
import { either, unless } from "./lanes";

/**
 * The odds own·(1 − ρS) / S, which are all that ρSP needs to know of a literal. They are 0 for a fixed variable's true
 * literal, and infinite for its false literal.
 */
export function oddsAgainst(own: v128, opposite: v128, rho: v128, one: v128, tiny: v128): v128 {
  // In-place updates can round a product to just above 1.
  const s = f32x4.pmin(opposite, one);
  return f32x4.div(f32x4.mul(own, f32x4.sub(one, f32x4.mul(rho, s))), f32x4.pmax(s, tiny));
}

/** ρSP: 1 − δ = S / (U(1 − ρS) + S), multiplied through by (1 − η) / S. `against` is from `oddsAgainst`. */
export function rhoRule(against: v128, message: v128): v128 {
  return f32x4.div(message, f32x4.add(against, message));
}

/** W(X,x; Y,y) = (1 − σ)·X(1 − ρY) + σ·[xX + y(1 − ρY)]. */
export function frozenWeight(X: v128, x: v128, Y: v128, y: v128, rho: v128, sigma: v128): v128 {
  const forced = unless(rho, Y);
  const plain = f32x4.mul(f32x4.sub(f32x4.splat(1), sigma), f32x4.mul(X, forced));
  return f32x4.add(plain, f32x4.mul(sigma, f32x4.add(f32x4.mul(x, X), f32x4.mul(y, forced))));
}

/** The sum W(X,x; Y,y) + W(Y,y; X,x) + Z, with Z = ρXY·[1 − σ + σ(x + y)]. */
export function totalWeight(X: v128, x: v128, Y: v128, y: v128, rho: v128, sigma: v128): v128 {
  const count = f32x4.add(f32x4.sub(f32x4.splat(1), sigma), f32x4.mul(sigma, f32x4.add(x, y)));
  const free = f32x4.mul(f32x4.mul(rho, count), f32x4.mul(X, Y));
  return f32x4.add(
    free,
    f32x4.add(frozenWeight(X, x, Y, y, rho, sigma), frozenWeight(Y, y, X, x, rho, sigma)),
  );
}

/** ρσPMP, where `u` and `s` count the clauses of the edge's literal and of its negation. */
export function sigmaRule(
  own: v128,
  opposite: v128,
  message: v128,
  u: v128,
  s: v128,
  rho: v128,
  sigma: v128,
): v128 {
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  const U = f32x4.pmin(f32x4.div(own, message), one);
  const S = f32x4.pmin(opposite, one);
  const total = totalWeight(U, u, S, s, rho, sigma);
  const count = f32x4.add(f32x4.sub(one, sigma), f32x4.mul(sigma, f32x4.add(u, s)));
  const free = f32x4.mul(f32x4.mul(rho, count), f32x4.mul(U, S));
  const share = f32x4.div(f32x4.add(frozenWeight(S, s, U, u, rho, sigma), free), total);
  const canSatisfy = v128.bitselect(share, f32x4.splat(0.5), f32x4.gt(total, zero));
  return v128.andnot(either(canSatisfy, v128.and(one, f32x4.eq(own, zero))), f32x4.eq(opposite, zero));
}

/** Warning propagation: 0 if the cavity field points against the clause, else 1. */
export function warningRule(own: v128, opposite: v128, message: v128): v128 {
  const against = f32x4.gt(own, f32x4.mul(f32x4.mul(opposite, message), f32x4.splat(<f32>WARNING_LEAD)));
  return v128.andnot(f32x4.splat(1), against);
}
