import { describe, expect, it, vi } from "vitest";
import { createFormula, formatCnf, randomKSat, solve } from "../../src/index.js";
import { BIN, cavity, ROOT, start } from "../support/cli.js";
import { dimacs, pigeonhole } from "../support/formulas.js";

describe("under a limit on address space", () => {
  const formula = randomKSat({ variables: 700, alpha: 4.1 });
  const input = Buffer.concat([...formatCnf(formula)]);
  const limited = (args, options = {}) =>
    start("sh", ["-c", 'ulimit -v 4000000; exec "$@"', "sh", process.execPath, ...args], options);

  it("the command gives the same answer on the cpu engine", async () => {
    const flags = ["-q", "--strategy", "bsp", "--threads", "2"];
    const answer = await limited([BIN, ...flags], { input }).done;
    expect([answer.code, answer]).toEqual([10, await cavity(flags, { input })]);
  });

  it("it unpacks on as many threads as fit, and refuses more", async () => {
    const packed = Array(8).fill(`${ROOT}/test/fixtures/formula.cnf.xz`);
    const batch = await limited([BIN, "batch", ...packed, "--jobs", "4"]).done;
    expect([batch.code, batch.stdout.match(/"status":"sat"/g).length]).toEqual([0, 8]);
    const greedy = await limited([BIN, "batch", `${ROOT}/test/fixtures/settings/large-window.zst`]).done;
    expect(greedy.stdout).toMatch(/"error":"out of memory/);
    expect((await limited([BIN, packed[0], "--threads", "64"]).done).stderr).toMatch(
      /room for --threads 17, not 64/,
    );
  });

  it("it stops on a signal, and names the limit when memory runs out", async () => {
    const { child, output, done } = limited([BIN], { input: dimacs(pigeonhole(14)) });
    await vi.waitUntil(() => output.stderr.startsWith("c "), { timeout: 60_000 });
    child.kill("SIGINT");
    expect(await done).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/interrupted[^]*s UNKNOWN\n$/),
    });
    const { stderr } = await limited([BIN, "generate", "ksat", "--variables", "80000000", "--alpha", "4"])
      .done;
    expect(stderr).toMatch(/^cavity: out of memory: .*address space is limited to 3.8 GiB/);
  });

  it("the library's local search takes the same course, and its cpu engine names Node's flag", async () => {
    const script = `import { randomKSat, solve } from "cavity-sat";
      const formula = randomKSat({ variables: 700, alpha: 4.1 });
      const refusal = await solve(formula, { strategy: "bsp" }).catch((error) => error.message);
      console.log(JSON.stringify([(await solve(formula, { strategy: "walk" })).model, refusal]));`;
    const { stdout } = await limited(["--input-type=module", "--eval", script], { cwd: ROOT }).done;
    expect(JSON.parse(stdout)).toEqual([
      (await solve(formula, { strategy: "walk" })).model,
      expect.stringMatching(/--disable-wasm-trap-handler/),
    ]);
  });

  it("the library colours a small graph by surveys", async () => {
    const script = `import { color, createGraph } from "cavity-sat/tokens";
      const prism = createGraph(6, [[1, 2], [2, 3], [3, 1], [4, 5], [5, 6], [6, 4], [1, 4], [2, 5], [3, 6]]);
      console.log((await color(prism, 3, { strategy: "bsp", onWarning: console.log })).status);`;
    const { stdout } = await limited(["--input-type=module", "--eval", script], { cwd: ROOT }).done;
    expect(stdout).toMatch(/^out of memory.*going on with the reference engine.*\nsat\n$/);
  });
});

it("running out of heap gives a sentence", async () => {
  const input = Buffer.concat([...formatCnf(createFormula([[1]], 3_000_000))]);
  expect(
    await cavity(["marginals", "-q"], { input, env: { NODE_OPTIONS: "--max-old-space-size=100" } }),
  ).toMatchObject({ code: 1, stderr: expect.stringMatching(/^cavity: out of memory: [^\n]+\n$/) });
});
