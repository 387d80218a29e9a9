// What the host asks of a device: when it takes one, and how it cuts the work.
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { range } from "../../src/base/arrays.js";
import { Random } from "../../src/base/random.js";
import * as choices from "../../src/engine/gpu-choice.js";
import { acquireGpu } from "../../src/engine/gpu/device.js";
import { MOST_PER_PASS, MOST_WORKGROUPS, SHAPES, workgroupsFor } from "../../src/engine/gpu/shape.js";
import { SubmissionSize } from "../../src/engine/gpu/submission-size.js";
import { performRuns } from "../../src/experiments/scan/runner.js";
import { createFormula, randomKSat, solve, validate } from "../../src/index.js";
import { buildFactorGraph } from "../../src/problem/cnf/factor-graph.js";
import { Run } from "../../src/search/run.js";
import { solveIn } from "../../src/solvers/sat/solve.js";
import { mixedLengths } from "../../src/validation/suite.js";
import { INTEGRATED, mockGpu } from "../support/mock-adapter.js";
import { altered, useDevice, withEditedShaders } from "../support/device.js";
import { clausesOf, pigeonhole, satisfies } from "../support/formulas.js";

const { on, device } = useDevice();

describe("auto", () => {
  it("begins again on the GPU once the first surveys promise a long run", async () => {
    const choice = vi
      .spyOn(choices, "preferenceBySize")
      .mockImplementation(({ sweeps }) => ({ gpu: sweeps > 20, reason: "" }));
    onTestFinished(() => choice.mockRestore());
    const enginesOn = async (alpha) => {
      const formula = randomKSat({ variables: 3000, alpha });
      const engines = new Set();
      const { model } = await solve(formula, {
        device: device(),
        onProgress: ({ engine }) => engines.add(engine),
      });
      expect(satisfies(clausesOf(formula), model)).toBe(true);
      return [...engines];
    };
    expect([await enginesOn(3.5), await enginesOn(4.15)]).toEqual([["cpu"], ["cpu", "gpu"]]);
  });

  it("in a scan goes on with the cpu engine when the device fails, and gpu does not", async () => {
    const createBuffer = (buffer) => device().createBuffer({ ...buffer, size: 2 ** 45 });
    const warnings = [];
    const scan = async (engine) => {
      const plan = {
        k: 3,
        sizes: [100_000],
        densities: [3.4],
        samples: 2,
        strategies: ["none"],
        seed: 1,
        threads: 1,
        engine,
      };
      const hooks = { device: altered(device(), { createBuffer }), onWarning: (text) => warnings.push(text) };
      const records = [];
      for await (const record of performRuns(plan, [0, 1], hooks)) records.push(record);
      return records;
    };
    expect(await scan("auto")).toMatchObject(Array(2).fill({ engine: "cpu", outcome: "measured" }));
    expect(warnings).toEqual([expect.stringMatching(/going on with the cpu engine$/)]);
    await expect(scan("gpu")).rejects.toMatchObject({ code: "device" });
  });
});

