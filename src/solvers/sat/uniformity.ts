import type { Pace } from "../../base/pace.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";

/** A variance may be this far from the mean degree, as a share: always, and over the root of the variables. */
const MARGIN = { fixed: 0.03, overRoot: 6 };

/**
 * Whether the formula passes for uniform random k-SAT with k ≥ 3, the one case in which a negative Σ is good
 * evidence. There each literal's count is Poisson, so the sum and the difference of a variable's two counts both have
 * a variance equal to the mean degree. Structure shows in the sum, and a planted model in the difference.
 */
export async function looksUniform(
  { variables, literals, shortest }: FactorGraph,
  pace: Pace,
): Promise<boolean> {
  if (shortest < 3) return false;
  const counts = new Int32Array(2 * variables);
  await pace.inRanges(literals.length, (start, end) => {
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
