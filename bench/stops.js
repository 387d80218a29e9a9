// The longest that each command keeps the event loop to itself on a very large input, which bounds how late it can stop.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { fileURLToPath } from "node:url";
import { machine, printTable } from "./measure.js";

const BIN = fileURLToPath(new URL("../dist/bin/cavity.js", import.meta.url));
const WATCH = `let [last, longest, at] = [performance.now(), 0, 0];
  const look = () => { const now = performance.now(); if (now - last > longest) [longest, at] = [now - last, last]; last = now; };
  setInterval(look, 5).unref();
  process.on("exit", () => { look(); console.error("gap", longest / 1000, at / 1000, last / 1000); });`;

const XCSP = (variables, constraints) =>
  `<instance format="XCSP3" type="CSP"><variables>${variables}</variables><constraints>${constraints}</constraints></instance>`;
const FILES = {
  "empty.cnf": "p cnf 20000000 0\n",
  "empty.col": "p edge 8000000 0\n",
  "many.xml": XCSP(
    '<array id="x" size="[1000000]"> 0..2 </array>',
    "<slide><list>x[]</list><intension>ne(%0,%1)</intension></slide>",
  ),
  "wide.xml": XCSP('<array id="x" size="[3]"> 0..999999 </array>', "<allDifferent>x[]</allDifferent>"),
};
const COMMANDS = [
  "generate ksat --variables 2500000 --alpha 4.2 -o large.cnf",
  "generate ksat --variables 2500000 --alpha 4 --ensemble regular -o /dev/null",
  "generate graph --vertices 3000 --degree 1500 -o dense.col",
  "generate graph --vertices 2500000 --degree 4.5 -o large.col",
  "solve large.cnf --time 12",
  "solve large.cnf --strategy cdcl --biases none --time 8",
  "solve large.cnf --strategy walk --time 6",
  "solve large.cnf --strategy wid --time 8",
  "solve large.cnf --engine reference --time 8",
  "solve empty.cnf",
  "maxsat large.cnf --time 12",
  "count empty.cnf --time 6",
  "count large.cnf --exact --time 6",
  "marginals large.cnf --sweeps 3 --time 15",
  "color empty.col --colors 3",
  "color large.col --colors 3 --time 12",
  "color large.col --colors 3 --strategy bsp --time 10",
  "color large.col --colors 3 --strategy cdcl --time 10",
  "color dense.col --colors 250 --time 6",
  "csp many.xml --time 15",
  "csp wide.xml --time 8",
];

// A pattern picks some of the commands. The files that the others write are then found in CAVITY_STOPS_FOLDER.
const pattern = new RegExp(process.argv[2] ?? "");
const cwd = process.env.CAVITY_STOPS_FOLDER ?? mkdtempSync(`${tmpdir()}/cavity-stops-`);
for (const [name, text] of Object.entries(FILES)) writeFileSync(`${cwd}/${name}`, text);
const rows = [];
for (const command of COMMANDS.filter((own) => pattern.test(own))) {
  const args = ["--import", `data:text/javascript,${encodeURIComponent(WATCH)}`, BIN, ...command.split(" ")];
  const { stderr } = spawnSync(process.execPath, args, {
    cwd,
    stdio: ["ignore", "ignore", "pipe"],
    encoding: "utf8",
  });
  const figures = /^gap (\S+) (\S+) (\S+)/m.exec(stderr).slice(1);
  rows.push([command, ...figures.map((figure) => Number(figure).toFixed(2))]);
}
if (!process.env.CAVITY_STOPS_FOLDER) rmSync(cwd, { recursive: true });
console.log(`Machine: ${machine()}\n`);
printTable(["cavity", "longest gap, s", "from", "whole run"], rows);
