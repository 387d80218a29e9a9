import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { sum } from "../../src/base/arrays.js";
import { cavity, useFolder } from "../support/cli.js";
import { largestGap } from "../support/factor-models.js";
import { readNpz } from "../support/npz.js";

const { file, path } = useFolder();
const near = (numbers) => numbers.map((number) => expect.closeTo(number, 5));
const linesOf = ({ stdout }) =>
  Object.fromEntries(
    stdout
      .trim()
      .split("\n")
      .map((text) => JSON.parse(text))
      .map((line) => [basename(line.file), line]),
  );
const CLAUSE = "p cnf 2 2\n1 -1 0\n1 -2 0\n";
const NETWORK = "BAYES 2 2 3 2 1 0 2 0 1 2 0.2 0.8 6 1 0 0 0.5 0.25 0.25";

describe("an output's ending", () => {
  it(".npz gives a formula's weights and edges", async () => {
    await cavity(["marginals", "--edges", "-o", path("a.npz")], { input: CLAUSE });
    expect(readNpz(path("a.npz"))).toMatchObject({
      weights: { shape: [2, 3], values: near([2 / 3, 1 / 3, 0, 1 / 3, 2 / 3, 0]) },
      converged: { shape: [], values: [1] },
      edge_clause: { values: [2, 2] },
      edge_literal: { values: [1, -2] },
      messages: { shape: [2], values: near([0.5, 0.5]) },
    });
  });

  it(".npz gives a model's marginals, filled up to the largest domain", async () => {
    await cavity(["infer", "-o", path("b.NPZ")], { input: NETWORK });
    expect(readNpz(path("b.NPZ")).marginals).toEqual({
      shape: [2, 3],
      values: near([0.2, 0.8, 0, 0.6, 0.2, 0.2]),
    });
  });

  it("that is unknown gets a warning, and the usual format", async () => {
    const { code, stderr } = await cavity(["marginals", "-q", "-o", path("c.npy")], { input: CLAUSE });
    expect([code, stderr]).toEqual([0, expect.stringMatching(/warning: .*c.npy is written as csv/)]);
    expect(readFileSync(path("c.npy"), "utf8")).toMatch(/^variable,true/);
  });
});

it("gives a colouring's marginals under fixed colours, by the file's names", async () => {
  const flags = ["--colors", "3", "--fixed", file("fixed.txt", "# given\nann 2\n")];
  const { stdout } = await cavity([
    "marginals",
    file("path.csv", "ann,bob\nbob,cy\n"),
    "--format",
    "edges",
    ...flags,
  ]);
  const [header, ...rows] = stdout
    .trim()
    .split("\n")
    .map((row) => row.split(","));
  expect(header).toEqual(["vertex", "color1", "color2", "color3", "free"]);
  expect([rows[2][0], rows[2].slice(1).map(Number)]).toEqual(["cy", near([0.25, 0.5, 0.25, 0])]);
});

describe("batch", () => {
  it("writes an array file for each input, and none over another", async () => {
    mkdirSync(path("in/deeper"), { recursive: true });
    for (const name of ["in/x.cnf", "in/x.dimacs", "in/deeper/x.cnf"]) file(name, CLAUSE);
    const args = ["batch", path("in"), "--task", "marginals", "--output", path("in/out")];
    for (const { code, stdout } of [await cavity(args), await cavity(args)])
      expect([code, stdout.trim().split("\n").length]).toEqual([0, 3]);
    expect(readdirSync(path("in/out"), { recursive: true }).sort()).toEqual([
      "deeper",
      join("deeper", "x.npz"),
      "x-2.npz",
      "x.npz",
    ]);
    expect(readNpz(path("in/out/x-2.npz")).weights.shape).toEqual([2, 3]);
  });

  it.each([
    ["count", "d.cnf", CLAUSE, { count: "3" }],
    ["maxsat", "e.wcnf", "h 1 0\n5 -1 0\n", { status: "optimum", cost: "5" }],
    ["infer", "f.uai", NETWORK, { marginals: [near([1 / 3, 2 / 3]), [1, 0, 0]] }],
    ["map", "f.uai", NETWORK, { assignment: [1, 0] }],
  ])("does the task %s", async (task, name, text, fields) => {
    file("f.uai.evid", "1 1 0");
    expect(linesOf(await cavity(["batch", file(name, text), "--task", task]))[name]).toMatchObject(fields);
  });

  it("refuses a flag that the task would ignore", async () => {
    const { code, stderr } = await cavity(["batch", path("in"), "--edges"]);
    expect([code, stderr]).toEqual([1, "cavity: --edges is not for the task solve\n"]);
  });

  it("sweeps small formulas together on the gpu engine, each to its own fixed point", async () => {
    for (const alpha of ["1", "3"])
      await cavity(
        `generate ksat --variables 60 --alpha ${alpha} --samples 10 -o`.split(" ").concat(path("many")),
      );
    const run = (engine) => cavity(["batch", path("many"), "--task", "marginals", "--engine", engine]);
    const [onGpu, onCpu] = await Promise.all([run("gpu"), run("cpu")]);
    const [found, expected] = [linesOf(onGpu), linesOf(onCpu)];
    const truths = ({ variables }) => variables.map((row) => row.true);
    expect(Object.keys(found)).toHaveLength(20);
    for (const [name, line] of Object.entries(found)) {
      expect([line.engine, line.converged]).toEqual(["gpu", true]);
      expect(largestGap(truths(line), truths(expected[name]))).toBeLessThan(1e-3);
    }
    const sweeps = Object.values(found).map((line) => line.sweeps);
    expect(new Set(sweeps).size).toBeGreaterThan(5);
    expect(Number(/in (\d+) dispatches/.exec(onGpu.stderr)[1])).toBeLessThan(sum(sweeps) / 10);
  });
});

