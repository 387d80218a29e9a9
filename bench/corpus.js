// Runs a folder of files against its expected.tsv, whose first two columns are a path and its answer: SAT or UNSAT
// for .cnf and .xml, the chromatic number for .col, the shortest length for .tsp. A wrong answer fails the run.
import { Command } from "commander";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { shortestTour } from "../dist/colony.js";
import { formatCnf } from "../dist/index.js";
import { readCnfFile } from "../dist/node.js";
import { CAVITY, machine, outcomeOf, parseSolver, printTable, runProcess } from "./measure.js";

const program = new Command("npm run bench:corpus --")
  .argument("<folder>", "holds expected.tsv")
  .option("--time <SECONDS>", "the limit of each run", Number, 60)
  .option("--only <PATTERN>", "paths to run, as a regular expression", ".")
  .option("--skip <PATTERN>", "paths to leave out", "^$")
  .option("--flags <WORDS>", "more flags for cavity", "")
  .option("--peer <NAME=COMMAND>", "a SAT solver to time on the .cnf files; it must exit 10 or 20")
  .option("--all", "also fail if a file with a known answer is not solved")
  .parse();
const [folder] = program.args;
const options = program.opts();
const peer = options.peer && parseSolver(options.peer);
const scratch = mkdtempSync(join(tmpdir(), "cavity-corpus-"));
const ANSWERS = { 10: "SAT", 20: "UNSAT", 1: "error" };

async function cavity(file, ...args) {
  const flags = options.flags.split(" ").filter(Boolean);
  const run = await runProcess(
    [...CAVITY, ...args, "{}", "--time", String(options.time), ...flags],
    file,
    options.time + 5,
  );
  return { ...run, answer: ANSWERS[run.code] ?? "unknown" };
}

function judge(answer, expected) {
  if (answer === "unknown") return ["SAT", "UNSAT"].includes(expected) ? "unsolved" : "open";
  return answer === expected || (expected === "unknown" && answer !== "error") ? "ok" : "WRONG";
}

const KINDS = {
  async ".cnf"(file, expected) {
    const { answer, seconds, text } = await cavity(file, "solve");
    if (answer === "error") return { answer, seconds, verdict: expected === "ambiguous" ? "ok" : "WRONG" };
    const formula = await readCnfFile(file);
    const result = {
      answer,
      seconds,
      verdict: outcomeOf(text, formula) === "wrong" ? "WRONG" : judge(answer, expected),
    };
    if (!peer) return result;
    // Peers refuse some of SATLIB's files as they are.
    await writeFile(join(scratch, "plain.cnf"), formatCnf(formula));
    const run = await runProcess(peer.command, join(scratch, "plain.cnf"), options.time);
    return { ...result, peerSeconds: run.code === 10 || run.code === 20 ? run.seconds : undefined };
  },
  async ".xml"(file, expected) {
    const { answer, seconds } = await cavity(file, "csp");
    return { answer, seconds, verdict: judge(answer, expected) };
  },
  async ".col"(file, expected) {
    const { answer, seconds } = await cavity(file, "color", "--colors", expected);
    return { answer, seconds, verdict: judge(answer, "SAT") };
  },
  async ".tsp"(file, expected) {
    const text = readFileSync(file, "latin1");
    if (!text.includes("EUC_2D")) return { answer: "not EUC_2D", seconds: 0, verdict: "open" };
    const points = Array.from(text.matchAll(/^\s*\d+\s+(\S+)\s+(\S+)\s*$/gm), (match) =>
      match.slice(1).map(Number),
    );
    const start = performance.now();
    const { length } = await shortestTour(
      points.map(([x, y]) => points.map(([u, v]) => Math.round(Math.hypot(x - u, y - v)))),
    );
    const verdict = length < Number(expected) ? "WRONG" : length <= 1.01 * expected ? "ok" : "unsolved";
    return { answer: length, seconds: (performance.now() - start) / 1000, verdict };
  },
};

const rows = [];
for (const line of readFileSync(join(folder, "expected.tsv"), "utf8").trim().split(/\r?\n/).slice(1)) {
  const [path, expected] = line.split("\t");
  if (!new RegExp(options.only).test(path) || new RegExp(options.skip).test(path)) continue;
  rows.push({ path, expected, ...(await KINDS[extname(path)](join(folder, path), expected)) });
}
rmSync(scratch, { recursive: true });

console.log(`Machine: ${machine()}\n`);
printTable(
  ["file", "expected", "answer", "verdict", "seconds", ...(peer ? [peer.name] : [])],
  rows.map((row) => [
    row.path,
    row.expected,
    row.answer,
    row.verdict,
    row.seconds.toFixed(2),
    ...(peer ? [row.peerSeconds?.toFixed(2) ?? "–"] : []),
  ]),
);
const tally = (verdict) => rows.filter((row) => row.verdict === verdict).length;
console.log(
  `\n${tally("ok")} right, ${tally("WRONG")} wrong, ${tally("unsolved")} unsolved, ${tally("open")} open`,
);
if (peer) {
  const both = rows.filter((row) => row.verdict === "ok" && row.peerSeconds !== undefined);
  const total = (key) => both.reduce((sum, row) => sum + row[key], 0).toFixed(1);
  console.log(
    `Over the ${both.length} files that both solve: cavity ${total("seconds")} s, ${peer.name} ${total("peerSeconds")} s`,
  );
}
process.exitCode = Number(
  rows.length === 0 || tally("WRONG") > 0 || (options.all === true && tally("unsolved") > 0),
);
