import { appendFileSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { beforeAll, expect, it, vi } from "vitest";
import { browserOptions } from "../../scripts/software-adapter.js";
import { isInShard, shardOf } from "../../src/experiments/scan/shards.js";
import { wilsonInterval } from "../../src/experiments/scan/statistics.js";
import { randomKSat } from "../../src/index.js";
import { clausesOf } from "../support/formulas.js";
import { BIN, cavity, LINUX, ROOT, start, startCavity, useFolder } from "../support/cli.js";

const { path, file } = useFolder();
const PLAN = "scan -k 3 --sizes 2000 --densities 4.0:4.3:0.1 --samples 4 --strategies sid,bsp".split(" ");
const linesOf = (name) => readFileSync(name, "utf8").split("\n").slice(0, -1);
const resultsOf = (...names) =>
  names
    .flatMap(linesOf)
    .map((line) => ({ ...JSON.parse(line), seconds: 0 }))
    .sort((a, b) => a.run - b.run);
const whole = path("whole.jsonl");

beforeAll(async () => {
  expect((await cavity([...PLAN, "-o", whole])).code).toBe(0);
  expect(resultsOf(whole).map(({ run }) => run)).toEqual([...Array(32).keys()]);
});

const shardsIn = (folder) => [1, 2, 3, 4].map((index) => path(`${folder}/shard-${index}.jsonl`));

it("four shards merge to the same results as one process", async () => {
  mkdirSync(path("shards"));
  const shards = shardsIn("shards");
  await Promise.all(shards.map((name, index) => cavity([...PLAN, "--shard", `${index + 1}/4`, "-o", name])));
  expect(shards.map((name) => linesOf(name).length)).toEqual([8, 8, 8, 8]);
  expect(resultsOf(...shards)).toEqual(resultsOf(whole));
});

it("so do the shards of examples/scan-parallel.sh, under GNU parallel", LINUX, async () => {
  const cwd = path("parallel");
  mkdirSync(cwd);
  symlinkSync(BIN, join(cwd, "cavity"));
  const env = { PATH: cwd + delimiter + process.env.PATH };
  const { stdout } = await start("sh", [join(ROOT, "examples/scan-parallel.sh")], { cwd, env, input: "" })
    .done;
  expect(stdout).toMatch(/32 runs, 0 duplicates dropped, 0 missing/);
  expect(resultsOf(...shardsIn("parallel"))).toEqual(resultsOf(whole));
});

it("a scan that is killed midway, with a half-written line, resumes to the same results", async () => {
  const name = path("killed.jsonl");
  const { child, done } = startCavity([...PLAN, "-o", name]);
  await vi.waitUntil(() => existsSync(name) && linesOf(name).length >= 3, { timeout: 60_000, interval: 5 });
  child.kill("SIGKILL");
  await done;
  const before = linesOf(name);
  expect(before.length).toBeLessThan(32);
  appendFileSync(name, linesOf(whole)[31].slice(0, -40));
  expect((await cavity(["report", name])).stdout).toMatch(/missing: run \d+ \(size 2000, density 4/);
  await cavity([...PLAN, "-o", name]);
  expect(linesOf(name).slice(0, before.length)).toEqual(before);
  expect(resultsOf(name)).toEqual(resultsOf(whole));
});

it("a full disk loses no finished run", LINUX, async () => {
  const name = path("full.jsonl");
  const limited = await start("sh", [
    "-c",
    'trap "" XFSZ; ulimit -f 3; exec "$@"',
    "sh",
    process.execPath,
    BIN,
    ...PLAN,
    "-q",
    "-o",
    name,
  ]).done;
  expect(limited).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^cavity: cannot write .*full.jsonl: file too large\n$/),
  });
  expect((await cavity([...PLAN, "-o", name])).stderr).toMatch(/32 runs, [1-9] of them done already/);
  expect(resultsOf(name)).toEqual(resultsOf(whole));
});

it.each([
  ["another plan's runs", () => readFileSync(whole, "utf8"), /different plan/],
  ["a formula", () => "p cnf 1 1\n1 0\n", /not a run of a scan/],
  ["one line of other JSON", () => '{"version":1,"rho":0.5}', /not a run of this scan/],
  ["a newer format", () => '{"version":4}\n', /newer cavity/],
])("never overwrites %s", async (_kind, contents, cause) => {
  const name = file("other.jsonl", contents());
  expect(await cavity([...PLAN, "--seed", "2", "-o", name])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(cause),
  });
  expect(readFileSync(name, "utf8")).toBe(contents());
});

