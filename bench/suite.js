// Every class of formula that auto must be fast on, so that a change cannot help one at the cost of another.
import { createFormula, randomKSat } from "../dist/index.js";

const random = (k, variables, alpha, more) => (seed) => randomKSat({ k, variables, alpha, seed, ...more });

/** An easy formula beside a small one over other variables, which is far above its threshold. */
function withCore(seed) {
  const parts = [random(3, 20_000, 3)(seed), random(3, 230, 4.6)(seed)];
  const clauses = parts.flatMap(({ clauses, literals }, part) =>
    Array.from({ length: clauses }, (_, clause) =>
      literals
        .slice(3 * clause, 3 * clause + 3)
        .map((literal) => literal + part * 20_000 * Math.sign(literal)),
    ),
  );
  return createFormula(clauses);
}

/** From each class's name to a function from a seed to a formula. */
export const SUITE = {
  "tiny 3-SAT": random(3, 20, 4),
  headline: random(3, 250_000, 4.2),
  "uniform 3-SAT 3.5": random(3, 250_000, 3.5),
  "uniform 3-SAT 4.0": random(3, 250_000, 4),
  "uniform 3-SAT 4.24": random(3, 100_000, 4.24),
  "uniform 4-SAT 9.526": random(4, 105_000, 9.526),
  "uniform 5-SAT 17": random(5, 50_000, 17),
  "uniform 5-SAT 19.8": random(5, 50_000, 19.8),
  "uniform 7-SAT 60": random(7, 15_000, 60),
  "uniform 7-SAT 74": random(7, 15_000, 74),
  // Just below the thresholds, so that most have a model.
  "threshold 3-SAT": random(3, 2000, 4.22),
  "threshold 5-SAT": random(5, 250, 20.6),
  "threshold 7-SAT": random(7, 90, 85),
  "power-law 3-SAT": random(3, 100_000, 3.9, { ensemble: "power-law", beta: 4 }),
  "power-law 4-SAT": random(4, 50_000, 9.2, { ensemble: "power-law", beta: 5 }),
  "regular 3-SAT": random(3, 100_000, 10 / 3, { ensemble: "regular" }),
  "regular 4-SAT": random(4, 50_000, 8.25, { ensemble: "regular" }),
  "nae 3-SAT": random(3, 100_000, 2, { ensemble: "nae" }),
  "nae 4-SAT": random(4, 50_000, 4.6, { ensemble: "nae" }),
  "mixed 3-SAT": random(3, 100_000, 5.9, { ensemble: "mixed" }),
  "mixed 4-SAT": random(4, 50_000, 12.8, { ensemble: "mixed" }),
  "community 3-SAT": random(3, 100_000, 4.15, { ensemble: "community" }),
  "community 4-SAT": random(4, 50_000, 9.4, { ensemble: "community" }),
  "q-hidden 3-SAT": random(3, 400, 5.2, { ensemble: "q-hidden", q: 0.4 }),
  "unsatisfiable core": withCore,
};
