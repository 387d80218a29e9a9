import { linkSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { Pace } from "../src/base/pace.js";
import { CpuEngine } from "../src/engine/cpu/formula-engine.js";
import { acquireGpu } from "../src/engine/gpu/device.js";
import { SP } from "../src/engine/rule.js";
import { createFormula, formatCnf, marginals, randomKSat, solve } from "../src/index.js";
import { buildFactorGraph } from "../src/problem/cnf/factor-graph.js";
import { color, randomGraph } from "../src/tokens.js";
import { BIN, cavity, ROOT, start, startCavity, useFolder } from "./support/cli.js";
import { altered, useDevice, withEditedShaders } from "./support/device.js";
import { clausesOf, dimacs, pigeonhole, satisfies } from "./support/formulas.js";

const { on, device } = useDevice();
const { file, path, folder } = useFolder();

describe("a device that fails in mid-solve", () => {
  const large = randomKSat({ variables: 100_000, alpha: 3.6 });
  const FAULTS = {
    lost: (real) => {
      let calls = 0;
      const createCommandEncoder = () => {
        if (++calls === 6) real.destroy();
        return real.createCommandEncoder();
      };
      return altered(real, { createCommandEncoder });
    },
    "out of memory": (real) =>
      altered(real, {
        createBuffer: (buffer) =>
          real.createBuffer(buffer.label === "readback" ? { ...buffer, size: 2 ** 45 } : buffer),
      }),
  };

  it.each(Object.keys(FAULTS))(
    "%s: auto goes on with the cpu engine and says so; gpu fails clearly",
    async (fault) => {
      const [first, second] = [await acquireGpu(), await acquireGpu()];
      const warnings = [];
      const result = await solve(large, {
        device: FAULTS[fault](first.device),
        onWarning: (message) => warnings.push(message),
      });
      expect([result.engine, satisfies(clausesOf(large), result.model)]).toEqual(["cpu", true]);
      expect(warnings).toEqual([
        expect.stringMatching(/^the gpu engine failed: .+; going on with the cpu engine$/),
      ]);
      await expect(
        solve(large, { engine: "gpu", device: FAULTS[fault](second.device) }),
      ).rejects.toMatchObject({ code: "device" });
      for (const gpu of [first, second]) gpu.close();
    },
  );
});

it.each([
  ["messages", "let stored = termOf(message);", "let stored = edge.index * 2654435761u;"],
  ["values", "select(0u, rank >> 16u, (rank & 0xffffu) < BINS)", "variable * 2654435761u"],
  ["biases", "biases[variable] = bias;", "biases[variable] = bitcast<f32>(0x7fc00000u + variable);"],
  ["counters", "control.sweeps += 1u;", "control.free = 0xffffffffu;"],
])("a shader that returns garbage %s never gives a wrong answer", async (_what, from, to) => {
  const broken = withEditedShaders(device(), from, to);
  const satisfiable = [
    clausesOf(randomKSat({ variables: 40, alpha: 5, planted: true })),
    [[1], [-1, 2], [-2, 3, 4]],
  ];
  for (const clauses of [...satisfiable, pigeonhole(3)]) {
    for (const strategy of ["auto", "bsp", "wid", "bp-search", "cdcl"]) {
      const { status, model, reason, code } = await solve(createFormula(clauses), {
        engine: "gpu",
        device: broken,
        strategy,
      }).catch((error) => error);
      const excuses = ["bsp", "wid"].includes(strategy)
        ? ["gave-up", "no-convergence", "device"]
        : ["device"];
      expect([satisfiable.includes(clauses) ? "sat" : "unsat", ...excuses]).toContain(
        reason ?? status ?? code,
      );
      if (status === "sat") expect(satisfies(clauses, model)).toBe(true);
    }
  }
});

it("a worker that dies gives an error, not a hang", async () => {
  process.once("worker", (worker) => worker.once("online", () => setTimeout(() => worker.terminate(), 100)));
  await expect(solve(randomKSat({ variables: 100_000, alpha: 4.25 }), { threads: 2 })).rejects.toMatchObject({
    code: "worker",
  });
});

describe("stopping", () => {
  const hard = randomKSat({ variables: 30_000, alpha: 4.255 });

  it.each([
    ...[
      "auto",
      "sid",
      "bsp",
      "reinforce",
      "bp-decimation",
      "wid",
      "walk",
      "bp-search",
      "cdcl",
      "dpll",
      "ants",
    ].map((strategy) => [strategy, "cpu"]),
    ["bsp", "gpu"],
    ["bsp", "reference"],
  ])("a signal stops %s on %s at its next report", async (strategy, engine) => {
    const controller = new AbortController();
    let reports = 0;
    const onProgress = () => controller.abort(reports++);
    const result = await solve(hard, { ...on(engine), strategy, signal: controller.signal, onProgress });
    expect([result.status, result.reason, reports]).toEqual(["unknown", "interrupted", 1]);
  });

  it("the time limit stops colouring and marginals", async () => {
    expect((await color(randomGraph({ vertices: 20_000, degree: 4.65 }), 3, { time: 0.05 })).reason).toBe(
      "time",
    );
    await expect(marginals(hard, { time: 0.05, tolerance: 0 })).rejects.toMatchObject({ code: "stopped" });
  });

  it.each(["SIGINT", "SIGTERM", "SIGHUP", "SIGALRM", "SIGXCPU"])(
    "%s prints the statistics so far",
    async (signal) => {
      const { child, output, done } = startCavity([file("hole.cnf", dimacs(pigeonhole(14)))]);
      await vi.waitUntil(() => output.stderr.startsWith("c "), { timeout: 60_000 });
      child.kill(signal);
      expect(await done).toMatchObject({
        code: 0,
        stdout: expect.stringMatching(/[1-9][\d,]* conflicts[^]*interrupted[^]*s UNKNOWN\n$/),
      });
    },
  );

  it.each([["solve"], ["color", "--colors", "3"], ["csp"]])(
    "--time stops %s while it waits for input",
    async (...command) => {
      expect(await startCavity([...command, "--time", "0.5"]).done).toMatchObject({
        code: 0,
        stdout: expect.stringMatching(/time limit[^]*s UNKNOWN/),
      });
    },
  );
});

describe("outputs", () => {
  it.each(["--proof", "--residual", "--trace"])(
    "%s to a path that cannot be written fails before the input is read",
    async (flag) => {
      expect(await startCavity([flag, path("no/such/folder")]).done).toMatchObject({
        code: 1,
        stderr: expect.stringMatching(/cannot write .*folder: no such file/),
      });
    },
  );

  it("an input is not overwritten under any name, nor one output by another", async () => {
    const input = file("input.cnf", dimacs([[1]]));
    linkSync(input, path("link.cnf"));
    expect((await cavity([input, "--residual", path("link.cnf")])).stderr).toMatch(/is an input/);
    expect((await cavity(["marginals", input, "-o", input])).stderr).toMatch(/is an input/);
    expect((await cavity([input, "--residual", path("both"), "--trace", path("both")])).stderr).toMatch(
      /two outputs/,
    );
    expect(readFileSync(input, "utf8")).toBe(dimacs([[1]]));
  });

  const unsat = file("unsat.cnf", dimacs(pigeonhole(3)));
  const shell = (script) =>
    start("sh", ["-c", script, process.execPath, BIN], { cwd: folder, input: "" }).done;

  it.each([
    ["-q unsat.cnf --proof /dev/stdout >> log", /^earlier\n[-\d \n]+\n0\ns UNSATISFIABLE\n$/],
    ["-q unsat.cnf --proof log 3>> log", /^earlier\n[-\d \n]+\n0\n$/],
    ["marginals -q unsat.cnf -o /dev/stderr 2>> log", /^earlier\n[^]*variable,true/],
  ])("cavity %s adds to the log", async (command, contents) => {
    const log = file("log", "earlier\n");
    await shell(`"$0" "$1" ${command}`);
    expect(readFileSync(log, "utf8")).toMatch(contents);
  });

  it("a side file that fails costs neither the answer nor another file", async () => {
    const input = Buffer.concat([...formatCnf(randomKSat({ variables: 3000, alpha: 4.1 }))]);
    const full = { code: 1, stderr: "cavity: cannot write /dev/full: no space left on device\n" };
    expect(await cavity(["-qn", "--trace", "/dev/full", "--residual", path("rest.cnf")], { input })).toEqual({
      ...full,
      stdout: "s SATISFIABLE\n",
    });
    expect(readFileSync(path("rest.cnf"), "utf8")).toMatch(/^p cnf 3000/);
    expect(await cavity(["-q", unsat, "--proof", "/dev/full"])).toEqual({
      ...full,
      stdout: "s UNSATISFIABLE\n",
    });
  });

  it("a failed write leaves the earlier file intact, and no other behind", async () => {
    const output = file("earlier.cnf", "earlier");
    const generate = [
      process.execPath,
      BIN,
      "generate",
      "ksat",
      "--variables",
      "9000",
      "--alpha",
      "4",
      "-o",
      output,
    ];
    expect(
      (await start("sh", ["-c", 'trap "" XFSZ; ulimit -f 8; exec "$@"', "sh", ...generate]).done).stderr,
    ).toMatch(/cannot write/);
    expect([
      readFileSync(output, "utf8"),
      readdirSync(folder).filter((name) => name.endsWith(".part")),
    ]).toEqual(["earlier", []]);
  });
});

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
});

