// Weighted BP beside unweighted BP at a million clauses, and exact counts of any files that are named.
import { createWriteStream, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { Random } from "../dist/base/random.js";
import { formatCnf, randomKSat } from "../dist/index.js";
import { machine, median, parseSolver, printTable, runProcess } from "./measure.js";

const [ROUNDS, LIMIT] = [7, 120];
const formula = randomKSat({ variables: 333_334, alpha: 3 });

function* weighted() {
  yield* formatCnf(formula);
  const random = new Random(1);
  for (let variable = 1; variable <= formula.variables; variable++) {
    const weight = 0.4 + 0.2 * random.next();
    yield `c p weight ${variable} ${weight.toFixed(9)} 0\nc p weight -${variable} ${(1 - weight).toFixed(9)} 0\n`;
  }
}

async function measure(flags, file) {
  const run = await runProcess(
    parseSolver(`cavity=cavity count {} -q --json ${flags}`.trim()).command,
    file,
    LIMIT,
  );
  return { ...run, result: run.code === 0 ? JSON.parse(run.text) : {} };
}

console.log(`Machine: ${machine()}\n`);
const folder = mkdtempSync(join(tmpdir(), "cavity-counting-"));
const runs = { unweighted: [], weighted: [] };
await pipeline(formatCnf(formula), createWriteStream(join(folder, "unweighted")));
await pipeline(weighted(), createWriteStream(join(folder, "weighted")));
for (let round = 0; round < ROUNDS; round++)
  for (const [name, own] of Object.entries(runs)) own.push(await measure("", join(folder, name)));
rmSync(folder, { recursive: true });
printTable(
  ["BP", "sweeps", "median seconds", "peak MB"],
  Object.entries(runs).map(([name, own]) => [
    name,
    own[0].result.converged ? own[0].result.sweeps : "no convergence",
    median(own.map(({ seconds }) => seconds)).toFixed(2),
    median(own.map(({ megabytes }) => megabytes)).toFixed(0),
  ]),
);

const rows = [];
for (const file of process.argv.slice(2)) {
  const { result, seconds, megabytes } = await measure("--exact", file);
  rows.push([basename(file), result.count ?? "none", seconds.toFixed(2), megabytes.toFixed(0)]);
}
if (rows.length > 0) printTable(["file", "models", "seconds", "peak MB"], rows);
