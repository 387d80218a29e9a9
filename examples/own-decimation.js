// A decimation rule of your own: fix the variables least likely to be wrong, then let cavity finish.
import { createEngine, createFormula, randomKSat, solve, verify } from "cavity-sat";

const formula = randomKSat({ k: 3, variables: 5000, alpha: 4.1, seed: 1 });
const engine = await createEngine(formula, { algorithm: "sp" });

for (;;) {
  const { meanBias, free } = await engine.sweep(100, { damping: 0.1, tolerance: 0.01 });
  if (meanBias < 0.02) break;
  const fixed = new Set((await engine.fixed()).map(Math.abs));
  const risk = (weights) =>
    Math.min(weights.true, weights.false) / Math.max(weights.true, weights.false, 1e-9);
  const safest = (await engine.weights())
    .filter((weights) => !fixed.has(weights.variable) && weights.free < 0.5)
    .sort((a, b) => risk(a) - risk(b))
    .slice(0, Math.ceil(free / 100));
  if (safest.length === 0) break;
  await engine.fix(safest.map((weights) => (weights.true > weights.false ? 1 : -1) * weights.variable));
}
const literals = await engine.fixed();
await engine.dispose();

const chosen = new Set(literals);
const clauses = Array.from({ length: formula.clauses }, (_, clause) =>
  formula.literals.slice(3 * clause, 3 * clause + 3),
);
const rest = clauses.filter((clause) => !clause.some((literal) => chosen.has(literal)));
const result = await solve(
  createFormula([...rest, ...literals.map((literal) => [literal])], formula.variables),
);
console.log(
  `fixed ${literals.length} variables; a model: ${result.status === "sat" && verify(formula, result.model).valid}`,
);