describe("the passes", () => {
  const formula = randomKSat({ variables: 5000, alpha: 4.15 });

  it("give a large GPU an invocation for each variable, and never exceed a dispatch", () => {
    expect(workgroupsFor(250_000, "hardware") * SHAPES.hardware.WORKGROUP).toBeGreaterThanOrEqual(250_000);
    for (const shape of Object.keys(SHAPES))
      expect(workgroupsFor(MOST_PER_PASS, shape)).toBeLessThanOrEqual(MOST_WORKGROUPS);
  });

  it("give the same model in the shapes for hardware and for software, in at most 11 dispatches a sweep", async () => {
    const results = [];
    // With a small grid, an invocation takes several items, as it does on a large formula.
    const smallGrid = withEditedShaders(device(), "FULL_GRID = 4096u", "FULL_GRID = 3u");
    for (const options of [
      { device: device(), shape: "software" },
      { device: smallGrid, shape: "hardware" },
    ])
      results.push(await solveIn(new Run({ engine: "gpu", ...options }), formula));
    const [{ model, stats }, other] = results;
    expect(satisfies(clausesOf(formula), model)).toBe(true);
    expect(other.model).toEqual(model);
    // A sweep with a step has 9, and the drops add the rest.
    expect(stats.gpu.dispatches / stats.sweeps).toBeLessThanOrEqual(11);
  });

  it("shrink as clauses are dropped", async () => {
    const grids = [];
    const createCommandEncoder = () => {
      const encoder = device().createCommandEncoder();
      const beginComputePass = () => {
        const pass = encoder.beginComputePass();
        const dispatchWorkgroups = (x, y) => (grids.push(x * y), pass.dispatchWorkgroups(x, y));
        return altered(pass, { dispatchWorkgroups });
      };
      return altered(encoder, { beginComputePass });
    };
    const watched = altered(device(), { createCommandEncoder });
    await solveIn(new Run({ engine: "gpu", device: watched, shape: "hardware" }), formula);
    // The first sweeps take the variables in 40 workgroups, and each third of the clauses in 55.
    expect(Math.max(...grids.slice(10, 40))).toBe(55);
    expect(Math.max(...grids.slice(-20))).toBeLessThan(15);
  });

  it("take at most 25 dispatches a sweep over nine clause lengths", async () => {
    const random = new Random(1);
    const variables = 6000;
    const literal = () => (1 + Math.floor(variables * random.next())) * (random.next() < 0.5 ? 1 : -1);
    const others = [1, 2, 4, 5, 6, 7, 8, 9].flatMap((length) =>
      range(10 * length).map(() => range(length).map(literal)),
    );
    const clauses = [...clausesOf(randomKSat({ variables, alpha: 4.05 })), ...others];
    const { model, stats } = await solve(createFormula(clauses), on("gpu"));
    expect(satisfies(clauses, model)).toBe(true);
    expect(stats.gpu.dispatches / stats.sweeps).toBeLessThanOrEqual(25);
  });

  it("are timed where the device has timestamps, and only there", async () => {
    const timed = await acquireGpu({ timestamps: true });
    const small = randomKSat({ variables: 3000, alpha: 4.1 });
    const { stats } = await solve(small, { engine: "gpu", device: timed.device, timePasses: true }).finally(
      timed.close,
    );
    const seconds = Object.values(stats.gpu.passSeconds).reduce((sum, each) => sum + each);
    expect(stats.gpu.passSeconds["clauses: sweep"]).toBeGreaterThan(0);
    expect(seconds).toBeLessThan(stats.seconds.total);
    expect((await solve(small, { ...on("gpu"), timePasses: true })).stats.gpu.passSeconds).toBeUndefined();
  });
});

describe("a modest device in the shape for hardware passes validation and solves", () => {
  async function expectToWork(options) {
    const { passed, checks } = await validate(mixedLengths(), { engine: "gpu", ...options });
    expect([passed, checks.length > 100]).toEqual([true, true]);
    const formula = randomKSat({ variables: 2000, alpha: 4.1 });
    const { model, stats } = await solve(formula, { engine: "gpu", ...options });
    expect([satisfies(clausesOf(formula), model), stats.sweeps > 20]).toEqual([true, true]);
  }

  it("in compatibility mode, where that is all that the system offers", async () => {
    vi.stubGlobal("navigator", { gpu: mockGpu(INTEGRATED, { compatibilityOnly: true }) });
    onTestFinished(() => vi.unstubAllGlobals());
    const gpu = await acquireGpu();
    expect([gpu.shape, gpu.device.limits.maxComputeInvocationsPerWorkgroup]).toEqual(["hardware", 128]);
    gpu.close();
    await expectToWork({});
  });

  it("with the default limits", async () => {
    const plain = await (await mockGpu(INTEGRATED).requestAdapter({})).requestDevice();
    onTestFinished(() => plain.destroy());
    expect(plain.limits.maxStorageBufferBindingSize).toBe(2 ** 27);
    await expectToWork({ device: altered(plain, { adapterInfo: INTEGRATED }) });
  });
});

describe("a device that fails in mid-solve", () => {
  const large = randomKSat({ variables: 100_000, alpha: 3.6 });
  const FAULTS = {
    lost: (real) => {
      let calls = 0;
      const createCommandEncoder = () => {
        if (++calls === 6) real.destroy();
        return real.createCommandEncoder();
      };
      return altered(real, { createCommandEncoder });
    },
    "out of memory": (real) =>
      altered(real, {
        createBuffer: (buffer) =>
          real.createBuffer(buffer.label === "readback" ? { ...buffer, size: 2 ** 45 } : buffer),
      }),
  };

  it.each(Object.keys(FAULTS))(
    "%s: auto goes on with the cpu engine and says so; gpu fails clearly",
    async (fault) => {
      const [first, second] = [await acquireGpu(), await acquireGpu()];
      const warnings = [];
      const result = await solve(large, {
        device: FAULTS[fault](first.device),
        onWarning: (message) => warnings.push(message),
      });
      expect([result.engine, satisfies(clausesOf(large), result.model)]).toEqual(["cpu", true]);
      expect(warnings).toEqual([
        expect.stringMatching(/^the gpu engine failed: .+; going on with the cpu engine$/),
      ]);
      await expect(
        solve(large, { engine: "gpu", device: FAULTS[fault](second.device) }),
      ).rejects.toMatchObject({ code: "device" });
      for (const gpu of [first, second]) gpu.close();
    },
  );
});

