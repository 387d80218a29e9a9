// Runs `validate` and a solve under Deno, on its own WebGPU and with no Dawn in reach. Build first.
// Usage: check-deno.js [PATH OF DENO]
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { formatCnf, randomKSat, verify } from "../dist/index.js";
import { adapterEnvironment } from "./software-adapter.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const [deno = "deno"] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), "cavity-deno-"));

function run(expectedCode, ...args) {
  const env = { ...process.env, ...adapterEnvironment(), DENO_NO_UPDATE_CHECK: "1" };
  const { error, status, stdout, stderr } = spawnSync(deno, ["run", "-A", "--unstable-webgpu", ...args], {
    cwd: folder,
    env,
    encoding: "utf8",
    timeout: 600_000,
  });
  assert.ifError(error);
  assert.equal(status, expectedCode, `${args.join(" ")}\n${stderr}${stdout.slice(0, 2000)}`);
  return JSON.parse(stdout);
}

try {
  for (const name of ["dist", "package.json"])
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  mkdirSync(join(folder, "node_modules"));
  for (const name of readdirSync(join(ROOT, "node_modules")).filter((name) => name !== "webgpu"))
    symlinkSync(join(ROOT, "node_modules", name), join(folder, "node_modules", name));
  const formula = randomKSat({ variables: 12_000, alpha: 4.15 });
  writeFileSync(join(folder, "formula.cnf"), Buffer.concat([...formatCnf(formula)]));
  writeFileSync(
    join(folder, "library.js"),
    `import { readCnfFile } from "cavity-sat/node";
     import { solve } from "cavity-sat";
     console.log(JSON.stringify(await solve(await readCnfFile("formula.cnf"), { engine: "gpu" })));`,
  );

  const { passed, checks, adapter } = run(0, "dist/bin/cavity.js", "validate", "--engine", "gpu", "--json");
  assert.ok(passed && checks.length > 0);
  console.log(`Deno: ${checks.length} checks passed on ${adapter}`);
  const answers = {
    command: run(10, "dist/bin/cavity.js", "formula.cnf", "--engine", "gpu", "--json"),
    library: run(0, "library.js"),
  };
  for (const [name, { engine, model, stats }] of Object.entries(answers)) {
    assert.ok(engine === "gpu" && stats.sweeps > 0 && verify(formula, model).valid);
    console.log(`Deno: the ${name} solved ${formula.clauses} clauses in ${stats.sweeps} sweeps`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
