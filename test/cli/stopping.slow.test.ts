import { readdirSync } from "node:fs";
import { expect, it, vi } from "vitest";
import { startCavity, useFolder } from "../support/cli.js";
import { COUNTING_CLOCK } from "../support/clock.js";
import { dimacs, pigeonhole } from "../support/formulas.js";

const { file, path, folder } = useFolder();

it.each(["SIGINT", "SIGTERM", "SIGHUP", "SIGALRM", "SIGXCPU"])(
  "%s prints the statistics so far",
  async (signal) => {
    const { child, output, done } = startCavity([file("hole.cnf", dimacs(pigeonhole(14)))], {
      env: COUNTING_CLOCK,
    });
    await vi.waitUntil(() => /conflicts [1-9]/.test(output.stderr), { timeout: 60_000 });
    child.kill(signal);
    expect(await done).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/[1-9][\d,]* conflicts[^]*interrupted[^]*s UNKNOWN\n$/),
    });
  },
);

// The input never comes, so the outcome is the same however short the limit is.
it.each([["solve"], ["color", "--colors", "3"], ["csp"]])(
  "--time stops %s while it waits for input",
  async (...command) => {
    expect(await startCavity([...command, "--time", "0.2"]).done).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/time limit[^]*s UNKNOWN/),
    });
  },
);

it.each(["SIGINT", "SIGTERM"])(
  "repeating %s ends a process whose main thread is blocked, and leaves no temporary file",
  async (signal) => {
    const drafts = () => readdirSync(folder).filter((name) => name.endsWith(".part"));
    const deaf = new URL("../support/deaf-on-signal.js", import.meta.url);
    const { child, output, done } = startCavity(["--proof", path("proof")], {
      env: { NODE_OPTIONS: `${process.env.NODE_OPTIONS} --import=${deaf}` },
    });
    await vi.waitUntil(() => output.stderr.includes("thread") && drafts().length > 0, { timeout: 60_000 });
    child.kill("SIGUSR2");
    await vi.waitUntil(() => output.stderr.includes("deaf"), { timeout: 60_000 });
    // The watchdog's thread may still be starting, and miss the first of these.
    const repeating = setInterval(() => child.kill(signal), 50);
    await done.finally(() => clearInterval(repeating));
    expect([child.signalCode, drafts()]).toEqual(["SIGKILL", []]);
  },
);

it.each([
  ["solve", 10, "s SATISFIABLE"],
  ["maxsat", 30, "s OPTIMUM FOUND"],
])(
  "%s does not begin a model that would take far past the time limit to print",
  async (command, code, status) => {
    const huge = file("huge.cnf", "p cnf 100000000 1\n1 2 0\n");
    const run = (...flags) =>
      startCavity([command, "-q", huge, "--time", "2", ...flags], { env: COUNTING_CLOCK }).done;
    expect(await run()).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/no time to print.*\ns UNKNOWN\n$/),
    });
    expect(await run("--no-model")).toMatchObject({
      code,
      stdout: expect.stringMatching(`^(o .*\n)*${status}\n$`),
    });
  },
);

// With a clock that stands still, the search never reaches its limit, and only the size of the model decides.
it.each([
  [["decimate"], "p cnf 21000000 1\n1 0\n"],
  [["solve", "--models", "2"], "p cnf 21000000 1\n1 0\n"],
  [["color", "--colors", "3"], "p edge 21000000 1\ne 1 2\n"],
])("%s does not begin such a model either", async (command, text) => {
  const still = file("still.mjs", "performance.now = () => 0;");
  const env = { NODE_OPTIONS: `--import=${still}` };
  expect(
    await startCavity([...command, "-q", file("large", text), "--time", "0.01"], { env }).done,
  ).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/no time to print.*\ns UNKNOWN\n$/),
  });
});
