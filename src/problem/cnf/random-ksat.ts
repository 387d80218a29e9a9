import { CavityError } from "../../base/errors.js";
import { checkLimit } from "../../base/limits.js";
import { checkOptions, OPTIONS } from "../../base/options.js";
import { Random } from "../../base/random.js";
import type { Formula } from "./formula.js";

export const KSAT_OPTIONS = ["k", "variables", "alpha", "seed", "planted"] as const;

export interface RandomKSatOptions {
  /** Literals per clause; 3 by default. */
  readonly k?: number;
  readonly variables: number;
  /** Clauses per variable. The number of clauses is rounded. */
  readonly alpha: number;
  readonly seed?: number;
  /** Hide a model: draw an assignment first, and keep only clauses that it satisfies. */
  readonly planted?: boolean;
}

/** Uniform random k-SAT: each clause has k different variables, each negated with probability ½. */
export function randomKSat(options: RandomKSatOptions): Formula {
  checkOptions(options, KSAT_OPTIONS, [], ["variables", "alpha"]);
  const { k = OPTIONS.k.default, variables, alpha, seed = OPTIONS.seed.default, planted = false } = options;
  if (k > variables) {
    throw new CavityError("option", `k = ${k} needs at least ${k} variables, not ${variables}`, {
      option: "k",
    });
  }
  const clauses = Math.round(variables * alpha);
  checkLimit("clauses", clauses);
  checkLimit("literals", clauses * k);
  const random = new Random(seed);
  const hidden = Int8Array.from({ length: planted ? variables : 0 }, () => 1 - 2 * random.below(2));
  const offsets = new Int32Array(clauses + 1);
  const literals = new Int32Array(clauses * k);
  const lastClause = new Int32Array(variables).fill(-1);
  for (let clause = 0; clause < clauses; clause++) {
    const [start, end] = [clause * k, clause * k + k];
    for (let edge = start; edge < end;) {
      const variable = random.below(variables);
      if (lastClause[variable] === clause) continue;
      lastClause[variable] = clause;
      literals[edge++] = variable + 1;
    }
    let accepted = !planted;
    do {
      for (let edge = start; edge < end; edge++) {
        const [variable, sign] = [Math.abs(literals[edge]), 1 - 2 * random.below(2)];
        literals[edge] = sign * variable;
        accepted ||= sign === hidden[variable - 1];
      }
    } while (!accepted);
    offsets[clause + 1] = end;
  }
  return { variables, clauses, offsets, literals };
}
