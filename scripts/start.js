// What `npm start` runs: makes the million-clause formula, solves it on the CPU and on any hardware GPU, and checks
// each model once more. `npm start -- N` takes N variables in place of 250,000.
import { progressLine } from "../dist/cli/answer.js";
import { StatusLine } from "../dist/cli/status-line.js";
import { grouped } from "../dist/base/grouped.js";
import { mayHaveAdapter } from "../dist/base/platform/node.js";
import { devices, randomKSat, solve, verify } from "../dist/index.js";

const formula = randomKSat({ k: 3, variables: Number(process.argv[2] ?? 250_000), alpha: 4.2, seed: 1 });
console.log(`Random 3-SAT: ${grouped(formula.variables)} variables, ${grouped(formula.clauses)} clauses`);
const status = await StatusLine.open();

async function solveOn(engine, where) {
  const onProgress = (progress) => status.update(() => progressLine(progress));
  const result = await solve(formula, { engine, onProgress }).catch((error) => error);
  status.clear();
  const verdict = result.status === "sat" ? verify(formula, result.model) : result;
  if (!verdict.valid) {
    process.exitCode = 1;
    return console.log(`${where}: no model: ${verdict.message}`);
  }
  const { sweeps, flips, seconds } = result.stats;
  console.log(
    `${where}: SATISFIABLE in ${seconds.total.toFixed(2)} s, by ${grouped(sweeps)} sweeps and ${grouped(flips)} flips;`,
    "the model satisfies every clause",
  );
}

await solveOn("cpu", "CPU");
const adapters = (await mayHaveAdapter("hardware")) ? await devices().catch(() => []) : [];
if (adapters[0]?.software === false) await solveOn("gpu", `GPU (${adapters[0].name})`);
else console.log("GPU: no hardware adapter was found, so only the CPU was timed (see docs/gpu.md)");