it("takes its share from Slurm's variables, and the shares cover each run once", () => {
  const slurm = (id, min, max, step, count) =>
    Object.fromEntries(
      Object.entries({ ID: id, MIN: min, MAX: max, STEP: step, COUNT: count }).map(([name, value]) => [
        `SLURM_ARRAY_TASK_${name}`,
        String(value),
      ]),
    );
  expect([
    shardOf(undefined, slurm(0, 0, 3, 1, 4)),
    shardOf(undefined, slurm(7, 3, 11, 4, 3)),
    shardOf("2/5", slurm(0, 0, 3, 1, 4)),
  ]).toEqual([
    { index: 1, count: 4 },
    { index: 2, count: 3 },
    { index: 2, count: 5 },
  ]);
  expect(shardOf(undefined, slurm(8, 0, 12, 1, 4))).toEqual({ index: 3, count: 4 });
  expect(() => shardOf(undefined, slurm(3, 3, 3, 1, 1))).toThrow(/whole array again.*--shard/);
  expect(() => shardOf(undefined, slurm(2, 1, 7, 1, 3))).toThrow(/--shard/);
  expect(() => shardOf("0/4", {})).toThrow(/from 1/);
  for (let run = 0; run < 100; run++)
    expect([1, 2, 3, 4, 5].filter((index) => isInShard(run, { index, count: 5 }))).toHaveLength(1);
});

it("a scan in shards is extended by only its new runs, each of which names the revision", async () => {
  const shards = [1, 2].map((index) => path(`extended-${index}.jsonl`));
  const scan = (flags, name, more = [], env = {}) =>
    cavity([...`scan ${flags}`.split(" "), ...more, "-o", name], { env });
  const larger = "--sizes 50,100 --densities 3,3.5,4 --samples 3";
  for (const flags of ["--sizes 100 --densities 3,4 --samples 2", larger])
    await Promise.all(shards.map((name, index) => scan(flags, name, ["--shard", `${index + 1}/2`])));
  await scan(larger, path("direct.jsonl"));
  const reports = [shards, [path("direct.jsonl")]].map(async (names) => {
    const { stdout } = await cavity(["report", ...names, "--json"]);
    return JSON.parse(stdout, (key, value) => (key === "medianSeconds" ? 0 : value));
  });
  const [extended, direct] = await Promise.all(reports);
  expect(extended).toEqual(direct);
  expect(extended).toMatchObject({
    duplicates: 0,
    missing: [],
    revisions: { [(await cavity(["--version"])).stdout.trim()]: 18 },
  });
  const alone = Object.fromEntries(
    ["ID", "MIN", "MAX", "COUNT"].map((name) => [`SLURM_ARRAY_TASK_${name}`, "1"]),
  );
  await scan(larger, path("first.jsonl"), ["--shard", "1/4"]);
  expect((await scan(larger, path("first.jsonl"), [], alone)).stderr).toMatch(
    /not begun as share 1\/1.*--shard/,
  );
});

it("scans the least cost", async () => {
  const name = path("costs.jsonl");
  await cavity([..."scan --sizes 12 --densities 2,8 --samples 2 --strategies maxsat -o".split(" "), name]);
  for (const { density, seed, cost, outcome } of resultsOf(name)) {
    const clauses = clausesOf(randomKSat({ variables: 12, alpha: density, seed }));
    const violated = (bits) =>
      clauses.filter((clause) => clause.every((own) => ((bits >> (Math.abs(own) - 1)) & 1) === +(own < 0)))
        .length;
    const least = Math.min(...Array.from({ length: 4096 }, (_, bits) => violated(bits)));
    expect([cost, outcome]).toEqual([least, least > 0 ? "unsat" : "sat"]);
  }
  const { rows } = JSON.parse((await cavity(["report", name, "--json"])).stdout);
  expect(rows[1].cost).toBeCloseTo((resultsOf(name)[1].cost + resultsOf(name)[3].cost) / 24, 9);
});

it("Wilson's interval has its published values", () => {
  // Newcombe, "Two-sided confidence intervals for the single proportion", Table II.
  expect(wilsonInterval(81, 263)).toEqual([expect.closeTo(0.2553, 4), expect.closeTo(0.3662, 4)]);
  expect(wilsonInterval(0, 20)).toEqual([0, expect.closeTo(0.1611, 4)]);
});

