// The time and memory of each reader at its usual size and at ten times that.
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { formatGraph } from "../dist/formats/graph-format.js";
import { formatCnf, randomKSat } from "../dist/index.js";
import { randomGraph } from "../dist/tokens.js";
import { machine, printTable, runProcess } from "./measure.js";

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

const READERS = [
  [
    "CNF",
    "cnf-reader",
    "CnfReader",
    (scale) => formatCnf(randomKSat({ variables: 250_000 * scale, alpha: 4.2 })),
  ],
  [
    "graph",
    "graph-format",
    "GraphReader",
    (scale) => formatGraph(randomGraph({ vertices: 50_000 * scale, degree: 4.5 })),
  ],
  ["XCSP3", "xcsp/xcsp-reader", "XcspReader", (scale) => xcsp(5000 * scale)],
];

const url = (path) => JSON.stringify(new URL(`../dist/${path}.js`, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "cavity-readers-"));
const file = join(folder, "input");
const rows = [];
for (const [name, module, reader, write] of READERS) {
  const script = `import { readFile } from ${url("formats/files/read-file")}; import { ${reader} } from ${url(`formats/${module}`)};
    await readFile(process.argv[1], new ${reader}(), { strict: true });`;
  for (const scale of [1, 10]) {
    await writeFile(file, write(scale));
    const { code, seconds, megabytes } = await runProcess(
      [process.execPath, "--input-type=module", "--eval", script, "{}"],
      file,
      600,
    );
    if (code !== 0) throw new Error(`the ${name} reader failed`);
    rows.push([name, (statSync(file).size / 1e6).toFixed(1), seconds.toFixed(2), megabytes.toFixed(0)]);
  }
}
rmSync(folder, { recursive: true });
console.log(`Machine: ${machine()}\n`);
printTable(["reader", "file MB", "seconds", "peak MB"], rows);
