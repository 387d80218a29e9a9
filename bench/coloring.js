// Times whole processes that colour random graphs, cavity and its peers in turn. docs/performance.md has the method.
import { Command } from "commander";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { randomGraph } from "../dist/tokens.js";
import { CAVITY, collect, machine, parseSolver, printTable, runProcess } from "./measure.js";

const program = new Command("node bench/coloring.js")
  .requiredOption("--graph <COLOURS,N,DEGREE>", "random graphs to colour; repeatable", collect)
  .option("--seeds <LIST>", "of the graphs", "1,2,3")
  .option("--time <SECONDS>", "the limit of each run", Number, 60)
  .option("--strategy <NAME>", "cavity's", "auto")
  .option("--engine <NAME>", "cavity's", "auto")
  .option(
    "--peer <NAME=COMMAND>",
    "a solver that ends only with a colouring; {} is a file with N and M lines, {q} the colours",
    collect,
    [],
  )
  .parse();
const { graph: kinds, seeds, time, strategy, engine, peer } = program.opts();
const peers = peer.map(parseSolver);

function isProper({ vertices, ends }, q, text) {
  const colors = Array.from(text.matchAll(/^v \d+ (\d+)$/gm), (match) => Number(match[1]));
  const inRange = colors.length === vertices && colors.every((color) => color >= 1 && color <= q);
  return inRange && ends.every((end, arc) => colors[end - 1] !== colors[ends[arc ^ 1] - 1]);
}

async function measure(kind, seed, file) {
  const [q, vertices, degree] = kind.split(",").map(Number);
  const graph = randomGraph({ vertices, degree, seed });
  const lines = Array.from(
    { length: graph.edges },
    (_, edge) => `e ${graph.ends[2 * edge]} ${graph.ends[2 * edge + 1]}\n`,
  ).join("");
  const shown = (solved, { seconds }) => (solved ? seconds.toFixed(1) : "none");

  writeFileSync(file, `p edge ${vertices} ${graph.edges}\n${lines}`);
  const own = await runProcess(
    [...CAVITY, "color", "{}", "--colors", `${q}`, "--strategy", strategy, "--engine", engine],
    file,
    time,
  );
  if (own.code === 10 && !isProper(graph, q, own.text)) program.error(`${kind}: the colouring is not proper`);
  const row = [kind, seed, shown(own.code === 10, own), own.megabytes.toFixed(0)];

  writeFileSync(file, `N ${vertices}\nM ${graph.edges}\n${lines}`);
  for (const { command } of peers) {
    const other = await runProcess(
      command.map((word) => word.replaceAll("{q}", q)),
      file,
      time,
    );
    row.push(shown(other.code === 0, other));
  }
  console.error(row.join(" "));
  return row;
}

const rows = [];
const folder = mkdtempSync(join(tmpdir(), "cavity-graphs-"));
try {
  for (const kind of kinds)
    for (const seed of seeds.split(","))
      rows.push(await measure(kind, Number(seed), join(folder, "graph.col")));
} finally {
  rmSync(folder, { recursive: true });
}
console.log(`Machine: ${machine()}\n`);
printTable(
  ["graph", "seed", "cavity: seconds", "peak MB", ...peers.map(({ name }) => `${name}: seconds`)],
  rows,
);
