// The time and memory of each reader at its usual size and at ten times that. It needs gzip, bzip2, xz and zstd.
// Run it with tsx.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { formatGraph, formatPairs } from "../dist/formats/graph/graph-writer.js";
import { formatCnf, randomKSat } from "../dist/index.js";
import { randomGraph } from "../dist/tokens.js";
import { GRAPH_FILES } from "./graph-files.ts";
import { machine, printTable, runProcess } from "./measure.js";

const formula = (scale) => formatCnf(randomKSat({ variables: 250_000 * scale, alpha: 4.2 }));
/** A random graph, which at ten times its usual size has a million edges. */
const graph = (scale) => randomGraph({ vertices: 40_000 * scale, degree: 5 });

function edgeList({ edges, ends }) {
  return formatPairs("", edges, (edge) => [ends[2 * edge] - 1, ends[2 * edge + 1] - 1]);
}

/** A graph in DIMACS's binary form, in which a quarter of all pairs are joined. */
function* binaryGraph(vertices) {
  const rows = Array.from({ length: vertices }, (_, row) =>
    new Uint8Array((row >> 3) + 1).fill(0x88, 0, row >> 3),
  );
  const preamble = `p edge ${vertices} ${rows.reduce((edges, row) => edges + 2 * (row.length - 1), 0)}\n`;
  yield `${preamble.length}\n${preamble}`;
  yield* rows;
}

function* templates(count) {
  yield `<instance format="XCSP3" type="CSP"><variables><array id="x" size="[${count + 9}]"> 0..9 </array></variables><constraints>
    <slide><list> x[] </list><intension> ne(dist(%0,%1),3) </intension></slide><group><allDifferent> %... </allDifferent>\n`;
  for (let index = 0; index < count; index++) yield `<args> x[${index}..${index + 4}] </args>\n`;
  yield "</group></constraints></instance>\n";
}

function* xcsp(count) {
  yield `<instance format="XCSP3" type="CSP"><variables><array id="x" size="[${count + 1}]"> 0..9 </array></variables><constraints>\n`;
  for (let index = 0; index < count; index++) {
    const tuples = Array.from(
      { length: 20 },
      (_, tuple) => `(${tuple % 10},${(index + 3 * tuple + (tuple >> 2)) % 10})`,
    ).join("");
    yield `<extension><list> x[${index}..${index + 1}] </list><conflicts> ${tuples} </conflicts></extension>\n`;
  }
  yield "</constraints></instance>\n";
}

const CNF = ["cnf-reader", "CnfReader"];
const GRAPH = ["graph/graph-reader", "GraphReader"];
const XCSP = ["xcsp/xcsp-reader", "XcspReader"];
/** The last column is a command that packs the file, at a quick setting. */
const READERS = [
  ["CNF", CNF, formula],
  ["CNF, gzip", CNF, formula, "gzip -1"],
  ["CNF, bzip2", CNF, formula, "bzip2"],
  ["CNF, xz", CNF, formula, "xz -0 -T0"],
  ["CNF, lzma", CNF, formula, "xz -0 --format=lzma"],
  ["CNF, zstd", CNF, formula, "zstd -q --rm"],
  ["Graph", GRAPH, (scale) => formatGraph(graph(scale))],
  ["Edge list", GRAPH, (scale) => edgeList(graph(scale))],
  ...Object.entries(GRAPH_FILES).map(([name, write]) => [name, GRAPH, (scale) => write(graph(scale))]),
  ["Binary graph", GRAPH, (scale) => binaryGraph(Math.round(4000 * Math.sqrt(scale)))],
  ["XCSP3 tables", XCSP, (scale) => xcsp(5000 * scale)],
  ["XCSP3 templates", XCSP, (scale) => templates(5000 * scale)],
];

const url = (path) => JSON.stringify(new URL(`../dist/${path}.js`, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "cavity-readers-"));
const file = join(folder, "input");
const rows = [];
for (const [name, [module, reader], write, pack] of READERS) {
  const script = `import { readFile } from ${url("formats/files/read-file")}; import { ${reader} } from ${url(`formats/${module}`)};
    await readFile(process.argv[1], new ${reader}(), { strict: true });`;
  const cells = [];
  for (const scale of [1, 10]) {
    await writeFile(file, write(scale));
    const size = statSync(file).size / 1e6;
    if (pack) {
      const [program, ...flags] = pack.split(" ");
      execFileSync(program, [...flags, file]);
      renameSync(join(folder, readdirSync(folder)[0]), file);
    }
    const { code, seconds, megabytes } = await runProcess(
      [process.execPath, "--input-type=module", "--eval", script, "{}"],
      file,
      600,
    );
    if (code !== 0) throw new Error(`the ${name} reader failed`);
    cells.push(size.toFixed(1), seconds.toFixed(2), megabytes.toFixed(0));
  }
  rows.push([name, ...cells]);
}
rmSync(folder, { recursive: true });
console.log(`Machine: ${machine()}\n`);
printTable(["reader", "unpacked MB", "seconds", "peak MB", "ten times: MB", "seconds", "peak MB"], rows);
