// What each call of the stepping engine costs, in sweeps of the same engine.
import { parseArgs } from "node:util";
import { createEngine, randomKSat } from "../dist/index.js";
import type { SteppingOptions, UpdateRule } from "../dist/index.js";

const { values: flags } = parseArgs({
  options: {
    formula: { type: "string", default: "3,250000,4.2" },
    engine: { type: "string", default: "cpu" },
    threads: { type: "string" },
    rounds: { type: "string", default: "31" },
  },
});
const [k, variables, alpha] = String(flags.formula).split(",").map(Number);
const formula = randomKSat({ k, variables, alpha });
const where: SteppingOptions = {
  engine: flags.engine as SteppingOptions["engine"],
  threads: flags.threads === undefined ? undefined : Number(flags.threads),
};

/** SP, as a user would write it as a rule of their own. */
const rule: UpdateRule = {
  weights: (T, F) => [T * (1 - F), F * (1 - T), T * F],
  wgsl: "fn weights(T: f32, F: f32) -> vec3f { return vec3f(T * (1.0 - F), F * (1.0 - T), T * F); }",
};

const engine = await createEngine(formula, { ...where, algorithm: "sp" });
const own = await createEngine(formula, { ...where, rule });
await engine.sweep(10);
const weights = await engine.weightArray();
const etas = await engine.messageArray();
const preciseEtas = Float64Array.from(etas);
const priors = new Float64Array(2 * variables).fill(1);

const calls: Record<string, () => Promise<unknown>> = {
  "sweep()": () => engine.sweep(),
  "weightArray(into)": () => engine.weightArray(weights),
  "weightArray()": () => engine.weightArray(),
  "messageArray(Float32Array)": () => engine.messageArray(etas),
  "messageArray(Float64Array)": () => engine.messageArray(preciseEtas),
  "messageArray()": () => engine.messageArray(),
  "setMessages(Float32Array)": () => engine.setMessages(etas),
  "setMessages(Float64Array)": () => engine.setMessages(preciseEtas),
  "setLiteralWeights(priors)": () => engine.setLiteralWeights(priors),
  "wiring()": () => engine.wiring(),
  "contradictions()": () => engine.contradictions(),
  "weights()": () => engine.weights(),
  "sweep() under a user's rule": () => own.sweep(),
};

async function millisecondsOf(call: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await call();
  return performance.now() - start;
}

// The calls take turns, so that a busy moment of the machine falls on all of them alike.
const times = Object.values(calls).map((): number[] => []);
for (let round = 0; round < Number(flags.rounds); round++)
  for (const [index, call] of Object.values(calls).entries()) times[index].push(await millisecondsOf(call));

const least = times.map((all) => Math.min(...all));
console.log(
  `${formula.clauses} clauses on the ${engine.name} engine; the fastest of ${flags.rounds} calls\n`,
);
console.log("| call | first call, ms | ms | sweeps |\n| --- | --- | --- | --- |");
for (const [index, name] of Object.keys(calls).entries()) {
  const figures = [times[index][0], least[index], least[index] / least[0]];
  console.log(`| ${name} | ${figures.map((figure) => figure.toFixed(1)).join(" | ")} |`);
}
await Promise.all([engine.dispose(), own.dispose()]);
