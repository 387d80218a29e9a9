import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { COMMANDS } from "../../src/cli/commands/index.js";
import { createFormula, parseCnf, randomKSat } from "../../src/index.js";
import { parseGraph } from "../../src/tokens.js";
import { cavity, modelIn, NO_ADAPTER, ROOT, startCavity, useFolder } from "../support/cli.js";
import { COUNTING_CLOCK } from "../support/clock.js";
import { clausesOf, dimacs, satisfies } from "../support/formulas.js";
import { isProper } from "../support/graphs.js";
import { modelsOf } from "../support/questions.js";

const { file, path } = useFolder();
const sat = file("sat.cnf", dimacs([[1, 2], [-1], [-2, 3]], 4));
const generate = async (...args) => (await cavity(["generate", "ksat", ...args])).stdout;

it.each([
  [[sat], 10, /^s SATISFIABLE\nv -1 2 3 -?4 0\n$/m],
  [["solve", sat, "-q", "-n"], 10, /^s SATISFIABLE\n$/],
  [[file("empty-clause.cnf", "p cnf 1 1\n0\n")], 20, /^s UNSATISFIABLE\n$/m],
  [[file("nothing.cnf", "p cnf 0 0\n"), "-q"], 10, /^s SATISFIABLE\nv 0\n$/],
  [[file("units.cnf", dimacs([[1], [-1]])), "--strategy", "walk"], 0, /left 1 violated\ns UNKNOWN\n$/],
  [["--version"], 0, /^\d+\.\d+\.\d+\+[0-9a-f]{10}\n$/],
  [["solve", "--help"], 0, /^ +bsp +large random formulas/m],
  [[sat, "--help"], 0, /^ +marginals /m],
  [
    ["verify", sat, file("good.txt", "c by someone\ns SATISFIABLE\nv -1 2\nv 3 4 0\n")],
    0,
    /satisfies all 3 clauses/,
  ],
  [["verify", sat, file("minisat.txt", "SAT\n-1 2 3 -4 0\n")], 0, /satisfies all 3 clauses/],
  [["devices"], 0, /largest binding/],
  [["validate", sat, "-q"], 0, /^(\d+) of \1 checks passed; the shaders ran on/],
])("cavity %j exits %i", async (args, code, stdout) => {
  expect(await cavity(args)).toMatchObject({ code, stdout: expect.stringMatching(stdout) });
});

it.each([
  [[path("missing.cnf")], /missing.cnf: cannot read the file: no such file/],
  [[file("bad.cnf", "p cnf 1 1\n\n1 y 0\n")], /bad.cnf: line 3: "y" is not a literal/],
  [[sat, "--rho", "2"], /rho must be a number from 0 to 1, not 2/],
  [[sat, "--seed", "0x10"], /seed must be a whole number/],
  [[sat, "--time", ""], /time must be/],
  [[sat, "--nonsense"], /unknown option/],
  [[sat, sat], /too many arguments.*--proof.*--seed.*cavity batch/],
  [["slove", sat], /no command or file 'slove' \(Did you mean solve\?\)/],
  [["version"], /Did you mean --version/],
  [[sat, "--strict", "--relaxed"], /cannot be used together/],
  [["generate", "ksat", "--alpha", "4"], /--variables must be given/],
  [["generate", "ksat", "-k", "5", "--variables", "3", "--alpha", "4"], /needs at least 5 variables/],
  [["verify", sat, file("wrong.txt", "v -1 2 -3 4 0\n")], /clause 3 is violated: -2 3 0/],
  [["verify", sat, file("unsat.txt", "s UNSATISFIABLE\n")], /no model to check/],
])("cavity %j fails in one line", async (args, cause) => {
  const { code, stdout, stderr } = await cavity(args);
  expect([code, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(/^cavity: [^\n]+\n$/);
  expect(stderr).toMatch(cause);
});

it.each([
  [[sat, "--strategy", "cdcl", "--schedule", "tree", "--damping", "0.9"], /damping has no effect/],
  [[sat, "--strategy", "walk", "--trace", path("empty.jsonl")], /trace is empty/],
  [[file("cut.cnf", "p cnf 12 1\n1")], /may be cut short/],
  [["csp", join(ROOT, "test/fixtures/templates.xml"), "--strict", "--relaxed"], /--relaxed has no effect/],
])("cavity %j answers, with a warning", async (args, warning) => {
  expect(await cavity(args)).toMatchObject({ code: 10, stderr: expect.stringMatching(warning) });
});

it.each(COMMANDS.map(({ name }) => name))("%s has help with an example", async (name) => {
  expect(await cavity([...name.split(" "), "--help"])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/Example:\n {2}cavity /),
  });
});