it("the host leaves long tasks to helpers, with the same result, and stops during one", async () => {
  const graph = await buildFactorGraph(randomKSat({ variables: 2000, alpha: 4 }), new Pace());
  const [stop, biases] = [new AbortController(), []];
  const pace = new Pace({ signal: stop.signal });
  for (const watching of [false, true]) {
    const engine = await CpuEngine.create(graph, { rule: SP, schedule: "in-place", seed: 1, pace }, 2);
    if (watching) engine.layout.threads.leaveToHelpers(pace);
    await engine.run({ sweeps: 5, damping: 0 });
    biases.push(await engine.readBiases());
    await engine.dispose();
    if (!watching) continue;
    // With its helpers gone, a task never ends.
    engine.layout.threads.failure = undefined;
    stop.abort();
    await expect(engine.layout.threads.run(0)).rejects.toMatchObject({ code: "stopped" });
  }
  expect(biases[1]).toEqual(biases[0]);
});

it("running out of heap gives a sentence", async () => {
  const input = Buffer.concat([...formatCnf(createFormula([[1]], 3_000_000))]);
  expect(
    await cavity(["marginals", "-q"], { input, env: { NODE_OPTIONS: "--max-old-space-size=100" } }),
  ).toMatchObject({ code: 1, stderr: expect.stringMatching(/^cavity: out of memory: [^\n]+\n$/) });
});

it.each(["cpu", "gpu"])("two solves at once on %s give what each gives alone", async (engine) => {
  const run = (seed) =>
    solve(randomKSat({ variables: 2500, alpha: 4.05, seed }), {
      ...on(engine),
      strategy: "bsp",
      ...(engine === "cpu" && { threads: 2 }),
    });
  const together = await Promise.all([run(1), run(2)]);
  expect(together.map(({ model }) => model.length)).toEqual([2500, 2500]);
  expect(together.map(({ model }) => model)).toEqual([(await run(1)).model, (await run(2)).model]);
});

it("hundreds of solves leave no buffer, thread or memory behind, and the process ends by itself", async () => {
  const { code, stdout } = await start(process.execPath, [
    "--expose-gc",
    join(ROOT, "test/support/many-solves.js"),
  ]).done;
  expect(code).toBe(0);
  expect(JSON.parse(stdout)).toEqual({
    solved: 300,
    buffers: { made: expect.any(Number), live: 0 },
    threads: { made: 40, live: 0 },
    // One for each cpu engine, and one for each finish.
    memories: { made: 240 + 300, live: 0 },
  });
});
