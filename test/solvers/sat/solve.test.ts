import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { createFormula, randomKSat, solve } from "../../../src/index.js";
import { buildFactorGraph } from "../../../src/problem/cnf/factor-graph.js";
import { settingsFor } from "../../../src/search/stages/step-sizes.js";
import { toEnd } from "../../../src/search/method.js";
import { Run } from "../../../src/search/run.js";
import { finish } from "../../../src/solvers/sat/finish.js";
import { SAT_DECIMATION } from "../../../src/solvers/sat/parameters.js";
import { ROOT, start } from "../../support/cli.js";
import { fakeClock } from "../../support/clock.js";
import { useDevice, withBindingLimit } from "../../support/device.js";
import { clausesOf, ENGINES, satisfies } from "../../support/formulas.js";

const { on, device } = useDevice();

async function expectSolved(formula, options) {
  const result = await solve(formula, options);
  expect(result.status).toBe("sat");
  expect(result.model).toHaveLength(formula.variables);
  expect(satisfies(clausesOf(formula), result.model)).toBe(true);
  return result;
}

describe.each(ENGINES)("on the %s engine", (engine) => {
  const formula = randomKSat({ variables: engine === "reference" ? 1500 : 5000, alpha: 4.1, seed: 2 });

  it.each(["sid", "bsp"])(
    "%s fixes variables and solves, the same way for the same seed",
    async (strategy) => {
      let leastFree = Infinity;
      const onProgress = ({ free = Infinity }) => (leastFree = Math.min(leastFree, free));
      const first = await expectSolved(formula, { ...on(engine), strategy, onProgress });
      expect(first).toMatchObject({ engine, strategy });
      expect(leastFree).toBeLessThan(0.9 * formula.variables);
      const again = await solve(formula, { ...on(engine), strategy });
      expect([again.model, again.stats.sweeps]).toEqual([first.model, first.stats.sweeps]);
    },
  );
});

it.each(["cpu", "gpu"])("backtracking on the %s engine drops satisfied clauses too", async (engine) => {
  const formula = randomKSat({ variables: 8000, alpha: 4.15 });
  const { stats } = await expectSolved(formula, { ...on(engine), strategy: "bsp" });
  expect(stats.edgeUpdates).toBeLessThan(0.8 * stats.sweeps * formula.literals.length);
});

it("the finish repairs fixed values that contradict each other", async () => {
  const formula = randomKSat({ variables: 20_000, alpha: 4.2 });
  const { model } = await expectSolved(formula, { threads: 1 });
  const biases = model.map(Math.sign);
  const fixed = Uint8Array.from(model, (literal, index) => (index % 4 === 0 ? 0 : literal > 0 ? 1 : 2));
  for (const literal of clausesOf(formula)[0]) fixed[Math.abs(literal) - 1] = literal > 0 ? 2 : 1;
  const run = new Run({});
  const graph = await buildFactorGraph(formula, run.budget);
  const attempt = {
    run,
    engine: { readBiases: async () => biases },
    edgeUpdates: 0,
    slowdown: 1,
    close() {},
  };
  const { values } = await toEnd(finish(attempt, graph, { fixed }));
  const repaired = Array.from(values, (value, index) => (value === 1 ? index + 1 : -index - 1));
  expect(satisfies(clausesOf(formula), repaired)).toBe(true);
});