describe("a generated formula on standard input", () => {
  it("is solved on the gpu engine, as JSON", async () => {
    const input = await generate("--variables", "3000", "--alpha", "4.1");
    const { code, stdout } = await cavity(["--engine", "gpu", "--json"], { input });
    const answer = JSON.parse(stdout);
    expect([code, answer.status, answer.engine, answer.seed]).toEqual([10, "sat", "gpu", 1]);
    expect(satisfies(clausesOf(parseCnf(input)), answer.model)).toBe(true);
    expect(answer.stats.gpu.dispatches).toBeGreaterThan(answer.stats.sweeps);
    expect(answer.stats.gpu.hostSeconds).toBeLessThan(answer.stats.seconds.total);
  });

  it("is solved on the cpu engine where there is no adapter, with no word from Dawn", async () => {
    const input = await generate("--variables", "120000", "--alpha", "3");
    const { stdout, stderr } = await cavity(["-"], { input, env: NO_ADAPTER });
    expect(stdout).toMatch(/^c engine cpu/m);
    expect(satisfies(clausesOf(parseCnf(input)), modelIn(stdout))).toBe(true);
    expect(stderr.replace(/^c .*\n/gm, "")).toBe("");
  });
});

it("without an adapter, --engine gpu fails with advice and validate says what it left out", async () => {
  const solving = await cavity([sat, "--engine", "gpu"], { env: NO_ADAPTER });
  expect(solving).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/no WebGPU adapter was found: use the cpu engine/),
  });
  expect((await cavity(["validate", sat], { env: NO_ADAPTER })).stdout).toMatch(
    /the shaders were not checked/,
  );
});

it("a closed pipe is no error", async () => {
  const { child, done } = startCavity(["generate", "ksat", "--variables", "200000", "--alpha", "4"]);
  child.stdout.once("data", () => child.stdout.destroy());
  expect(await done).toMatchObject({ code: 0, stderr: "" });
});

