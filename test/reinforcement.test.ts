import { expect, it } from "vitest";
import { atOnce, Pace } from "../src/base/pace.js";
import { EngineSource, withEngine } from "../src/engine/engine-source.js";
import { drawFields, widthOf } from "../src/engine/reinforced.js";
import { reinforcedEngine } from "../src/engine/token-engines.js";
import { randomKSat, solve, verify } from "../src/index.js";
import { GraphCore } from "../src/problem/graph/core.js";
import { adjacencyOf } from "../src/problem/graph/adjacency.js";
import { independentRuns } from "../src/problem/graph/runs.js";
import { color, createGraph, randomGraph } from "../src/tokens.js";
import { useDevice } from "./support/device.js";
import { isProper } from "./support/graphs.js";

const { on } = useDevice();
const pace = new Pace();
const engineFor = (options, problem) =>
  reinforcedEngine(new EngineSource(options, pace), problem, { seed: 5, pace });

it.each(["reference", "cpu"].flatMap((engine) => [2, 3, 5, 9].map((colors) => [engine, colors])))(
  "on a tree and without reinforcement, the %s engine's beliefs for %i colours are those of enumeration",
  async (engine, colors) => {
    const pairs = [0, 1, 1, 2, 1, 3, 3, 4];
    const problem = { graph: adjacencyOf(5, Int32Array.from(pairs)), colors, noise: 0.9 };
    const fields = atOnce(drawFields(problem, 5));
    const weights = Array.from({ length: 5 }, () => Array(colors).fill(0));
    for (let code = 0; code < colors ** 5; code++) {
      const chosen = weights.map((_, vertex) => Math.floor(code / colors ** vertex) % colors);
      if (pairs.some((end, arc) => chosen[end] === chosen[pairs[arc ^ 1]])) continue;
      const weight = chosen.reduce((product, c, vertex) => product * fields[vertex * widthOf(colors) + c], 1);
      chosen.forEach((c, vertex) => (weights[vertex][c] += weight));
    }
    const biases = await withEngine(engineFor({ engine }, problem), async (sweeper) => {
      await sweeper.run({ sweeps: 6, damping: 0 });
      return Array.from(await sweeper.readBiases());
    });
    expect(biases).toEqual(
      weights.map((row) => expect.closeTo(Math.max(...row) / row.reduce((a, b) => a + b), 5)),
    );
  },
);

it("a core falls into a few runs, with no edge within any", () => {
  for (let seed = 0; seed < 20; seed++) {
    const { graph } = atOnce(GraphCore.of(randomGraph({ vertices: 300, degree: 4 + seed / 2, seed }), 3));
    const starts = atOnce(independentRuns(graph));
    const runOf = (vertex) => starts.findLastIndex((start) => start <= vertex);
    expect(graph.ends.every((end, arc) => runOf(end) !== runOf(graph.ends[arc ^ 1]))).toBe(true);
    expect(starts.length).toBeLessThan(12);
  }
});

it.each([3, 5])("with %i colours, threads change no message", async (colors) => {
  const problem = {
    graph: atOnce(GraphCore.of(randomGraph({ vertices: 12_000, degree: 9 }), colors)).graph,
    colors,
  };
  const messagesOn = (threads) =>
    withEngine(engineFor({ engine: "cpu", threads }, problem), async (sweeper) => {
      await sweeper.adjust({ rho: 0.9, reinforcement: 0.2 });
      await sweeper.run({ sweeps: 5, damping: 0.1 });
      return Buffer.from((await sweeper.readMessages()).buffer);
    });
  expect((await messagesOn(4)).equals(await messagesOn(1))).toBe(true);
});

it.each([
  ["cpu", 3, 8000, 4.55],
  ["cpu", 4, 4000, 8.4],
  ["cpu", 5, 3000, 12.8],
  ["cpu", 12, 1000, 45],
  ["gpu", 3, 600, 4.2],
  ["gpu", 8, 300, 22],
  ["reference", 4, 100, 7],
])("reinforcement on the %s engine colours with %i colours", async (engine, q, vertices, degree) => {
  const graph = randomGraph({ vertices, degree });
  const result = await color(graph, q, { ...on(engine), strategy: "reinforce" });
  expect(result).toMatchObject({ status: "sat", engine, strategy: "reinforce" });
  expect(isProper(graph, q, result.colors)).toBe(true);
});

it("auto reinforces a graph that local search is slow on", async () => {
  expect(await color(randomGraph({ vertices: 6000, degree: 8.4 }), 4)).toMatchObject({
    status: "sat",
    strategy: "reinforce",
  });
});

it("auto leaves a large graph full of cliques to the exact search", async () => {
  const side = 150;
  const edges = [];
  for (let v = 1; v <= side * (side - 1); v++)
    if (v % side !== 0) edges.push([v, v + 1], [v, v + side], [v, v + side + 1], [v + 1, v + side]);
  const { status, stats } = await color(createGraph(side * side, edges), 3);
  expect([status, stats.sweeps < 100]).toEqual(["unsat", true]);
});

it("a tiny formula takes few sweeps", async () => {
  const { status, stats } = await solve(randomKSat({ k: 3, variables: 5, alpha: 2 }), {
    strategy: "reinforce",
  });
  expect([status, stats.sweeps < 200]).toEqual(["sat", true]);
});

it.each([
  ["cpu", 8000, 4.2],
  ["gpu", 500, 3.9],
])("reinforced surveys on the %s engine satisfy a formula", async (engine, variables, alpha) => {
  const formula = randomKSat({ k: 3, variables, alpha, seed: 2 });
  const result = await solve(formula, { ...on(engine), strategy: "reinforce" });
  expect(result).toMatchObject({ status: "sat", engine, strategy: "reinforce" });
  expect(verify(formula, result.model).valid).toBe(true);
});

it.each([
  [3, { strategy: "reinforce", schedule: "flooding" }, /takes no schedule/],
  [17, { engine: "gpu" }, /to 16 colours/],
  [6, { engine: "gpu", strategy: "bsp" }, /surveys take from 3 to 5/],
])("refuses %i colours with %j", async (q, options, cause) => {
  await expect(color(randomGraph({ vertices: 10, degree: 3 }), q, options)).rejects.toThrow(cause);
});