describe("auto on large random formulas", () => {
  it.each([
    [3, 30_000, 2.5, "walk"],
    [3, 30_000, 3.85, "bsp"],
    [3, 30_000, 4, "bsp"],
    [3, 30_000, 4.22, "bsp"],
    [4, 12_000, 9.6, "bsp"],
    [5, 12_000, 18.5, "bsp"],
  ])("k = %i, N = %i, α = %f goes to %s", async (k, variables, alpha, strategy) => {
    expect((await expectSolved(randomKSat({ k, variables, alpha }), { threads: 2 })).strategy).toBe(strategy);
  });

  it.each([
    [{ ensemble: "power-law", beta: 4, alpha: 3.8 }],
    [{ ensemble: "regular", alpha: 10 / 3 }],
    [{ ensemble: "regular", k: 4, alpha: 8 }],
    [{ ensemble: "nae", k: 4, alpha: 4.5 }],
    [{ ensemble: "mixed", alpha: 5.8 }],
    [{ ensemble: "community", alpha: 4.1 }],
  ])("%o is decimated, with little left to local search", async (options) => {
    // About one first attempt in ten fails, on any ensemble, so the median of three counts.
    const flips = [];
    for (const seed of [1, 2, 3]) {
      const formula = randomKSat({ variables: 20_000, seed, ...options });
      const { strategy, stats } = await expectSolved(formula, { threads: 2 });
      expect([strategy, stats.complexity > 0]).toEqual(["bsp", true]);
      flips.push(stats.flips);
    }
    expect(flips.sort((a, b) => a - b)[1]).toBeLessThan(20 * 20_000);
  });

  it("calls only the surveys' figure a complexity", async () => {
    const reports = [];
    const formula = randomKSat({ variables: 12_000, alpha: 4.4 });
    const { reason } = await solve(formula, { onProgress: (progress) => reports.push(progress) });
    const figures = (name) => reports.flatMap((progress) => progress[name] ?? []);
    expect([reason, Math.max(...figures("complexity")) < 0, figures("entropy").length > 0]).toEqual([
      "negative-complexity",
      true,
      true,
    ]);
  });

  it("says unknown above the threshold, for the negative complexity", async () => {
    const result = await solve(randomKSat({ variables: 30_000, alpha: 4.4 }), { threads: 2 });
    expect(result).toMatchObject({ status: "unknown", reason: "negative-complexity" });
    expect(result.stats.complexity / 30_000).toBeCloseTo(-0.013, 2);
    expect(result.stats.sweeps).toBeLessThan(200);
  });

  it("gives the same model for the same number of threads", async () => {
    const formula = randomKSat({ variables: 20_000, alpha: 4.15 });
    const [first, second] = [
      await expectSolved(formula, { threads: 3 }),
      await solve(formula, { threads: 3 }),
    ];
    expect(second.model).toEqual(first.model);
  });
});

it("every stage has a step, even with no variable free", () => {
  const { backtracking, plain, relaxation } = SAT_DECIMATION;
  for (const stage of [backtracking, plain, relaxation.steps])
    for (const entropy of [0, undefined])
      expect(
        settingsFor(stage, { variables: 4, meanLength: 3, slowdown: 1 }, 0, entropy).step.size,
      ).toBeGreaterThan(0);
});

describe("the gpu engine", () => {
  const formula = randomKSat({ variables: 12_000, alpha: 4.1 });

  it("reads back little", async () => {
    const { stats } = await expectSolved(formula, on("gpu"));
    expect(stats.gpu.readbacks).toBeLessThan(stats.sweeps / 4);
    // The values before and after the relaxed stage, and the biases; and at each drop, the sizes of its buckets.
    expect(stats.gpu.bytesRead).toBeLessThan(14 * formula.variables);
  });

  it("splits a formula that is larger than one binding", async () => {
    await expectSolved(formula, {
      engine: "gpu",
      device: withBindingLimit(device(), 200_000),
      schedule: "flooding",
    });
  });

  it("refuses a formula that is too large for the device, and auto goes on without it", async () => {
    const small = withBindingLimit(device(), 100_000);
    await expect(solve(formula, { engine: "gpu", device: small })).rejects.toThrow(
      /too large for the device/,
    );
    const warnings = [];
    const large = randomKSat({ variables: 120_000, alpha: 3 });
    const result = await expectSolved(large, {
      device: small,
      onWarning: (message) => warnings.push(message),
    });
    expect(result.engine).toBe("cpu");
    expect(warnings).toEqual([expect.stringMatching(/too large.*going on with the cpu engine/)]);
  });
});

it("a heuristic's failure is unknown, never unsat", async () => {
  const formula = createFormula([
    [1, 2],
    [1, -2],
    [-1, 2],
    [-1, -2],
  ]);
  for (const strategy of ["sid", "bsp", "walk"])
    expect((await solve(formula, { strategy })).status).toBe("unknown");
  expect((await solve(formula, { strategy: "walk" })).fewestViolated).toBe(1);
});

it("watching each step does not change the course of a run", async () => {
  const formula = randomKSat({ variables: 3000, alpha: 4.1 });
  const steps = [];
  const watched = await solve(formula, { threads: 1, strategy: "bsp", onStep: (step) => steps.push(step) });
  expect(watched.model).toEqual((await solve(formula, { threads: 1, strategy: "bsp" })).model);
  expect(steps.length).toBeGreaterThan(20);
  expect(steps[10].free).toBeLessThan(steps[9].free);
});

