// Evidence changes only the priors, so a model serves any number of questions.
import { isList } from "../../base/arrays.js";
import { quote } from "../../base/errors.js";
import { optionError } from "../../base/options.js";
import { forEach } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { checkWeights } from "./create-model.js";
import type { FactorModel, Model } from "./model.js";

export interface Observations {
  /** Observed values: an object such as `{ 3: 1 }`, or an array with a value or −1 for each variable. */
  readonly evidence?: Readonly<Record<number, number>> | ArrayLike<number>;
  /** Uncertain evidence: a non-negative weight for each value of each variable, in the order of `offsets`. */
  readonly likelihoods?: ArrayLike<number>;
}

export const UNOBSERVED = -1;

/** What is wrong with an observation, if anything. */
export function observationFault(model: FactorModel, variable: number, value: number): string | undefined {
  if (!(Number.isInteger(variable) && variable >= 0 && variable < model.variables))
    return `there is no variable ${variable}: the model has ${model.variables}, counted from 0`;
  if (Number.isInteger(value) && value >= 0 && value < model.domains[variable]) return undefined;
  const found = typeof value === "number" ? value : quote(String(value));
  return `variable ${variable} has no value ${found}: it has ${model.domains[variable]}, counted from 0`;
}

/** Throws unless an option is an array of so many weights. */
export function checkWeightsOption(option: string, weights: ArrayLike<number>, length: number): void {
  if (!isList(weights) || weights.length !== length)
    throw optionError(option, `${option} must be an array of ${length} numbers`);
  checkWeights(weights, option, (fault) => {
    throw optionError(option, fault);
  });
}

/** Shape [values]: the model's logarithmic priors, with the observations multiplied in. */
export function* priorsGiven(
  model: Model,
  { evidence = {}, likelihoods }: Observations,
): Pausing<Float64Array> {
  const logPriors = model.logPriors.slice();
  if (likelihoods !== undefined) {
    checkWeightsOption("likelihoods", likelihoods, logPriors.length);
    yield* forEach(logPriors.length, (at) => (logPriors[at] += Math.log(likelihoods[at])));
  }
  const observe = (variable: number, value: number): void => {
    if (value === UNOBSERVED) return;
    const fault = observationFault(model, variable, value);
    if (fault) throw optionError("evidence", `evidence: ${fault}`);
    const at = model.offsets[variable];
    logPriors.fill(-Infinity, at, at + value).fill(-Infinity, at + value + 1, model.offsets[variable + 1]);
  };
  if (isList(evidence) && evidence.length === model.variables)
    yield* forEach(evidence.length, (variable) => observe(variable, evidence[variable]));
  else if (Object.prototype.toString.call(evidence) === "[object Object]") {
    for (const [key, value] of Object.entries(evidence as Record<number, number>)) {
      if (!/^\d+$/.test(key))
        throw optionError("evidence", `evidence: ${quote(key)} is no variable's number`);
      observe(Number(key), value);
    }
  } else {
    const forms = `an object such as { 3: 1 }, or an array of ${model.variables} values with -1 for unobserved`;
    throw optionError("evidence", `evidence must be ${forms}`);
  }
  return logPriors;
}
