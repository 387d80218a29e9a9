import { randomKSat, solve } from "cavity-sat";

const formula = randomKSat({ k: 3, variables: 50_000, alpha: 4.2, seed: 1 });
const result = await solve(formula, { time: 60 });
console.log(result.status, result.status === "sat" ? result.model.slice(0, 5) : "");