it.each([
  ["messages", "let stored = termOf(message);", "let stored = edge.index * 2654435761u;"],
  ["values", "select(0u, rank >> 16u, (rank & 0xffffu) < RANK_BINS)", "slot * 2654435761u"],
  ["biases", "biases[variable] = bias;", "biases[variable] = bitcast<f32>(0x7fc00000u + variable);"],
  ["counters", "control.sweeps += 1u;", "control.free = 0xffffffffu;"],
])("a shader that returns garbage %s never gives a wrong answer", async (_what, from, to) => {
  const broken = withEditedShaders(device(), from, to);
  const satisfiable = [
    clausesOf(randomKSat({ variables: 40, alpha: 5, planted: true })),
    [[1], [-1, 2], [-2, 3, 4]],
  ];
  for (const clauses of [...satisfiable, pigeonhole(3)]) {
    for (const strategy of ["auto", "bsp", "wid", "bp-search", "cdcl"]) {
      const { status, model, reason, code } = await solve(createFormula(clauses), {
        engine: "gpu",
        device: broken,
        strategy,
      }).catch((error) => error);
      const excuses = ["bsp", "wid"].includes(strategy)
        ? ["gave-up", "no-convergence", "device"]
        : ["device"];
      expect([satisfiable.includes(clauses) ? "sat" : "unsat", ...excuses]).toContain(
        reason ?? status ?? code,
      );
      if (status === "sat") expect(satisfies(clauses, model)).toBe(true);
    }
  }
});

it("a halt leaves the same state wherever the submissions end", async () => {
  const { engines, budget } = new Run(on("gpu"));
  await engines.open(0);
  const graph = await buildFactorGraph(randomKSat({ variables: 300, alpha: 4 }), budget);
  const engine = await engines.create(graph, { kind: "sigma", rho: 1, sigma: 0.3 }, 1);
  const next = vi.spyOn(SubmissionSize.prototype, "next");
  onTestFinished(() => (next.mockRestore(), engine.dispose()));
  const step = { tolerance: 0, patience: 100, size: 0.01, backtrackingRatio: 0, trivialPolarisation: 2 };
  const sums = new Set();
  for (let size = 9; size <= 24; size++) {
    next.mockImplementation((list, start) => {
      const commands = range(Math.min(size, list.length - start)).map((index) => list.at(start + index));
      return { commands, end: start + commands.length, visits: 1 };
    });
    await engine.restart(1);
    expect((await engine.run({ sweeps: 40, damping: 0, step })).halted).toBe(true);
    sums.add((await engine.run({ sweeps: 1, damping: 0 })).biasSum);
  }
  expect(sums.size).toBe(1);
});

it("a scan measures small formulas together, and finds the complexities of the cpu engine", async () => {
  const plan = {
    k: 3,
    sizes: [1500],
    densities: [4.2, 4.3],
    samples: 6,
    strategies: ["none"],
    seed: 1,
    threads: 1,
    time: 100,
  };
  const dispatch = { count: 0 };
  const counting = altered(device(), {
    createBindGroup: (descriptor) => (dispatch.count++, device().createBindGroup(descriptor)),
  });
  const recordsOn = async (engine, options) => {
    const records = [];
    for await (const record of performRuns({ ...plan, engine }, range(12), options)) records.push(record);
    return records;
  };
  const [together, alone] = [await recordsOn("gpu", { device: counting }), await recordsOn("cpu", {})];
  expect(dispatch.count).toBeLessThan(together.reduce((total, { sweeps }) => total + sweeps, 0) / 10);
  const settled = [...alone.keys()].filter((index) => alone[index].converged && together[index].converged);
  expect(settled.length).toBeGreaterThan(5);
  for (const index of settled) expect(together[index].complexity).toBeCloseTo(alone[index].complexity, 1);
});
