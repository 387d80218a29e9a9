// Tests of whether a formula is random enough for its complexity Σ to mean something.
import { inRanges } from "../../base/pace.js";
import type { Pace, Pausing } from "../../base/pace.js";
import { mix } from "../../base/random.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";

/**
 * How far a variance may be from the mean degree, as a share: `fixed`, plus `overRoot` divided by the root of the
 * variables.
 */
const MARGIN = { fixed: 0.03, overRoot: 6 };

/**
 * Whether the formula passes for uniform random k-SAT with k ≥ 3, the one case in which a negative Σ is good
 * evidence. There each literal's count is Poisson, so the sum and the difference of a variable's two counts both have
 * a variance equal to the mean degree. Structure shows in the sum, and a planted model in the difference.
 */
export function* looksUniform({ variables, literals, shortest }: FactorGraph): Pausing<boolean> {
  if (shortest < 3) return false;
  const counts = new Int32Array(2 * variables);
  yield* inRanges(literals.length, (start, end) => {
    for (let edge = start; edge < end; edge++) counts[literals[edge]]++;
  });
  const mean = literals.length / variables;
  let [ofSums, ofDifferences] = [0, 0];
  for (let literal = 0; literal < counts.length; literal += 2) {
    ofSums += (counts[literal] + counts[literal + 1] - mean) ** 2;
    ofDifferences += (counts[literal] - counts[literal + 1]) ** 2;
  }
  const margin = MARGIN.fixed + MARGIN.overRoot / Math.sqrt(variables);
  return [ofSums, ofDifferences].every((squares) => Math.abs(squares / literals.length - 1) < margin);
}

/** Of a sample of this many clauses, at most this share may have a twin. */
const TWINS = { sample: 1000, most: 0.05 };

/**
 * Whether many clauses have a twin: another clause on the same variables, as when they spell out a parity constraint.
 * SP takes twins for independent, so its Σ can be negative at a fixed point although the formula has models.
 */
export async function hasTwinClauses(
  { clauses, offsets, literals }: FactorGraph,
  pace: Pace,
): Promise<boolean> {
  function hashOf(clause: number): number {
    let hash = 0;
    for (let edge = offsets[clause]; edge < offsets[clause + 1]; edge++)
      hash ^= mix(1 + (literals[edge] >> 1));
    return hash;
  }
  const counts = new Map<number, number>();
  const stride = Math.ceil(clauses / TWINS.sample);
  await pace.forEach(Math.floor(clauses / stride), (drawn) => counts.set(hashOf(drawn * stride), 0));
  await pace.forEach(clauses, (clause) => {
    const hash = hashOf(clause);
    const count = counts.get(hash);
    if (count !== undefined) counts.set(hash, count + 1);
  });
  return [...counts.values()].filter((count) => count > 1).length > TWINS.most * counts.size;
}
