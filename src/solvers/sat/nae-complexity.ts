// Survey propagation on not-all-equal constraints, for their complexity Σ.
//
// Flipping every variable turns a model into a model, so the surveys that count clusters are symmetric: a constraint
// warns a variable towards each value with one probability η ≤ ½. The engines cannot give these surveys. They would take
// a constraint's clause and its negation for independent, though at most one of the two can warn. Their symmetric fixed
// point is then unstable, and its Σ is negative well below the threshold.
import type { Formula } from "../../problem/cnf/formula.js";
import type { Run } from "../../search/run.js";
import { MEASURING } from "../complexity.js";
import type { Measurement } from "../complexity.js";

/** Each variable starts out frozen to each value with this probability. From much less, the surveys fall to 0. */
const FIRST_FROZEN = 0.49;

/** `formula` holds each constraint as a clause of `k` literals followed by its negation. Signs do not matter to Σ. */
export async function naeComplexity(
  { budget }: Run,
  { variables, clauses, literals }: Formula,
  k: number,
): Promise<Measurement> {
  const constraints = clauses / 2;
  const variableAt = (constraint: number, place: number): number =>
    Math.abs(literals[2 * k * constraint + place]) - 1;
  /** Shape [constraints][k]: the surveys η. */
  const etas = new Float64Array(k * constraints);
  /** For each variable, the probabilities that no constraint warns it towards true, and that none warns it at all. */
  const notOneWay = new Float64Array(variables).fill(1);
  const neitherWay = new Float64Array(variables).fill(1);
  /** For each variable of one constraint, the probability that the other constraints freeze it to true. */
  const frozen = new Float64Array(k).fill(FIRST_FROZEN);
  let maxChange = 0;

  function readFrozen(constraint: number): void {
    for (let place = 0; place < k; place++) {
      const [variable, eta] = [variableAt(constraint, place), etas[k * constraint + place]];
      const [one, neither] = [notOneWay[variable] / (1 - eta), neitherWay[variable] / (1 - 2 * eta)];
      frozen[place] = (one - neither) / (2 * one - neither);
    }
  }
  function send(constraint: number): void {
    for (let place = 0; place < k; place++) {
      const [variable, old] = [variableAt(constraint, place), etas[k * constraint + place]];
      let eta = 1;
      for (let other = 0; other < k; other++) if (other !== place) eta *= frozen[other];
      notOneWay[variable] *= (1 - eta) / (1 - old);
      neitherWay[variable] *= (1 - 2 * eta) / (1 - 2 * old);
      etas[k * constraint + place] = eta;
      maxChange = Math.max(maxChange, Math.abs(eta - old));
    }
  }

  await budget.forEach(constraints, send);
  // Long constraints send small messages, so the tolerance is a share of the largest η, which is 2^(1 − k).
  const tolerance = MEASURING.tolerance * 2 ** (1 - k);
  for (
    let sweeps = 0;
    sweeps < MEASURING.sweeps && maxChange >= tolerance;
    sweeps++, budget.counts.sweeps++
  ) {
    maxChange = 0;
    await budget.forEach(constraints, (constraint) => {
      readFrozen(constraint);
      send(constraint);
    });
  }

  // The Bethe formula: the chance that a variable is not warned both ways, and that a constraint is not frozen equal.
  let complexity = 0;
  await budget.forEach(variables, (at) => (complexity += Math.log(2 * notOneWay[at] - neitherWay[at])));
  await budget.forEach(constraints, (constraint) => {
    readFrozen(constraint);
    complexity -= (k - 1) * Math.log(1 - 2 * frozen.reduce((product, each) => product * each));
  });
  return { complexity, converged: maxChange < tolerance };
}
