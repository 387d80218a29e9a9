// Times whole processes, cavity and its peers in turn on the same files. docs/performance.md has the method.
import { Command } from "commander";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { sum } from "../dist/base/arrays.js";
import { formatCnf, randomKSat } from "../dist/index.js";
import { readCnfFile } from "../dist/node.js";
import {
  collect,
  figuresOf,
  machine,
  median,
  outcomeOf,
  parseSolver,
  printTable,
  runProcess,
} from "./measure.js";
import { SUITE } from "./suite.js";

const program = new Command("npm run bench --")
  .argument("[files...]", "DIMACS files, each a row of its own")
  .option("--formula <K,N,ALPHA>", "random k-SAT to generate; repeatable (default: 3,250000,4.2)", collect)
  .option("--suite [PATTERN]", "the classes of bench/suite.js, or those whose names match")
  .option("--seeds <COUNT>", "formulas of each kind", Number, 3)
  .option("--runs <COUNT>", "runs of each solver on each file, with {seed} counting from 1", Number, 1)
  .option("--engine <NAME>", "an engine of cavity's; repeatable (default: auto)", collect)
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
  ...(options.engine ?? ["auto"]).map((engine) =>
    parseSolver(`cavity ${engine}=cavity {} --engine ${engine} --seed {seed}`),
  ),
  ...peers,
];
const folder = mkdtempSync(join(tmpdir(), "cavity-formulas-"));

async function* generated(draw) {
  for (let seed = 1; seed <= options.seeds; seed++) {
    const formula = draw(seed);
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
    solved: runs.filter(({ outcome }) => outcome === "sat" || outcome === "unsat").length,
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
    const verdicts = new Set();
    for (let round = 0; round < options.runs; round++) {
      for (const [index, { name, command }] of solvers.entries()) {
        const { text, seconds, megabytes } = await runProcess(
          command.map((word) => word.replaceAll("{seed}", round + 1)),
          file,
          options.time,
        );
        const outcome = outcomeOf(text, formula);
        runs[index].push({ outcome, seconds, megabytes, ...figuresOf(text) });
        verdicts.add(outcome);
        console.error(`${work}: ${name}: ${outcome} in ${seconds.toFixed(2)} s`);
      }
    }
    if (verdicts.has("sat") && verdicts.has("unsat"))
      program.error(`${work}: a solver refuted a formula that has a model`);
  }
  const rows = solvers.map(({ name }, index) => summarise(work, name, clauses, runs[index]));
  const baseline = rows.find(({ solver }) => solver === peers[0]?.name);
  return rows.map((row) => ({ ...row, ratio: baseline && baseline.seconds / row.seconds }));
}

const rows = [];
try {
  for (const kind of options.formula ?? (program.args.length > 0 || options.suite ? [] : ["3,250000,4.2"])) {
    const [k, variables, alpha] = kind.split(",").map(Number);
    rows.push(
      ...(await measure(
        kind,
        generated((seed) => randomKSat({ k, variables, alpha, seed })),
      )),
    );
  }
  for (const [name, draw] of options.suite ? Object.entries(SUITE) : [])
    if (options.suite === true || new RegExp(options.suite).test(name))
      rows.push(...(await measure(name, generated(draw))));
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
console.log();
for (const { name } of solvers) {
  const own = rows.filter(({ solver }) => solver === name);
  const runs = own.flatMap((row) => row.runs);
  const [solved, seconds] = [own.map((row) => row.solved), runs.map((run) => run.seconds)].map(sum);
  console.log(`${name}: ${solved} of ${runs.length} runs answered, ${seconds.toFixed(1)} s in all`);
}
mkdirSync(dirname(options.json), { recursive: true });
writeFileSync(
  options.json,
  `${JSON.stringify({ version: 1, machine: machine(), adapter, rows }, null, 2)}\n`,
);
if (allRuns.some(({ outcome }) => outcome === "wrong"))
  program.error("a solver printed a model that does not hold");
