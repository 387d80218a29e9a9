import { describe, expect, it, vi } from "vitest";
import { formatCnf, randomKSat } from "../../src/index.js";
import { cavity, LINUX, startCavity, useFolder } from "../support/cli.js";
import { COUNTING_CLOCK } from "../support/clock.js";
import { clausesOf, dimacs, pigeonhole } from "../support/formulas.js";
import { costUnder } from "../support/weighted.js";

const { file } = useFolder();

describe("the command", () => {
  const run = (input, ...flags) => cavity(["maxsat", "-q", ...flags], { input });

  it.each([
    ["h 1 2 0\n3 -1 0\n5 -2 0\n", 30, /^(o \d+\n)*o 3\ns OPTIMUM FOUND\nv 10\n$/],
    ["h 1 0\nh -1 0\n", 20, /^s UNSATISFIABLE\n$/],
    ["", 30, /^o 0\ns OPTIMUM FOUND\nv \n$/],
    [dimacs(pigeonhole(4)), 30, /o 1\ns OPTIMUM FOUND\nv [01]{20}\n$/],
  ])("answers %j", async (input, code, stdout) => {
    expect(await run(input)).toMatchObject({ code, stdout: expect.stringMatching(stdout) });
  });

  it.each([
    ["empty.wcnf", "", /warning: .*the file is empty/],
    ["bare.cnf", "1 2 0\n", /warning: .*taken as its weight/],
  ])("warns about %s", async (name, text, warning) => {
    expect((await cavity(["maxsat", file(name, text)])).stderr).toMatch(warning);
  });

  it("gives an exact cost in JSON", async () => {
    const most = 2n ** 63n - 1n;
    const { stdout } = await run(`h 1 0\n${most} -1 0\n${most} 0\n`, "--json");
    expect(JSON.parse(stdout)).toMatchObject({ status: "optimum", cost: `${2n * most}`, model: [1] });
  });

  it("says UNKNOWN if the time ends before the hard clauses have a model", async () => {
    const input = pigeonhole(14)
      .map((clause) => `h ${clause.join(" ")} 0\n`)
      .join("");
    const options = { input: `${input}1 1 0\n`, env: COUNTING_CLOCK };
    expect(await cavity(["maxsat", "-q", "--time", "0.5"], options)).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^c unknown.*\n(c .*\n)?s UNKNOWN\n$/),
    });
  });

  it.each(["SIGINT", "SIGTERM"])("%s prints the best so far", LINUX, async (signal) => {
    const formula = randomKSat({ variables: 20_000, alpha: 5 });
    const { child, output, done } = startCavity([
      "maxsat",
      file("dense.cnf", Buffer.concat([...formatCnf(formula)])),
      "-q",
    ]);
    await vi.waitUntil(() => output.stdout.split("\n").length > 3, { timeout: 60_000 });
    child.kill(signal);
    const { code, stdout } = await done;
    const [, cost, bits] = /o (\d+)\ns SATISFIABLE\nv ([01]+)\n$/.exec(stdout);
    const isTrue = (literal) => bits[Math.abs(literal) - 1] === (literal > 0 ? "1" : "0");
    expect([
      code,
      costUnder(
        clausesOf(formula).map((clause) => [1n, clause]),
        isTrue,
      ),
    ]).toEqual([10, BigInt(cost)]);
  });

  it.each([
    ["old.cnf", "p wcnf 1 1 9\n1 1 0\n"],
    ["hard.cnf", "2 1 0\nh 1 0\n"],
    ["soft.wcnf", "2 1 0\n"],
    ["heavy.wcnf", "5000000000 1 0\n"],
  ])("solve points to it for %s", async (name, text) => {
    expect(await cavity([file(name, text)])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('use "cavity maxsat"'),
    });
  });
});
