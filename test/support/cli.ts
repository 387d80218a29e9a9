import { spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = join(ROOT, "dist/bin/cavity.js");

/** Starts a program. `done` gives its exit code and output. Without `input`, standard input stays open. */
export function start(program, args, { input = undefined, env = {}, cwd = undefined } = {}) {
  const child = spawn(program, args, { env: { ...process.env, ...env }, cwd });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  child.stdin.on("error", () => undefined);
  if (input !== undefined) child.stdin.end(input);
  const done = new Promise((resolve, reject) =>
    child.on("error", reject).on("close", (code) => resolve({ code, ...output })),
  );
  return { child, output, done };
}

export const startCavity = (args, options = {}) => start(process.execPath, [BIN, ...args], options);
export const cavity = (args, options = {}) => startCavity(args, { input: "", ...options }).done;

export function modelIn(stdout) {
  const lines = stdout.split("\n").filter((line) => line.startsWith("v "));
  return lines.flatMap((line) => line.slice(2).split(" ").map(Number)).filter(Boolean);
}

/** A folder that lives as long as the test file. */
export function useFolder() {
  const folder = mkdtempSync(join(tmpdir(), "cavity-test-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  const file = (name, contents) => {
    writeFileSync(path(name), contents);
    return path(name);
  };
  return { folder, path, file };
}

/** An environment without an adapter. Only on Linux can Dawn itself be kept from finding one. */
export const NO_ADAPTER =
  process.platform === "linux"
    ? { VK_ICD_FILENAMES: "none.json", VK_DRIVER_FILES: "none.json" }
    : { NODE_OPTIONS: `${process.env.NODE_OPTIONS} --import=${new URL("no-adapter.js", import.meta.url)}` };

/** The options of a test that needs Linux's shell, signals, devices or file names. `npm run test:linux` runs those. */
export const LINUX = { tags: ["linux"] };
