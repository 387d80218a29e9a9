// Measuring a GPU and following the result, with the software adapter passing for hardware.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { formatCnf, randomKSat } from "../../src/index.js";
import { cavity, NO_ADAPTER, ROOT, start, startCavity, useFolder } from "../support/cli.js";
import { DISCRETE, INTEGRATED, withAdapter } from "../support/mock-adapter.js";

const { path, file } = useFolder();
const cache = { XDG_CACHE_HOME: path("cache") };
const formula = file(
  "formula.cnf",
  Buffer.concat([...formatCnf(randomKSat({ variables: 1500, alpha: 4.1 }))]),
);

describe("after devices --measure on a software adapter", () => {
  let measured, report, stored;
  beforeAll(async () => {
    measured = await cavity(["devices", "--measure"], { env: cache });
    stored = path(`cache/cavity/${readdirSync(path("cache/cavity"))[0]}`);
    report = JSON.parse(readFileSync(stored, "utf8"));
  });

  const asHardware = (changes) =>
    JSON.stringify({
      ...report,
      adapter: { ...report.adapter, software: false },
      gpuFrom: 10_000,
      ...changes,
    });
  async function solveAfter(text, ...flags) {
    writeFileSync(stored, text);
    const { stdout, stderr } = await cavity([formula, "--json", ...flags], {
      env: { ...cache, ...withAdapter(INTEGRATED) },
    });
    return { ...JSON.parse(stdout), stderr };
  }

  it("both engines have been validated and timed, and no figure passes for a GPU's", () => {
    expect(measured).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/in software[^]*checks passed.*no real GPU/),
    });
    expect(report).toMatchObject({ version: 2, gpuFrom: null, validation: { passed: true }, errors: [] });
    expect(report.timings).toMatchObject(
      Array(2).fill({ cpu: { solved: true }, gpu: { seconds: expect.any(Number) } }),
    );
  });

  it("auto follows a stored size, and a flag overrides it", async () => {
    expect(await solveAfter(asHardware())).toMatchObject({
      status: "sat",
      engine: "gpu",
      engineReason: expect.stringContaining("wins from 10,000"),
    });
    expect(await solveAfter(asHardware(), "--gpu-from", "Infinity")).toMatchObject({ engine: "cpu" });
    expect(await solveAfter(asHardware(), "--engine", "cpu")).toMatchObject({ status: "sat", engine: "cpu" });
    expect((await cavity(["devices"], { env: { ...cache, ...withAdapter(INTEGRATED) } })).stdout).toMatch(
      /auto: takes the GPU from 10,000 literals.*measure again/,
    );
  });

  it.each([
    ["a GPU that never wins", () => asHardware({ gpuFrom: null }), /no measured size/, false],
    ["a software adapter", () => JSON.stringify(report), /too small/, false],
    ["a later version", () => asHardware({ version: 99 }), /too small/, true],
    ["a size that is text", () => asHardware({ gpuFrom: "5" }), /too small/, true],
    ["half a file", () => asHardware().slice(0, 99), /too small/, true],
  ])("auto takes the CPU after a report of %s", async (_case, textOf, reason, warns) => {
    const { status, engine, engineReason, stderr } = await solveAfter(textOf());
    expect([status, engine, engineReason]).toEqual(["sat", "cpu", expect.stringMatching(reason)]);
    expect(stderr.includes(".json is ignored")).toBe(warns);
  });

  it("neither a measurement without an adapter nor an interrupted one replaces a GPU's", async () => {
    writeFileSync(stored, asHardware());
    const blind = await cavity(["devices", "--measure", "--json"], { env: { ...cache, ...NO_ADAPTER } });
    expect(JSON.parse(blind.stdout)).toMatchObject({ adapter: null, validation: { passed: true } });
    const { child, done } = startCavity(["devices", "--measure"], {
      env: { ...cache, ...withAdapter(DISCRETE) },
    });
    child.stderr.once("data", () => child.kill("SIGINT"));
    expect((await done).code).toBe(1);
    expect(readFileSync(stored, "utf8")).toBe(asHardware());
  });
});

it.each([
  ["a hardware adapter", withAdapter(INTEGRATED), /^GPU \(intel.*\): SATISFIABLE in [\d.]+ s/m],
  ["a software adapter", {}, /^GPU: no hardware adapter was found/m],
])("npm start, with %s", async (_case, env, line) => {
  const { code, stdout } = await start(process.execPath, [join(ROOT, "scripts/start.js"), "1500"], { env })
    .done;
  expect([code, stdout]).toEqual([0, expect.stringMatching(/^CPU: SATISFIABLE in [\d.]+ s/m)]);
  expect(stdout).toMatch(line);
});
