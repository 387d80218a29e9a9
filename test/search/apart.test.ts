import fc from "fast-check";
import { expect, it } from "vitest";
import { range } from "../../src/base/arrays.js";
import { atOnce } from "../../src/base/pace.js";
import { color, createGraph, randomGraph } from "../../src/coloring.js";
import { createFormula, randomKSat, solve } from "../../src/index.js";
import { graphOf } from "../../src/problem/cnf/factor-graph.js";
import { formulaParts } from "../../src/problem/parts.js";
import { toEnd } from "../../src/search/method.js";
import { portfolio } from "../../src/search/portfolio.js";
import { Run } from "../../src/search/run.js";
import { formulaApart } from "../../src/solvers/sat/auto.js";
import { anyFormula, clausesOf, enumerate, pigeonhole, satisfies, seeded } from "../support/formulas.js";
import { edgesOf, isProper } from "../support/graphs.js";

const shifted = (clauses, by) =>
  clauses.map((clause) => clause.map((literal) => literal + Math.sign(literal) * by));

/** Up to five small formulas side by side, each on ten variables of its own. */
const sideBySide = fc.array(anyFormula, { minLength: 2, maxLength: 5 }).map((formulas) => {
  const tidy = formulas.map(({ variables, clauses }) => ({
    variables,
    clauses: clauses
      .map((clause) => [...new Set(clause)])
      .filter((clause) => clause.length > 0 && !clause.some((literal) => clause.includes(-literal))),
  }));
  const clauses = tidy.flatMap((formula, index) => shifted(formula.clauses, 10 * index));
  const offsets = Int32Array.from(
    range(clauses.length + 1),
    (count) => clauses.slice(0, count).flat().length,
  );
  const literals = Int32Array.from(
    clauses.flat(),
    (literal) => 2 * (Math.abs(literal) - 1) + Number(literal < 0),
  );
  return { tidy, clauses, graph: graphOf(50, clauses.length, offsets, literals) };
});

it("gives every clause to one part, and no variable to two", () => {
  fc.assert(
    fc.property(sideBySide, ({ graph }) => {
      const parts = atOnce(formulaParts(graph));
      fc.pre(parts.length > 0);
      const origins = parts.flatMap((part) => [...part.origins]);
      expect(new Set(origins).size).toBe(origins.length);
      const restored = parts.flatMap((part) =>
        clausesOf(atOnce(part.build())).map((clause) =>
          clause.map((literal) => 2 * part.origins[literal >> 1] + (literal & 1)),
        ),
      );
      expect(restored.map(String).sort()).toEqual(clausesOf(graph).map(String).sort());
    }),
    seeded(200),
  );
});

it("solves the parts as enumeration does", async () => {
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(sideBySide, async ({ tidy, clauses, graph }) => {
      const run = new Run({ threads: 1 });
      const { status, values } = await toEnd(portfolio(run, formulaApart(run, graph)));
      seen.add(status);
      if (status === "unsat") expect(tidy.some((formula) => enumerate(formula).models === 0)).toBe(true);
      const model = Array.from(values ?? [], (value, variable) =>
        value === 1 ? variable + 1 : -variable - 1,
      );
      if (status === "sat") expect(satisfies(clauses, model)).toBe(true);
    }),
    seeded(200),
  );
  expect([seen.has("sat"), seen.has("unsat")]).toEqual([true, true]);
});

it("refutes a small part beside a large and hard one", async () => {
  const large = clausesOf(randomKSat({ k: 3, variables: 3000, alpha: 4.26 }));
  const formula = createFormula([...large, ...shifted(pigeonhole(5), 3000)]);
  expect((await solve(formula)).status).toBe("unsat");
});

it("colours many graphs side by side", async () => {
  const edges = range(20).flatMap((seed) =>
    shifted(edgesOf(randomGraph({ vertices: 300, degree: 4.3, colors: 3, planted: true, seed })), 300 * seed),
  );
  const graph = createGraph(6000, edges);
  expect(isProper(graph, 3, (await color(graph, 3)).colors)).toBe(true);
});
