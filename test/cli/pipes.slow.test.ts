import { execFileSync } from "node:child_process";
import { closeSync, constants, openSync } from "node:fs";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { OPTIONS } from "../../src/base/options.js";
import { formatCnf, randomKSat } from "../../src/index.js";
import { BIN, cavity, start, startCavity, useFolder } from "../support/cli.js";
import { COUNTING_CLOCK } from "../support/clock.js";
import { dimacs, pigeonhole } from "../support/formulas.js";

const { file, path, folder } = useFolder();
const textOf = (options) => Buffer.concat([...formatCnf(randomKSat(options))]).toString();
const shell = (script) =>
  start("bash", ["-c", script, process.execPath, BIN], { cwd: folder, input: "" }).done;

let pipes = 0;
function namedPipe() {
  const pipe = path(`pipe-${pipes++}`);
  execFileSync("mkfifo", [pipe]);
  return pipe;
}

/** A named pipe with a reader that never reads. */
function stalledPipe() {
  const pipe = namedPipe();
  const reader = openSync(pipe, constants.O_RDONLY | constants.O_NONBLOCK);
  onTestFinished(() => closeSync(reader));
  return pipe;
}

const hard = file("hard.cnf", dimacs(pigeonhole(14)));
const easy = file("easy.cnf", textOf({ variables: 20_000, alpha: 1 }));
file("unsat.cnf", dimacs(pigeonhole(7)));

// Nothing ever comes through these pipes, so the outcome is the same however short the limit is.
describe("the time limit ends the wait", () => {
  it.each([["solve"], ["color", "--colors", "3"], ["maxsat"]])("of %s for a writer", async (...command) => {
    expect(await cavity([...command, namedPipe(), "--time", "0.2"])).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/time limit[^]*s UNKNOWN/),
    });
  });

  it.each([namedPipe, stalledPipe])("of a table for a reader", async (makePipe) => {
    expect(await cavity(["marginals", "-q", easy, "-o", makePipe(), "--time", "1"])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/stopped while the pipe waited|time limit/),
    });
  });

  it.each([namedPipe, stalledPipe])("of an unfinished proof", async (makePipe) => {
    expect(await cavity([hard, "--proof", makePipe(), "--time", "1"])).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/time limit[^]*s UNKNOWN/),
    });
  });
});

it("a signal ends the wait for a reader, after the answer", async () => {
  const { child, output, done } = startCavity(["-qn", easy, "--trace", namedPipe()]);
  await vi.waitUntil(() => output.stdout.includes("s SATISFIABLE"), { timeout: 60_000 });
  child.kill("SIGTERM");
  expect(await done).toMatchObject({ code: 1, stderr: expect.stringMatching(/waited for a reader/) });
});

describe("working pipes", () => {
  it.each([
    'mkfifo in; "$0" "$1" -q in & cat unsat.cnf > in; wait',
    '"$0" "$1" -q <(cat unsat.cnf)',
    'gzip < unsat.cnf | "$0" "$1" -q <(cat)',
  ])("are read: %s", async (script) => {
    expect((await shell(script)).stdout).toBe("s UNSATISFIABLE\n");
  });

  it("end the input if their writer has nothing to say", async () => {
    expect((await shell('mkfifo none; "$0" "$1" none & : > none; wait')).stderr).toMatch(/empty/);
  });

  it("get the same proof as a file, even if their reader comes late", async () => {
    const solve = '"$0" "$1" -q unsat.cnf --strategy cdcl --proof';
    const { stdout } = await shell(`${solve} proof > /dev/null; cksum < proof
      { ${solve} >(cksum >&3) > /dev/null; } 3>&1 | cat
      mkfifo late; ${solve} late > /dev/null & sleep 1; cksum < late
      ${solve} /dev/stdout | sed '$d' | cksum`);
    expect(stdout).toMatch(/^(\d+ \d{6,}\n)\1\1\1$/);
  });

  it("give their reader an end of file if there is no proof", async () => {
    const script = 'mkfifo unused; "$0" "$1" -qn easy.cnf --proof unused | { read answer; wc -c < unused; }';
    expect((await shell(script)).stdout.trim()).toBe("0");
  });
});

describe("generate ksat", () => {
  it.each(OPTIONS.ensemble.choices)("writes the library's %s formula, part by part", async (ensemble) => {
    const flags = ["--variables", "9000", "--alpha", "4", "--ensemble", ensemble];
    const { stdout } = await cavity(["generate", "ksat", ...flags]);
    expect(stdout === textOf({ variables: 9000, alpha: 4, ensemble })).toBe(true);
  });

  it("stops drawing when the pipe closes", async () => {
    const report = file("report.mjs", 'process.on("exit", () => console.error(performance.now()));');
    const script = '"$0" "$1" generate ksat --variables 10000000 --alpha 4 | head -n 1';
    const env = { NODE_OPTIONS: `${COUNTING_CLOCK.NODE_OPTIONS} --import=${report}` };
    const { stdout, stderr } = await start("bash", ["-c", script, process.execPath, BIN], { env }).done;
    // The clock counts its readings, and drawing the whole formula would read it at each of 2,400 pauses.
    expect([stdout, Number(stderr) < 200]).toEqual(["p cnf 10000000 40000000\n", true]);
  });
});
