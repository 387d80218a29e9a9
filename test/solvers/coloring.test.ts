import { expect, it } from "vitest";
import { color, createGraph, randomGraph } from "../../src/tokens.js";
import { solutionsOf } from "../support/csps.js";
import { useDevice } from "../support/device.js";
import { edgesOf, isProper } from "../support/graphs.js";

const { on } = useDevice();

it.each(["auto", "cdcl", "walk", "tabu", "reinforce"])(
  "%s agrees with enumeration on small graphs",
  async (strategy) => {
    const seen = new Set();
    for (let seed = 0; seed < 120; seed++) {
      const [graph, q] = [randomGraph({ vertices: 6, degree: 0.3 * (seed % 17), seed }), 1 + (seed % 4)];
      const forbidden = Array.from({ length: q }, (_, value) => [value, value]);
      const colorable =
        solutionsOf({
          domains: Array(6).fill(q),
          constraints: edgesOf(graph).map(([a, b]) => ({ scope: [a - 1, b - 1], forbidden })),
        }).length > 0;
      const result = await color(graph, q, { strategy });
      expect(result.status).toBe(
        colorable ? "sat" : ["auto", "cdcl"].includes(strategy) ? "unsat" : "unknown",
      );
      if (colorable) expect(isProper(graph, q, result.colors)).toBe(true);
      seen.add(colorable);
    }
    expect(seen.size).toBe(2);
  },
);

it("Mycielski's triangle-free graph of 23 vertices needs five colours", async () => {
  let [vertices, edges] = [2, [[1, 2]]];
  for (let step = 0; step < 3; step++) {
    const n = vertices;
    edges = [
      ...edges.flatMap(([a, b]) => [
        [a, b],
        [a + n, b],
        [a, b + n],
      ]),
      ...Array.from({ length: n }, (_, v) => [n + v + 1, 2 * n + 1]),
    ];
    vertices = 2 * n + 1;
  }
  const graph = createGraph(vertices, edges);
  expect([(await color(graph, 4)).status, (await color(graph, 5)).status]).toEqual(["unsat", "sat"]);
});

it.each([
  ["cpu", 3, 8000, 4.48],
  ["cpu", 4, 700, 7.8],
  ["cpu", 8, 60, 18],
  ["gpu", 3, 300, 4.2],
  ["reference", 3, 150, 3.8],
])("surveys on the %s engine colour with %i colours", async (engine, q, vertices, degree) => {
  const graph = randomGraph({ vertices, degree });
  const result = await color(graph, q, { ...on(engine), strategy: "bsp" });
  expect(result).toMatchObject({ status: "sat", engine, strategy: "bsp" });
  expect(isProper(graph, q, result.colors)).toBe(true);
});

it("far above the threshold, a large graph is unknown for its negative complexity", async () => {
  expect(await color(randomGraph({ vertices: 10_000, degree: 5 }), 3)).toMatchObject({
    status: "unknown",
    reason: "negative-complexity",
  });
});

it("refutes by a small clique among vertices of higher degree, and by one too large to encode", async () => {
  const complete = (first, size) =>
    Array.from({ length: size }, (_, a) =>
      Array.from({ length: a }, (_, b) => [first + a, first + b]),
    ).flat();
  const sparse = edgesOf(randomGraph({ vertices: 3000, degree: 4.5, seed: 1 }));
  const hidden = createGraph(3004, [
    ...sparse,
    ...complete(3001, 4),
    [1, 3001],
    [2, 3002],
    [3, 3003],
    [4, 3004],
  ]);
  for (const [graph, q] of [
    [hidden, 3],
    [createGraph(1100, complete(1, 1100)), 1000],
  ])
    expect(await color(graph, q, { strategy: "cdcl" })).toMatchObject({
      status: "unsat",
      stats: { conflicts: 0 },
    });
});
