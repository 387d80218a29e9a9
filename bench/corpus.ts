// Runs a folder of files beside their expected answers. A wrong answer fails the run.
//
// The list has a header, and then a path and its answer in each row, with a tab between them. The answer is SAT, UNSAT or
// unknown; for a graph it may be a number of colours that suffices, and for a .tsp file it is the shortest length. If
// the second column is headed "optimum", all files are MAX-SAT problems with that least cost.
import { Command } from "commander";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { runBatch, runEach } from "./corpus/cases.ts";
import type { Result } from "./corpus/cases.ts";
import { machine, parseSolver, printTable } from "./measure.js";

const program = new Command("npm run bench:corpus --")
  .argument("<folder>", "holds the files")
  .option("--expected <FILE>", "the list of answers; by default expected.tsv in the folder")
  .option("--time <SECONDS>", "the limit of each run", Number, 60)
  .option("--only <PATTERN>", "paths to run, as a regular expression", ".")
  .option("--skip <PATTERN>", "paths to leave out", "^$")
  .option("--flags <WORDS>", "more flags for cavity", "")
  .option("--batch", "solve formulas, or colour graphs with --colors among the flags, in one cavity batch")
  .option(
    "--peer <NAME=COMMAND>",
    "a solver to time: on formulas it must exit 10 or 20, and on graphs 0, with {q} for the colours",
  )
  .option("--all", "also fail if a file with a known answer is not solved")
  .parse();
const [folder] = program.args;
const options = program.opts<{
  expected?: string;
  time: number;
  only: string;
  skip: string;
  flags: string;
  batch?: true;
  peer?: string;
  all?: true;
}>();
const peer =
  options.peer === undefined ? undefined : (parseSolver(options.peer) as { name: string; command: string[] });

const [header, ...listed] = readFileSync(options.expected ?? join(folder, "expected.tsv"), "utf8")
  .trim()
  .split(/\r?\n/)
  .map((line) => line.split("\t"));
const cases = listed
  .filter(([path]) => new RegExp(options.only).test(path) && !new RegExp(options.skip).test(path))
  .map(([path, expected]) => ({ path, expected, file: join(folder, path) }));
const scratch = mkdtempSync(join(tmpdir(), "cavity-corpus-"));
const settings = {
  time: options.time,
  flags: options.flags.split(" ").filter(Boolean),
  optima: header[1] === "optimum",
  peer,
  scratch,
};
const results = await (options.batch ? runBatch : runEach)(cases, settings).finally(() =>
  rmSync(scratch, { recursive: true }),
);
const rows = cases.map((one, index) => ({ ...one, ...results[index] }));

const tally = (verdict: Result["verdict"], among = rows): number =>
  among.filter((row) => row.verdict === verdict).length;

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
const subfolders = [...new Set(rows.map(({ path }) => dirname(path)))];
if (subfolders.length > 1) {
  console.log();
  printTable(
    ["folder", "files", "listed as SAT", "found SAT", "unsolved"],
    subfolders.map((name) => {
      const own = rows.filter(({ path }) => dirname(path) === name);
      const count = (column: "expected" | "answer"): number =>
        own.filter((row) => row[column] === "SAT").length;
      return [name, own.length, count("expected"), count("answer"), tally("unsolved", own)];
    }),
  );
}
console.log(
  `\n${tally("ok")} right, ${tally("WRONG")} wrong, ${tally("unsolved")} unsolved, ${tally("open")} open`,
);
if (peer) {
  const both = rows.filter((row) => row.verdict === "ok" && row.peerSeconds !== undefined);
  const total = (key: "seconds" | "peerSeconds"): string =>
    both.reduce((sum, row) => sum + (row[key] ?? 0), 0).toFixed(1);
  console.log(
    `Over the ${both.length} files that both solve: cavity ${total("seconds")} s, ${peer.name} ${total("peerSeconds")} s`,
  );
}
process.exitCode = Number(
  rows.length === 0 || tally("WRONG") > 0 || (options.all === true && tally("unsolved") > 0),
);
