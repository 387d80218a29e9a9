// Which engine `auto` takes, and why, with the software adapter passing for hardware.
import { afterEach, expect, it, vi } from "vitest";
import { Pace } from "../../src/base/pace.js";
import { EngineSource } from "../../src/engine/engine-source.js";
import { kindOfAdapter } from "../../src/engine/gpu/adapter-kind.js";
import { deviceWorkPerEdge } from "../../src/engine/gpu/device-engine.js";
import {
  count,
  createEngine,
  createFormula,
  decimate,
  marginals,
  maxsat,
  randomKSat,
  sample,
  solve,
} from "../../src/index.js";
import { color, randomGraph } from "../../src/tokens.js";
import { DISCRETE, INTEGRATED, mockGpu } from "../support/mock-adapter.js";

afterEach(() => vi.unstubAllGlobals());

const HEADLINE = 3_150_000;
const SOFTWARE = { device: "llvmpipe" };

it.each([
  ["the million clauses on a discrete GPU", DISCRETE, {}, [HEADLINE], "gpu", /discrete/],
  ["the same on an integrated GPU", INTEGRATED, {}, [HEADLINE], "cpu", /only once it has been measured/],
  ["a long run on an integrated GPU", INTEGRATED, {}, [1e8, 1e4], "cpu", /only once it has been measured/],
  ["a small formula, however hard", DISCRETE, {}, [300_000, 1e6], "cpu", /too small/],
  ["a short run", DISCRETE, {}, [HEADLINE, 20], "cpu", /too short/],
  [
    "the size from which an integrated GPU wins",
    INTEGRATED,
    { gpuFrom: 5000 },
    [5000],
    "gpu",
    /wins from 5,000/,
  ],
  ["less than a discrete GPU wins from", DISCRETE, { gpuFrom: 4e6 }, [HEADLINE, 1e4], "cpu", /has 3,150,000/],
  ["a GPU that never wins", DISCRETE, { gpuFrom: Infinity }, [1e9], "cpu", /no measured size/],
  ["a software adapter", SOFTWARE, { gpuFrom: 1 }, [HEADLINE], "cpu", /no hardware GPU/],
  ["a given number of threads", DISCRETE, { threads: 2 }, [HEADLINE], "cpu", /threads/],
  ["a schedule for the host", DISCRETE, { schedule: "sequential" }, [HEADLINE], "cpu", /sequential/],
])("auto's engine for %s", async (_case, info, options, size, engine, reason) => {
  vi.stubGlobal("navigator", { gpu: mockGpu(info) });
  const source = new EngineSource(options, new Pace());
  await source.open(...size);
  expect([source.name, source.reasonFor()]).toEqual([engine, expect.stringMatching(reason)]);
  source.close();
});

it.each([
  [{ vendor: "nvidia", architecture: "ampere" }, true],
  [{ vendor: "amd", device: "amd-radeon-rx-6800-radv-navi21-" }, true],
  [{ vendor: "amd", description: "AMD Radeon Pro W6600" }, true],
  [{ vendor: "intel", device: "intel-r-arc-tm-a770-graphics" }, true],
  [{ vendor: "amd", architecture: "rdna-3", type: "discrete GPU" }, true],
  [{ vendor: "amd", architecture: "rdna-3" }, false],
  [{ vendor: "amd", device: "amd-radeon-780m-graphics" }, false],
  [{ vendor: "amd", description: "AMD Radeon RX Vega 11 Graphics" }, false],
  [{ vendor: "intel", description: "Intel(R) Arc(TM) Graphics" }, false],
  [{ vendor: "nvidia", device: "nvidia-tegra-orin-nvgpu-" }, false],
  [{ vendor: "apple", architecture: "metal-3" }, false],
  [{}, false],
])("%j is known to be discrete: %s", (info, discrete) => {
  expect(kindOfAdapter(info)).toMatchObject({ discrete, software: false });
});

it("only a discrete GPU's sweeps count as far cheaper than the CPU's", () => {
  expect([DISCRETE, INTEGRATED].map((info) => deviceWorkPerEdge(kindOfAdapter(info)))).toEqual([
    1 / 16,
    1 / 2,
  ]);
});

it("every result says why its engine was chosen", async () => {
  const formula = randomKSat({ variables: 1200, alpha: 3 });
  const stepped = await createEngine(formula);
  await stepped.dispose();
  const results = [
    stepped,
    await color(randomGraph({ vertices: 50, degree: 4 }), 3),
    await sample(createFormula([[1, 2]])),
  ];
  for (const call of [solve, decimate, marginals, count, maxsat]) results.push(await call(formula));
  for (const { engineReason } of results) expect(engineReason).toMatch(/too small|no work for a GPU/);
  expect((await solve(formula, { engine: "cpu" })).engineReason).toBe("it was asked for");
  expect(await marginals(createFormula([[1, 2]]))).toMatchObject({
    engine: "reference",
    engineReason: expect.stringContaining("forest"),
  });
});

it("gpuFrom is refused beside a named engine", async () => {
  await expect(solve(createFormula([[1]]), { engine: "cpu", gpuFrom: 5 })).rejects.toMatchObject({
    option: "gpuFrom",
  });
});
