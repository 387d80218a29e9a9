// Times whole processes, cavity and its peers in turn on the same files. docs/performance.md has the method.
import { Command } from "commander";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { formatCnf, randomKSat } from "../dist/index.js";
import { readCnfFile } from "../dist/node.js";
import { figuresOf, machine, median, outcomeOf, parseSolver, printTable, runProcess } from "./measure.js";

const collect = (value, earlier = []) => [...earlier, value];
const program = new Command("npm run bench --")
  .argument("[files...]", "DIMACS files, each a row of its own")
  .option("--formula <K,N,ALPHA>", "random k-SAT to generate; repeatable (default: 3,250000,4.2)", collect)
  .option("--seeds <COUNT>", "formulas of each kind", Number, 3)
  .option("--runs <COUNT>", "runs of each solver on each file", Number, 1)
  .option("--engine <NAME>", "an engine of cavity's; repeatable (default: cpu)", collect)
  .option(
    "--peer <NAME=COMMAND>",
    "another solver, {} for the file; repeatable. Ratios are to the first",
    collect,
  )
  .option("--time <SECONDS>", "the limit of each run", Number, 600)
  .option("--json <FILE>", "where the figures go", "bench/results/solvers.json")
  .parse();
const options = program.opts();
if (![options.seeds, options.runs, options.time].every((value) => value > 0))
  program.error("counts and times must be positive");

const peers = (options.peer ?? []).map(parseSolver);
const solvers = [
  ...(options.engine ?? ["cpu"]).map((engine) =>
    parseSolver(`cavity ${engine}=cavity {} --engine ${engine}`),
  ),
  ...peers,
];
const folder = mkdtempSync(join(tmpdir(), "cavity-formulas-"));

async function* generated(kind) {
  const [k, variables, alpha] = kind.split(",").map(Number);
  for (let seed = 1; seed <= options.seeds; seed++) {
    const formula = randomKSat({ k, variables, alpha, seed });
    await writeFile(join(folder, "formula.cnf"), formatCnf(formula));
    yield { file: join(folder, "formula.cnf"), formula };
  }
}

async function* given(file) {
  yield { file, formula: await readCnfFile(file) };
}

/** A run without an answer counts with the time it took, so a median over such runs is a lower bound. */
function summarise(work, solver, clauses, runs) {
  const middle = (key) =>
    runs.every((run) => run[key] !== undefined) ? median(runs.map((run) => run[key])) : undefined;
  const times = runs.map(({ seconds }) => seconds);
  const keys = ["seconds", "sweeps", "nsPerEdge", "readbacks", "bytesRead", "hostSeconds"];
  return {
    work,
    solver,
    clauses,
    solved: runs.filter(({ outcome }) => outcome === "sat").length,
    ...Object.fromEntries(keys.map((key) => [key, middle(key)])),
    spread: [Math.min(...times), Math.max(...times)],
    megabytes: Math.max(...runs.map(({ megabytes }) => megabytes)),
    runs,
  };
}

async function measure(work, instances) {
  const runs = solvers.map(() => []);
  let clauses;
  for await (const { file, formula } of instances) {
    clauses = formula.clauses;
    for (let round = 0; round < options.runs; round++) {
      for (const [index, { name, command }] of solvers.entries()) {
        const { text, seconds, megabytes } = await runProcess(command, file, options.time);
        const outcome = outcomeOf(text, formula);
        runs[index].push({ outcome, seconds, megabytes, ...figuresOf(text) });
        console.error(`${work}: ${name}: ${outcome} in ${seconds.toFixed(2)} s`);
      }
    }
  }
  const rows = solvers.map(({ name }, index) => summarise(work, name, clauses, runs[index]));
  const baseline = rows.find(({ solver }) => solver === peers[0]?.name);
  return rows.map((row) => ({ ...row, ratio: baseline && baseline.seconds / row.seconds }));
}

const rows = [];
try {
  for (const kind of options.formula ?? (program.args.length > 0 ? [] : ["3,250000,4.2"]))
    rows.push(...(await measure(kind, generated(kind))));
  for (const file of program.args) rows.push(...(await measure(basename(file), given(file))));
} finally {
  rmSync(folder, { recursive: true });
}

const allRuns = rows.flatMap(({ runs }) => runs);
const adapter = allRuns.find((run) => run.adapter)?.adapter;
const fixed = (value, digits) => value?.toFixed(digits) ?? "";
console.log(`Machine: ${machine()}\nAdapter: ${adapter ?? "none used"}\n`);
printTable(
  [
    "work",
    "solver",
    "solved",
    "median s",
    "spread s",
    "peak MB",
    "sweeps",
    "ns/edge",
    "ratio",
    "host s",
    "readbacks",
    "bytes read",
  ],
  rows.map((row) => [
    row.work,
    row.solver,
    `${row.solved}/${row.runs.length}`,
    fixed(row.seconds, 2),
    row.spread.map((seconds) => fixed(seconds, 2)).join("–"),
    fixed(row.megabytes || undefined, 0),
    fixed(row.sweeps, 0),
    fixed(row.nsPerEdge, 1),
    fixed(row.ratio, 1),
    fixed(row.hostSeconds, 2),
    fixed(row.readbacks, 0),
    fixed(row.bytesRead, 0),
  ]),
);
mkdirSync(dirname(options.json), { recursive: true });
writeFileSync(
  options.json,
  `${JSON.stringify({ version: 1, machine: machine(), adapter, rows }, null, 2)}\n`,
);
if (allRuns.some(({ outcome }) => outcome === "wrong"))
  program.error("a solver printed a model that does not hold");
