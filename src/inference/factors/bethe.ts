// What a fixed point of sum-product says about the whole model: an estimate of the partition function Z, and whether
// the messages contradict each other. Both rest on each factor's agreement with its variables. That agreement is the
// sum over the factor's scope of its weights times the cavities, with the largest weight and the largest entry of each
// cavity scaled to 1.
import { forEach } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { eachFactor } from "../../engine/reference/factor-engine.js";
import type { ReferenceFactorEngine } from "../../engine/reference/factor-engine.js";
import { computeMessages, logSum, topWeightOf } from "../../engine/reference/factor-equations.js";
import type { Exchange } from "../../engine/reference/factor-equations.js";
import { weightOf } from "../../problem/factors/model.js";
import { LOG_SUM } from "./junction/arithmetic.js";

/** With at least this agreement, the floor of the tuned engines makes up at most about a millionth of a factor's sum. */
export const LEAST_AGREEMENT = 1e-12;

function logAgreementOf(exchange: Exchange, index: number): number {
  computeMessages(exchange, index, logSum, -Infinity);
  let total = -Infinity;
  for (let value = 0; value < exchange.group.sizes[0]; value++)
    total = logSum(total, exchange.cavities[value] + exchange.messages[value]);
  return total;
}

/** The Bethe estimate of ln Z: Σ_factors ln Z_a − Σ_variables (degree − 1) · ln Z_i. It is exact on a tree. */
export function* betheLogZ(state: ReferenceFactorEngine): Pausing<number> {
  const { model, logBeliefs } = state;
  const { offsets } = model;
  let total = model.logConstant;
  const logNorms = new Float64Array(model.variables);
  yield* forEach(
    model.variables,
    (v) => (logNorms[v] = LOG_SUM.reduce(logBeliefs, offsets[v], offsets[v + 1])),
  );
  yield* forEach(model.variables, (v) => (total += logNorms[v]));
  yield* eachFactor(model, (exchange, index) => {
    const { scopes, sizes } = exchange.group;
    // Each variable's ln Z_i is subtracted together with its cavity's scale, since both are huge at a variable of very
    // many factors.
    let term = state.listen(exchange, index) + Math.log(topWeightOf(exchange.group, index));
    for (let edge = index * sizes.length; edge < (index + 1) * sizes.length; edge++)
      term -= logNorms[scopes[edge]];
    total += term + logAgreementOf(exchange, index);
  });
  return total;
}

/** Whether the logarithm of some factor's agreement is below `least`, which is at most that of LEAST_AGREEMENT. */
export function* disagrees(state: ReferenceFactorEngine, least: number): Pausing<boolean> {
  const likeliest = new Int32Array(state.model.variables);
  let found = false;
  yield* eachFactor(state.model, (exchange, index) => {
    const { group, cavities } = exchange;
    if (found || group.leastRatio >= LEAST_AGREEMENT) return;
    state.listen(exchange, index);
    // The one term in which every cavity is 1 is usually enough.
    for (let position = 0, start = 0; position < group.sizes.length; start += group.sizes[position++])
      likeliest[group.scopes[index * group.sizes.length + position]] = cavities.indexOf(0, start) - start;
    if (weightOf(group, index, likeliest) / topWeightOf(group, index) >= LEAST_AGREEMENT) return;
    found = logAgreementOf(exchange, index) < least;
  });
  return found;
}