it.each([
  [{ rho: 1.5 }, /rho must be a number from 0 to 1, not 1.5/],
  [{ seed: 0.5 }, /seed must be a whole number/],
  [{ damping: NaN }, /damping must be/],
  [{ engine: "tpu" }, /engine must be one of auto, gpu, cpu, reference/],
  [{ timeout: 3 }, /no option "timeout"/],
  [{ engine: "gpu", threads: 2 }, /threads is for the cpu engine/],
  [{ engine: "gpu", schedule: "sequential" }, /not on gpu/],
])("rejects the options %o", async (options, message) => {
  await expect(solve(createFormula([[1]]), options)).rejects.toMatchObject({
    code: "option",
    message: expect.stringMatching(message),
  });
});

it("random formulas have k different variables a clause, fair signs, and a model if planted", async () => {
  const formula = randomKSat({ k: 4, variables: 50, alpha: 200 });
  expect(formula.clauses).toBe(10_000);
  expect(clausesOf(formula).every((clause) => new Set(clause.map(Math.abs)).size === 4)).toBe(true);
  expect(formula.literals.filter((literal) => literal > 0).length / 40_000).toBeCloseTo(0.5, 1);
  await expectSolved(randomKSat({ variables: 100, alpha: 12, planted: true }), { strategy: "walk" });
});

it("solves a formula that uses few of its declared variables, and gives them all", async () => {
  await expectSolved(createFormula([[7, -300_000], [300_000], [-7, 12_345]], 400_000), { strategy: "bsp" });
});

it("one snapshot that is held up does not cost those after it", async () => {
  const formula = randomKSat({ variables: 3000, alpha: 4.1 });
  const clock = fakeClock();
  let [snapshots, batches] = [0, 0];
  await solve(formula, {
    strategy: "bsp",
    progressInterval: 0,
    onProgress: ({ phase }) => (batches += Number(phase !== "walk")),
    onSnapshot: () => ++snapshots === 1 && clock.advance(500),
  });
  expect(snapshots).toBeGreaterThan(batches / 2);
});

it.each(["cpu", "gpu"])("two solves at once on %s give what each gives alone", async (engine) => {
  const run = (seed) =>
    solve(randomKSat({ variables: 2500, alpha: 4.05, seed }), {
      ...on(engine),
      strategy: "bsp",
      ...(engine === "cpu" && { threads: 2 }),
    });
  const together = await Promise.all([run(1), run(2)]);
  expect(together.map(({ model }) => model.length)).toEqual([2500, 2500]);
  expect(together.map(({ model }) => model)).toEqual([(await run(1)).model, (await run(2)).model]);
});

it("hundreds of solves leave no buffer, thread or memory behind, and the process ends by itself", async () => {
  const { code, stdout } = await start(process.execPath, [
    "--expose-gc",
    join(ROOT, "test/support/many-solves.js"),
  ]).done;
  expect(code).toBe(0);
  expect(JSON.parse(stdout)).toEqual({
    solved: 300,
    buffers: { made: expect.any(Number), live: 0 },
    threads: { made: expect.any(Number), live: 0 },
    // One for each cpu engine, and one for each finish.
    memories: { made: 240 + 300, live: 0 },
  });
});

it.each([
  [{ strategy: "wid" }, 1.8],
  [{ strategy: "bp-decimation" }, 3.7],
  [{ strategy: "sid", rho: 0.9, sigma: 0.01 }, 3.9],
  [{ strategy: "bsp", rho: 0.95, schedule: "sequential" }, 4],
  [{ strategy: "walk", biases: "start" }, 3.9],
  [{ strategy: "walk", biases: "always" }, 3.9],
])("%o solves at α = %f", async (options, alpha) => {
  const formula = randomKSat({ variables: 2000, alpha });
  const { model, stats } = await solve(formula, options);
  expect(satisfies(clausesOf(formula), model)).toBe(true);
  expect(stats.sweeps).toBeGreaterThan(0);
});

it("any model of the residual formula is a model of the input", async () => {
  const formula = randomKSat({ variables: 3000, alpha: 4.05 });
  const { residual } = await solve(formula, { strategy: "sid", residual: true });
  expect(clausesOf(residual).filter((clause) => clause.length === 1).length).toBeGreaterThan(300);
  expect(satisfies(clausesOf(formula), (await solve(residual, { strategy: "walk", seed: 9 })).model)).toBe(
    true,
  );
});