/** A scan as format version 1 stores it. Every later release must read this. */
const STORED = [
  [4, 1, "sat", 3],
  [5, 1, "unknown", -1],
  [4, 2, "unknown", 5],
  [5, 2, "unknown", -1],
]
  .map(
    ([density, sample, outcome, complexity], run) =>
      `{"version":1,"plan":{"k":3,"sizes":[100],"densities":[4,5],"samples":2,"strategies":["=<b>"],"seed":1,"engine":"auto","threads":1,"time":60},"run":${run},"size":100,"density":${density},"sample":${sample},"strategy":"=<b>","seed":7,"engine":"cpu","outcome":"${outcome}","complexity":${complexity},"converged":true,"sweeps":9,"seconds":${run + 1}}\n`,
  )
  .join("");

it("report drops duplicates, and gives rates, means, errors and the crossing, with text kept as text", async () => {
  const stored = file("stored.jsonl", STORED);
  const { stdout } = await cavity([
    "report",
    stored,
    stored,
    "--json",
    "--csv",
    path("table.csv"),
    "--html",
    path("page.html"),
  ]);
  expect(JSON.parse(stdout)).toMatchObject({
    duplicates: 4,
    missing: [],
    rows: [
      { rate: 0.5, complexity: 0.04, complexityError: expect.closeTo(0.01, 9), medianSeconds: 2 },
      { rate: 0 },
    ],
    crossings: [{ density: expect.closeTo(4.8, 9) }],
  });
  expect(linesOf(path("table.csv"))[1]).toMatch(/^100,'=<b>,4,2,1,0.5,/);

  const browser = await chromium.launch(browserOptions());
  const page = await browser.newPage();
  const events = [];
  page
    .on("pageerror", (error) => events.push(error.message))
    .on("request", (request) => events.push(request.url()));
  await page.goto(pathToFileURL(path("page.html")).href);
  expect(await page.locator("body").innerText()).toMatch(
    /plan: k 3; sizes 100[^]*revision unknown[^]*threshold is 4.267[^]*0\.04000/,
  );
  const counts = [await page.locator("canvas").count(), await page.locator("b").count()];
  await browser.close();
  expect([counts, events]).toEqual([[3, 0], [pathToFileURL(path("page.html")).href]]);
  const reseeded = file("reseeded.jsonl", STORED.replaceAll('"seed":1', '"seed":2'));
  expect((await cavity(["report", stored, reseeded])).stderr).toMatch(/different plans/);
});

it("report names conflicting duplicates in any order of the files, and leaves unconverged runs out of Σ", async () => {
  const other = STORED.replace('"outcome":"sat"', '"outcome":"unknown"').replaceAll(
    '"run"',
    '"revision":"9.9.9+a","run"',
  );
  const names = [
    file("one.jsonl", STORED),
    file(
      "other.jsonl",
      other.replace('"complexity":5,"converged":true', '"complexity":50,"converged":false'),
    ),
  ];
  const [forward, backward] = await Promise.all(
    [names, names.toReversed()].map((both) => cavity(["report", ...both])),
  );
  expect(forward).toEqual(backward);
  expect(forward.stdout).toMatch(
    /0\.03000 +– +\* 1 [^]*crosses zero at 4\.7500[^]*conflicting duplicates: size 100, density 4, sample 1/,
  );
});

it.each([
  [["-k", "3", "--sizes", "20000", "--densities", "4.2,4.3"], 4.267, 0.025],
  [["--colors", "3", "--sizes", "5000", "--densities", "4.6,4.8"], 4.69, 0.04],
])("Σ alone for %j crosses zero at the published %f", async (args, threshold, margin) => {
  writeFileSync(
    path("sigma.jsonl"),
    (await cavity(["scan", ...args, "--samples", "3", "--complexity-only"])).stdout,
  );
  const { crossings } = JSON.parse((await cavity(["report", path("sigma.jsonl"), "--json"])).stdout);
  expect(Math.abs(crossings[0].density - threshold)).toBeLessThan(margin);
});

it("scans on the gpu engine", async () => {
  const { stdout } = await cavity([
    "scan",
    "--sizes",
    "500",
    "--densities",
    "3.5,4",
    "--samples",
    "1",
    "--engine",
    "gpu",
  ]);
  expect(
    stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ).toMatchObject(Array(2).fill({ engine: "gpu", outcome: "sat" }));
});
