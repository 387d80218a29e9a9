import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, it, vi } from "vitest";
import { randomKSat, solve } from "../../src/index.js";
import { BIN, cavity, LINUX, ROOT, start, startCavity, useFolder } from "../support/cli.js";
import { clausesOf, dimacs, pigeonhole } from "../support/formulas.js";

const { file, path } = useFolder();
const hard = file("hard.cnf", dimacs(pigeonhole(14)));

function linesOf(stdout) {
  const lines = stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  return Object.fromEntries(lines.map((line) => [basename(line.file), line]));
}

it("gives each file of a folder its own line, whatever becomes of the others", async () => {
  const formula = randomKSat({ variables: 100, alpha: 3.9 });
  mkdirSync(path("all/deeper"), { recursive: true });
  symlinkSync(path("all"), path("all/deeper/loop"), "junction");
  file("all/a b;ü.cnf", dimacs(clausesOf(formula), 100));
  file("all/deeper/unsat.cnf.gz", gzipSync("1 0\n-1 0\n"));
  file("all/bad.cnf", "p cnf 1 1\nx y\n");
  file("all/.hidden", "no formula");
  const { code, stdout } = await cavity([
    "batch",
    path("all"),
    hard,
    path("missing"),
    "--time",
    "1",
    "--seed",
    "5",
  ]);
  expect([code, stdout.split("\n").length]).toEqual([1, 6]);
  expect(linesOf(stdout)).toMatchObject({
    "a b;ü.cnf": { status: "sat", model: (await solve(formula, { seed: 5, threads: 1 })).model },
    "unsat.cnf.gz": { status: "unsat", warnings: [expect.stringMatching(/no "p cnf" header/)] },
    "bad.cnf": { error: expect.stringMatching(/^line 2: /) },
    "hard.cnf": { status: "unknown", reason: "time" },
    missing: { error: expect.stringMatching(/no such file/) },
  });
});

it("colours graphs", async () => {
  const graphs = [file("path.txt", "1 2\n2 3\n"), file("triangle.txt", "1 2\n2 3\n3 1\n")];
  const { code, stdout } = await cavity(["batch", ...graphs, "--colors", "2"]);
  expect([code, linesOf(stdout)]).toMatchObject([
    0,
    { "path.txt": { colors: { length: 3 } }, "triangle.txt": { status: "unsat" } },
  ]);
});

it("prints a line as its file ends, and stops on a signal", LINUX, async () => {
  const { child, output, done } = startCavity([
    "batch",
    hard,
    file("easy.cnf", dimacs([[1]])),
    "--jobs",
    "2",
    "-n",
  ]);
  await vi.waitUntil(() => output.stdout !== "", { timeout: 60_000 });
  child.kill("SIGTERM");
  const { code, stdout } = await done;
  expect([code, Object.values(linesOf(stdout))]).toMatchObject([
    1,
    [{ status: "sat" }, { reason: "interrupted" }],
  ]);
});

it(
  "examples/from-python.py gets a model, marginals and a batch, and loads arrays with NumPy",
  LINUX,
  async () => {
    const env = { CAVITY: [process.execPath, BIN].map((word) => JSON.stringify(word)).join(" ") };
    const { stdout, stderr } = await start(
      process.env.PYTHON ?? "python3",
      [join(ROOT, "examples/from-python.py")],
      { env },
    ).done;
    expect(stderr).toBe("");
    expect(stdout).toMatch(
      /^model: \[-1, 2, 3, 4\]\nP\(true\): \[0.6, 0.6, 0.6, 0.7\]\neasy.cnf sat\nimpossible.cnf unsat\nnotes.txt line 1: .*\nweights \(8, 50, 3\), messages \(8, 450\), 8 converged, rows sum to 1: True\n$/,
    );
  },
);

it.each(["", "/*/*"])(
  "solves files whose names are not UTF-8, given as their folder%s",
  LINUX,
  async (pattern) => {
    const folder = path(`latin${pattern.length}`);
    const inFolder = (name) => Buffer.concat([Buffer.from(folder), Buffer.from(name, "latin1")]);
    mkdirSync(inFolder("/\xe9t\xe9"), { recursive: true });
    writeFileSync(inFolder("/\xe9t\xe9/\xe4.cnf"), "p cnf 1 1\n1 0\n");
    writeFileSync(inFolder("/\xe9t\xe9/\xf6.cnf"), "p cnf 1 2\n1 0\n-1 0\n");
    const command = `"$0" "$1" batch "$2"${pattern}`;
    const { code, stdout } = await start("sh", ["-c", command, process.execPath, BIN, folder]).done;
    expect([code, stdout.trim().split("\n").length]).toEqual([0, 2]);
    expect(linesOf(stdout)).toMatchObject({
      "\udce4.cnf": { status: "sat" },
      "\udcf6.cnf": { status: "unsat" },
    });
  },
);
