// Counts what limits a real GPU, on any adapter: the invocations of a whole solve, the lanes that work on long clauses,
// and the cache misses that the solve's addresses cause in a model. No figure here is a time, or a GPU's own.
import { Command } from "commander";
import { range, sum } from "../dist/base/arrays.js";
import { grouped } from "../dist/base/grouped.js";
import { acquireGpu } from "../dist/engine/gpu/device.js";
import { clausesOf, createEngine, createFormula, randomKSat, solve } from "../dist/index.js";
import { replayDispatch } from "./gpu-model/addresses.ts";
import { Cache, CACHE_BYTES } from "./gpu-model/cache.ts";
import { constantIn, invocationsOf, record } from "./gpu-model/recorder.ts";
import type { Dispatch, Pass, Read } from "./gpu-model/recorder.ts";
import { printTable } from "./measure.js";

/**
 * The sweeps of a batch touch the same addresses. So each pass is replayed only this often, and its later runs count as
 * many misses as its last replay.
 */
const REPLAYS = 2;
/** The widest group of invocations that a GPU runs in step. */
const WAVE = 64;
const LONG_CLAUSES = { lengths: [9, 32], each: 1000, variables: 5000 };

const options = new Command("npm run software -- npm run bench:gpu-model --")
  .option("--formula <K,N,ALPHA>", "random k-SAT, with k up to 8", "3,1000000,4.2")
  .option("--seed <SEED>", "of the formula", Number, 1)
  .parse()
  .opts<{ formula: string; seed: number }>();

async function onRecordedDevice(
  replay: Parameters<typeof record>[1],
  work: (device: GPUDevice) => Promise<void>,
): Promise<void> {
  const gpu = await acquireGpu();
  record(gpu.device, replay);
  await work(gpu.device).finally(() => gpu.close());
}

async function countSolve(): Promise<void> {
  const cache = new Cache();
  const totals: Record<string, { invocations: number; misses: number }> = {};
  let earlier = new Map<GPUBuffer, Uint32Array>();
  const replay: Parameters<typeof record>[1] = async (commands, read) => {
    const known = new Map<GPUBuffer, Uint32Array>();
    const now: Read = async (buffer) =>
      known.get(buffer) ?? known.set(buffer, await read(buffer)).get(buffer)!;
    const before: Read = async (buffer) => earlier.get(buffer) ?? now(buffer);
    const replayed = new Map<Pass, number[]>();
    for (const command of commands) {
      const total = (totals["pass" in command ? command.pass.shader : "copies and clears"] ??= {
        invocations: 0,
        misses: 0,
      });
      const start = cache.misses;
      if (!("pass" in command)) {
        cache.stream(cache.addressOf(command.buffer) + command.offset, command.bytes);
        total.misses += cache.misses - start;
        continue;
      }
      const misses = replayed.get(command.pass) ?? [];
      if (misses.length < REPLAYS) {
        await replayDispatch(cache, command, { now, before });
        replayed.set(command.pass, [cache.misses - start, ...misses]);
      }
      total.misses += replayed.get(command.pass)![0];
      total.invocations += invocationsOf(command);
    }
    earlier = new Map([...earlier, ...known]);
  };

  const [k, variables, alpha] = options.formula.split(",").map(Number);
  await onRecordedDevice(replay, async (device) => {
    const { status, stats } = await solve(randomKSat({ k, variables, alpha, seed: options.seed }), {
      engine: "gpu",
      device,
    });
    if (status !== "sat") throw new Error("the formula was not solved");
    console.log(
      `${k}-SAT, N = ${grouped(variables)}, α = ${alpha}: ${stats.sweeps} sweeps, ${grouped(stats.edgeUpdates)} edge updates\n`,
    );
  });
  const rows = Object.entries(totals).sort(([, a], [, b]) => b.misses - a.misses);
  const all = (figure: "invocations" | "misses"): number => sum(rows.map(([, total]) => total[figure]));
  rows.push(["all", { invocations: all("invocations"), misses: all("misses") }]);
  printTable(
    ["pass", "million invocations", `million misses, modelled for a cache of ${CACHE_BYTES / 2 ** 20} MiB`],
    rows.map(([name, { invocations, misses }]) => [
      name,
      (invocations / 1e6).toFixed(1),
      (misses / 1e6).toFixed(1),
    ]),
  );
}

/** A wave loops until its longest clause is done. Returns the edges of a dispatch, and the turns of all its waves' lanes. */
async function laneTurns(dispatch: Dispatch, read: Read): Promise<number[]> {
  const { buffers } = dispatch.pass;
  const [segment, offsets, [block]] = [
    await read(buffers.segment),
    await read(buffers.offsets),
    await read(buffers.firstBlock),
  ];
  const lanes = constantIn(dispatch.pass, "LANES");
  const lengths = range(segment[block]).map(
    (clause) => offsets[segment[4 + block] + clause + 1] - offsets[segment[4 + block] + clause],
  );
  const perWave = WAVE / lanes;
  const turnsOf = (wave: number): number =>
    Math.ceil(Math.max(0, ...lengths.slice(wave * perWave, (wave + 1) * perWave)) / lanes);
  return [sum(lengths), WAVE * sum(range(invocationsOf(dispatch) / WAVE).map(turnsOf))];
}

async function countLanes(): Promise<void> {
  const {
    lengths: [least, most],
    each,
    variables,
  } = LONG_CLAUSES;
  const ofLength = (k: number): number[][] => [
    ...clausesOf(randomKSat({ k, variables, alpha: each / variables })),
  ];
  const formula = createFormula(range(most - least + 1).flatMap((index) => ofLength(least + index)));
  let [edges, turns] = [0, 0];
  const replay: Parameters<typeof record>[1] = async (commands, read) => {
    for (const command of commands) {
      if (!("pass" in command) || command.pass.shader !== "sat/sweep-long") continue;
      const [own, taken] = await laneTurns(command, read);
      [edges, turns] = [edges + own, turns + taken];
    }
  };
  await onRecordedDevice(replay, async (device) => {
    const engine = await createEngine(formula, { engine: "gpu", device, schedule: "in-place" });
    await engine.sweep(1).finally(() => engine.dispose());
  });
  console.log(
    `\nOn clauses of ${least} to ${most} literals, ${((100 * edges) / turns).toFixed(1)}% of the lanes do work, in waves of ${WAVE}.`,
  );
}

await countSolve();
await countLanes();
