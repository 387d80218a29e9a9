// Runs one whole process, and checks what it answers.
import { spawn } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { verify } from "../dist/index.js";

export const CAVITY = [process.execPath, fileURLToPath(new URL("../dist/bin/cavity.js", import.meta.url))];

export function machine() {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  return `${cpus()[0].model.trim()}, ${availableParallelism()} cores, ${memory}, Node ${process.versions.node}`;
}

/** Collects the values of a flag that may be repeated. */
export const collect = (value, earlier = []) => [...earlier, value];

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** A solver from "NAME=COMMAND", where {} stands for the file. No shell sees the command or the file's name. */
export function parseSolver(text) {
  const [, name, line] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!line) throw new Error(`expected NAME=COMMAND, not "${text}"`);
  const words = Array.from(
    line.matchAll(/"([^"]*)"|'([^']*)'|(\S+)/g),
    (match) => match[1] ?? match[2] ?? match[3],
  );
  const command = words[0] === "cavity" ? [...CAVITY, ...words.slice(1)] : words;
  return { name, command: words.some((word) => word.includes("{}")) ? command : [...command, "{}"] };
}

/** A process's peak memory, as the Linux kernel reports it. */
function peakMegabytes(pid) {
  try {
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "latin1"))[1]) * 1.024e-3;
  } catch {
    return 0;
  }
}

/** Output goes to a file, so that reading it takes nothing from the process while it is timed. */
export async function runProcess(command, file, limitSeconds, killSignal = "SIGKILL") {
  const [program, ...args] = command.map((word) => word.replaceAll("{}", () => file));
  const folder = mkdtempSync(join(tmpdir(), "cavity-bench-"));
  const output = openSync(join(folder, "output"), "w");
  let megabytes = 0;
  const start = performance.now();
  const child = spawn(program, args, {
    stdio: ["ignore", output, "ignore"],
    timeout: 1000 * limitSeconds,
    killSignal,
  });
  const watch = setInterval(() => (megabytes = Math.max(megabytes, peakMegabytes(child.pid))), 20);
  try {
    const code = await new Promise((resolve, reject) => child.on("exit", resolve).on("error", reject));
    const seconds = (performance.now() - start) / 1000;
    return { code, seconds, megabytes, text: readFileSync(join(folder, "output"), "utf8") };
  } finally {
    clearInterval(watch);
    closeSync(output);
    rmSync(folder, { recursive: true });
  }
}

/** "sat" for a model that holds, "wrong" for one that does not, "unsat" as claimed, or "none". */
export function outcomeOf(text, formula) {
  if (/^(s )?UNSATISFIABLE/m.test(text)) return "unsat";
  if (!/^s SATISFIABLE/m.test(text)) return "none";
  const model = (text.match(/^v .*/gm) ?? []).flatMap((line) =>
    line.slice(2).trim().split(/\s+/).map(Number),
  );
  return verify(formula, model.filter(Boolean)).valid ? "sat" : "wrong";
}

/** The figures in cavity's own comment lines. A peer has none of them. */
export function figuresOf(text) {
  const find = (pattern) => {
    const found = pattern.exec(text)?.[1];
    return found === undefined ? undefined : Number(found.replaceAll(",", ""));
  };
  const edgeUpdates = find(/([\d,]+) edge updates/);
  return {
    adapter: /^c engine gpu on (.*), strategy/m.exec(text)?.[1],
    sweeps: find(/^c ([\d,]+) sweeps, /m),
    nsPerEdge: edgeUpdates ? (1e9 * find(/, propagate ([\d.]+)/)) / edgeUpdates : undefined,
    readbacks: find(/([\d,]+) readbacks/),
    bytesRead: find(/readbacks of ([\d,]+) bytes/),
    hostSeconds: find(/, host ([\d.]+) s/),
  };
}

export function printTable(header, rows) {
  for (const row of [header, header.map(() => "---"), ...rows]) console.log(`| ${row.join(" | ")} |`);
}
