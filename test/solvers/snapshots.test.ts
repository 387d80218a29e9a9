import { expect, it } from "vitest";
import { color, randomGraph } from "../../src/coloring.js";
import { createFormula, maxsat, randomKSat } from "../../src/index.js";
import { clausesOf, satisfies } from "../support/formulas.js";
import { edgesOf } from "../support/graphs.js";

it("the snapshots of a colouring have the caller's vertices, and do not change the run", async () => {
  const [graph, seen] = [randomGraph({ vertices: 3000, degree: 4.3 }), []];
  const options = { strategy: "reinforce", progressInterval: 0.001 };
  const result = await color(graph, 3, { ...options, onSnapshot: ({ values }) => seen.push(values) });
  expect(result.colors).toEqual((await color(graph, 3, options)).colors);
  const clashesOf = (values) =>
    edgesOf(graph).filter(([a, b]) => values[a - 1] > 0 && values[a - 1] === values[b - 1]).length;
  // Under any other numbering, a third of the edges would clash.
  expect([seen.at(-1).length, clashesOf(seen.at(-1)) < graph.edges / 10, seen.at(-1).includes(3)]).toEqual([
    3000,
    true,
    true,
  ]);
});

it("the snapshots of MAX-SAT are assignments of the reported cost, though most variables are unused", async () => {
  const clauses = clausesOf(randomKSat({ variables: 30, alpha: 8 })).map((clause) =>
    clause.map((literal) => 100 * literal),
  );
  const [reported, counted] = [[], []];
  let last;
  await maxsat(createFormula(clauses), {
    onCost: (cost) => (last = Number(cost)),
    onSnapshot: ({ values }) => {
      const model = Array.from(values, (value, variable) => (value === 1 ? variable + 1 : -variable - 1));
      reported.push([3000, last]);
      counted.push([values.length, clauses.filter((clause) => !satisfies([clause], model)).length]);
    },
  });
  expect([counted, counted.length > 0]).toEqual([reported, true]);
});
