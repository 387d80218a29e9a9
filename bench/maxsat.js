// The cost that cavity and its peers reach in a given time, in turn on the same files. docs/performance.md has the method.
import { Command } from "commander";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { Random } from "../dist/base/random.js";
import { randomKSat } from "../dist/index.js";
import { CAVITY, collect, machine, parseSolver, printTable, runProcess } from "./measure.js";

const program = new Command("node bench/maxsat.js")
  .argument("[files...]", "WCNF files, each a row of its own")
  .option("--formula <K,N,ALPHA[,HEAVIEST]>", "random k-SAT, with weights from 1; repeatable", collect, [])
  .option("--seed <SEED>", "of the formulas", Number, 1)
  .option("--time <SECONDS>", "cavity's time", Number, 5)
  .option("--peer <NAME=COMMAND>", "another solver, {} for the file; repeatable", collect, [])
  .option("--peer-time <SECONDS>", "each peer's time", Number, 20)
  .parse();
const options = program.opts();
if (program.args.length + options.formula.length === 0) program.error("give a file or a --formula");

const solvers = [
  { name: "cavity", command: [...CAVITY, "maxsat", "{}", "--time", "1e6"], time: options.time },
  ...options.peer.map((text) => ({ ...parseSolver(text), time: options.peerTime })),
];

/** A random weighted formula, with the older header that every solver reads. */
function drawWcnf(kind) {
  const [k, variables, alpha, heaviest = 1] = kind.split(",").map(Number);
  const { clauses, literals } = randomKSat({ k, variables, alpha, seed: options.seed });
  const random = new Random(options.seed);
  const lines = Array.from(
    { length: clauses },
    (_, clause) =>
      `${1 + random.below(heaviest)} ${literals.subarray(k * clause, k * clause + k).join(" ")} 0\n`,
  );
  return `p wcnf ${variables} ${clauses} ${heaviest * clauses + 1}\n${lines.join("")}`;
}

/** Each solver is ended by SIGTERM, and its last `o` line counts. */
async function measure(work, file) {
  const cells = [];
  for (const { name, command, time } of solvers) {
    const { text, seconds, megabytes } = await runProcess(command, file, time, "SIGTERM");
    const cost = Array.from(text.matchAll(/^o (\d+)/gm)).at(-1)?.[1] ?? "none";
    cells.push(/^s OPTIMUM/m.test(text) ? `${cost}, proved` : cost, seconds.toFixed(1), megabytes.toFixed(0));
    console.error(`${work}: ${name}: ${cost}`);
  }
  return [work, ...cells];
}

const rows = [];
const folder = mkdtempSync(join(tmpdir(), "cavity-formulas-"));
try {
  for (const kind of options.formula) {
    writeFileSync(join(folder, "formula.wcnf"), drawWcnf(kind));
    rows.push(await measure(kind, join(folder, "formula.wcnf")));
  }
} finally {
  rmSync(folder, { recursive: true });
}
for (const file of program.args) rows.push(await measure(basename(file), file));
console.log(`Machine: ${machine()}\n`);
printTable(["work", ...solvers.flatMap(({ name }) => [`${name}: cost`, "seconds", "peak MB"])], rows);
