// On a forest, belief propagation is exact.
import { count, marginals, parseCnf } from "cavity-sat";

const formula = parseCnf("p cnf 4 2\n1 2 -3 0\n3 4 0\n");
const { variables } = await marginals(formula, { algorithm: "bp" });
console.log(`P(true): ${variables.map((weights) => weights.true.toFixed(2)).join(" ")}`);
console.log(`models: ${(await count(formula)).count}`);
