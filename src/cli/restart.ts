import { spawn } from "node:child_process";
import { readdirSync } from "node:fs";
import { statOf } from "../formats/files/descriptors.js";
import { onSecondSignal, STOP_SIGNALS } from "./signals.js";
import { GRACE_MS } from "./watchdog.js";

/** Ends the child once its parent has gone, as after SIGKILL. */
const WATCH = `data:text/javascript,setInterval(() => process.ppid === ${process.pid} || process.kill(process.pid, "SIGTERM"), 200).unref()`;

/** The standard streams, and any other file or named pipe that a shell has opened, as for `<(…)` or `3>>log`. */
function descriptorsToPass(args: readonly string[]): (number | "ignore")[] {
  const named = args.map((arg) => Number(/\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(arg)?.[1]));
  const open = readdirSync("/dev/fd").map(Number);
  const passed = open.filter((own) => own < 3 || named.includes(own) || statOf(own)?.isFile());
  return Array.from({ length: Math.max(...passed) + 1 }, (_, own) => (passed.includes(own) ? own : "ignore"));
}

/**
 * Runs the same command in a new Node with these flags. This process passes signals on to the child, and exits as the
 * child does.
 */
export function restart(flags: readonly string[]): void {
  const args = [...process.execArgv, ...flags, "--import", WATCH, ...process.argv.slice(1)];
  // glibc would reserve 64 MB of addresses for each thread.
  const env = { MALLOC_ARENA_MAX: "2", ...process.env };
  const child = spawn(process.execPath, args, { env, stdio: descriptorsToPass(args) });
  // A terminal sends its own SIGINT to both processes. SIGHUP stops the child too, and never counts as a second signal.
  for (const signal of STOP_SIGNALS) process.on(signal, () => child.kill("SIGHUP"));
  onSecondSignal(() => {
    // Two Ctrl-Cs let a child that still pauses remove its temporary files.
    for (const delay of [0, GRACE_MS / 3]) setTimeout(() => child.kill("SIGINT"), delay);
    setTimeout(() => child.kill("SIGKILL"), GRACE_MS);
  });
  child.on("error", (error) => {
    process.stderr.write(`cavity: cannot start again under the limit on address space: ${error.message}\n`);
    process.exit(1);
  });
  child.on("exit", (code, signal) => {
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
    process.exit(code ?? 1);
  });
}
