import { range } from "../../src/base/arrays.js";
import { createCsp } from "../../src/tokens.js";

export const gap = (a, b) => Math.max(...Array.from(a, (value, index) => Math.abs(value - b[index])));
export const pick = (weights, tokens) => tokens.map((token) => weights[token]);
export const edgesOf = (csp) => csp.constraints.flatMap(({ scope }, c) => scope.map((_, p) => [c, p]));
export const product = (factors) => factors.reduce((all, factor) => all * factor, 1);
export const iterated = (passing, times) => {
  for (let time = 0; time < times; time++) passing.iterate();
  return passing;
};

export const coloring = (vertices, edges, q) =>
  createCsp({
    domains: Array(vertices).fill(q),
    constraints: edges.map((scope) => ({ scope, forbidden: range(q).map((i) => [i, i]) })),
  });
export const complete = (n, q) =>
  coloring(
    n,
    range(n).flatMap((b) => range(b).map((a) => [a, b])),
    q,
  );
export const ksat = (variables, clauses) =>
  createCsp({
    domains: Array(variables).fill(2),
    constraints: clauses.map((clause) => ({
      scope: clause.map((l) => Math.abs(l) - 1),
      forbidden: [clause.map((l) => Number(l < 0))],
    })),
  });
export const tokenOf = (literal) => (literal > 0 ? 2 : 1);
export const surveyStart = (clauses, eta) => (c, p, b) =>
  b === 3 ? 1 - eta(c, p) : b === tokenOf(clauses[c][p]) ? eta(c, p) : 0;