describe("generate", () => {
  it("writes a series whose members are the single instances of their seeds", async () => {
    const args = "generate ksat --variables 20 --alpha 2".split(" ");
    await cavity([...args, "--seed", "7", "--samples", "2", "-o", path("series")]);
    const names = readdirSync(path("series"));
    expect(names).toEqual([7, 8].map((seed) => `ksat-variables20-alpha2-seed00000${seed}.cnf`));
    expect(readFileSync(path(`series/${names[1]}`), "utf8")).toBe(
      (await cavity([...args, "--seed", "8"])).stdout,
    );
  });

  it.each([
    "ksat --variables 50 --alpha 9 --planted",
    "ksat --variables 50 --alpha 9 --ensemble q-hidden",
    "xorsat --variables 50 --alpha 3 --planted",
    "graph --vertices 60 --degree 9 --planted --colors 3 --ensemble regular",
  ])("%s gives a solution that verify accepts", async (args) => {
    const [instance, solution] = [path("instance"), path("solution")];
    await cavity(["generate", ...args.split(" "), "-o", instance, "--solution", solution]);
    expect(await cavity(["verify", instance, solution])).toMatchObject({ code: 0, stderr: "" });
  });

  it("has no solution to give for an instance that is not planted", async () => {
    const { code, stdout, stderr } = await cavity(
      `generate ksat --variables 9 --alpha 1 --solution`.split(" ").concat(path("none")),
    );
    expect([code, stdout, stderr]).toEqual([1, "", expect.stringContaining("only a planted")]);
  });
});

it("--best prints a near miss in comments, and never on a v line", async () => {
  const input = "1 2\n2 3\n3 1\n";
  const { code, stdout } = await cavity("color --colors 2 --strategy walk --best -q".split(" "), { input });
  expect([code, stdout]).toEqual([
    0,
    expect.stringMatching(/left 1 violated\ns UNKNOWN\n(c best \d [12]\n){3}$/),
  ]);
});

describe("a problem without a solution", () => {
  it.each([[[]], [["--exact"]]])("gives no weights that could pass for labels, with %j", async (flags) => {
    await cavity(["marginals", ...flags, "-o", path("none.npz")], { input: "p cnf 1 2\n1 0\n-1 0\n" });
    expect(readNpz(path("none.npz"))).toMatchObject({
      weights: { values: [NaN, NaN, NaN] },
      impossible: { values: [1] },
    });
  });

  it.each(["bp", "sp"])("is reported under %s when fixed colours leave a vertex none", async (algorithm) => {
    const flags = [
      "--colors",
      "3",
      "--algorithm",
      algorithm,
      "--json",
      "--fixed",
      file("three.txt", "1 1\n2 2\n3 3\n"),
    ];
    const { stdout } = await cavity(["marginals", ...flags], { input: "p edge 4 3\ne 1 4\ne 2 4\ne 3 4\n" });
    expect(JSON.parse(stdout)).toMatchObject({ impossible: true });
  });
});

describe("a batch", () => {
  it("gives exact counts and marginals", async () => {
    const formula = file("exact.cnf", CLAUSE);
    const [count, marginals] = await Promise.all(
      ["count", "marginals"].map(
        async (task) => linesOf(await cavity(["batch", formula, "--task", task, "--exact"]))["exact.cnf"],
      ),
    );
    expect([count.count, marginals.variables[0].true]).toEqual(["3", expect.closeTo(2 / 3, 9)]);
  });

  it("reads compressed evidence, and says so", async () => {
    mkdirSync(path("packed"));
    file("packed/n.uai", NETWORK);
    const evidence = file("packed/n.uai.evid.gz", gzipSync("1 0 1"));
    expect(linesOf(await cavity(["batch", path("packed"), "--task", "mar"]))).toEqual({
      "n.uai": expect.objectContaining({ evidence, marginals: [[0, 1], near([0.5, 0.25, 0.25])] }),
    });
  });

  it("goes on past an output folder that cannot be made, and solves a formula with any ending", async () => {
    for (const folder of ["in/sub", "out"]) mkdirSync(path(folder), { recursive: true });
    for (const name of ["in/sub/a.cnf", "in/z.map", "out/sub"]) file(name, CLAUSE);
    const lines = linesOf(await cavity(["batch", path("in"), "--task", "marginals", "-o", path("out")]));
    expect(lines).toMatchObject({
      "a.cnf": { error: expect.stringContaining("make the folder") },
      "z.map": { converged: true },
    });
  });
});

it("keeps the names of vertices in marginals, and holds an answer to fixed colours", async () => {
  const graph = [file("named.csv", "v,c\nc,ä\n"), "--format", "edges", "--colors", "3"];
  const fixed = ["--fixed", file("named.txt", "v 3\nc a comment\nc 1 # another\n")];
  const { names, weights } = JSON.parse((await cavity(["marginals", ...graph, ...fixed, "--json"])).stdout);
  expect([names, weights]).toEqual([
    ["v", "c", "ä"],
    [[0, 0, 1, 0], [1, 0, 0, 0], near([0, 0.5, 0.5, 0])],
  ]);
  const verify = async (input) => (await cavity(["verify", ...graph, ...fixed], { input })).code;
  expect([await verify("v v 3\nv c 1\nv ä 2\n"), await verify("v v 2\nv c 1\nv ä 2\n")]).toEqual([0, 1]);
});
