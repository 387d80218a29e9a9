// A new constraint problem in a few lines: a 4 × 4 Latin square whose diagonal rises.
import { createCsp, solveCsp } from "cavity-sat/tokens";

const cells = [...Array(16).keys()];
const equal = [0, 1, 2, 3].map((value) => [value, value]);
const inLine = (a, b) => a < b && (a % 4 === b % 4 || a >> 2 === b >> 2);
const constraints = cells.flatMap((a) =>
  cells.filter((b) => inLine(a, b)).map((b) => ({ scope: [a, b], forbidden: equal })),
);
constraints.push({ scope: [0, 5, 10, 15], allowed: [[0, 1, 2, 3]] });

const result = await solveCsp(createCsp({ domains: cells.map(() => 4), constraints }));
console.log(result.values.join("").replace(/..../g, "$& "));