it("marginals prints CSV with its status apart, or JSON", async () => {
  const tree = file("tree.cnf", dimacs([[1, 2]]));
  const { stdout, stderr } = await cavity(["marginals", tree, "--algorithm", "sp"]);
  expect(stdout).toBe("variable,true,false,free\n1,0,0,1\n2,0,0,1\n");
  expect(stderr).toMatch(/converged after 1 sweep .*\nc .*chosen because.*\nc complexity Σ = 0/);
  const json = await cavity(["marginals", path("units.cnf"), "--algorithm", "wp", "--json"]);
  expect(JSON.parse(json.stdout)).toMatchObject({
    contradiction: { variable: 1, proven: true },
    variables: [{ variable: 1, field: 0 }],
  });
  await cavity(["marginals", tree, "-o", path("weights.JSON")]);
  expect(JSON.parse(readFileSync(path("weights.JSON"), "utf8")).variables[0].true).toBeCloseTo(2 / 3);
  expect((await cavity(["count", sat])).stdout).toMatch(/^2 models \(exact/);
});

it("--trace and --residual write their files", async () => {
  const input = await generate("--variables", "3000", "--alpha", "4.1");
  await cavity(["--strategy", "bsp", "--trace", path("trace.jsonl"), "--residual", path("rest.cnf")], {
    input,
  });
  const steps = readFileSync(path("trace.jsonl"), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(steps.map(({ step }) => step)).toEqual(steps.map((_, index) => index + 1));
  expect(steps[0]).toMatchObject({
    sweeps: expect.any(Number),
    residual: expect.any(Number),
    complexity: expect.any(Number),
  });
  const units = clausesOf(parseCnf(readFileSync(path("rest.cnf")), { strict: true })).filter(
    (clause) => clause.length === 1,
  );
  expect(units.length).toBeGreaterThanOrEqual(3000 - steps.at(-1).free);
});

it("cavity solve prints models and failed assumptions", async () => {
  const run = (...flags) => cavity(["solve", "-q", ...flags], { input: "p cnf 3 2\n1 2 0\n-1 -2 0\n" });
  const [all, some, none, failed, wrong] = await Promise.all([
    run("--models", "all", "--assume", "3"),
    run("--models", "3", "--json"),
    run("--models", "all", "--assume", "1,2", "--json"),
    run("--assume", "-1 3 -2"),
    run("--models", "0"),
  ]);
  expect([all.code, ...all.stdout.trim().split("\n").sort()]).toEqual([
    10,
    "s SATISFIABLE",
    "v -1 2 3 0",
    "v 1 -2 3 0",
  ]);
  expect(JSON.parse(some.stdout)).toMatchObject({
    status: "sat",
    found: 3,
    complete: false,
    models: { length: 3 },
  });
  expect(JSON.parse(none.stdout)).toMatchObject({
    status: "unsat",
    complete: true,
    models: [],
    failed: [1, 2],
  });
  expect(failed).toMatchObject({ code: 20, stdout: "c failed assumptions: -1 -2\ns UNSATISFIABLE\n" });
  expect(wrong).toMatchObject({ code: 1, stderr: expect.stringMatching(/whole number from 1, or all/) });
});

it("cavity color prints one line per vertex of a generated graph", async () => {
  const { stdout: input } = await cavity(["generate", "graph", "--vertices", "50", "--degree", "3"]);
  const { code, stdout } = await cavity(["color", "--colors", "3", "-q"], { input });
  const [status, ...lines] = stdout.trim().split("\n");
  expect([code, status, lines[49]]).toEqual([10, "s SATISFIABLE", expect.stringMatching(/^v 50 [123]$/)]);
  expect(
    isProper(
      parseGraph(input),
      3,
      lines.map((line) => Number(line.split(" ")[2])),
    ),
  ).toBe(true);
  expect((await cavity(["color", "--colors", "1"], { input })).code).toBe(20);
});

it("cavity count says what kind of figure it has, or that it has none", async () => {
  const run = (formula, ...flags) =>
    cavity(["count", "-q", ...flags], { input: dimacs(clausesOf(formula)), env: COUNTING_CLOCK });
  const small = { variables: 12, clauses: clausesOf(randomKSat({ variables: 12, alpha: 2 })) };
  const [part, whole] = [modelsOf({ ...small, assumptions: [-1, 4] }).length, modelsOf(small).length];
  const [estimate, exact, diverged, stopped, malformed] = await Promise.all([
    run(createFormula(small.clauses)),
    run(createFormula(small.clauses), "--exact", "--assume", "-1", "--assume", "4 0"),
    run(randomKSat({ variables: 200, alpha: 9 }), "--sweeps", "50"),
    run(randomKSat({ variables: 2000, alpha: 2 }), "--exact", "--time", "0.2"),
    cavity(["count"], { input: "p cnf 1 0\nc p show 2 0\n" }),
  ]);
  expect(estimate.stdout).toMatch(/^about [\d.]+ models .*--exact/);
  expect(exact.stdout).toMatch(
    new RegExp(`^${part} models \\(exact.*\\n.*\\nshare of all models = ${part / whole}\\n$`),
  );
  expect(diverged.stdout).toMatch(/^no count: \D*did not converge\D*--exact\D*$/);
  expect(stopped).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringMatching(/there is no count: .*time limit/),
  });
  expect(malformed).toMatchObject({ code: 1, stderr: expect.stringMatching(/standard input: line 2/) });
});
