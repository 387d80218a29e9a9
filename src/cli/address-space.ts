// To spare bounds checks, Node reserves some 10 GB of addresses for each WebAssembly memory. Under `ulimit -v` that
// reservation fails, however little memory is used. Only a flag at Node's start turns the reservation off, so the
// command starts itself again with that flag.
import { CavityError } from "../base/errors.js";
import { addressLimit, threadsThatFit } from "../base/platform/node-threads.js";
import type { Flags } from "./flags.js";

export const FLAG = "--disable-wasm-trap-handler";
/** A limit on addresses that has room for a dozen WebAssembly memories. */
const AMPLE_BYTES = 2 ** 37;

/**
 * A job of `batch` needs as many addresses as this many threads: it has a problem of its own, and perhaps a thread to
 * unpack it.
 */
const THREADS_PER_JOB = 4;

export function jobsThatFit(): number {
  return Math.max(1, Math.floor(threadsThatFit() / THREADS_PER_JOB));
}

/** Refuses more threads than the limit on addresses has room for. Node would end the process without a word. */
export function checkRoom({ threads, studyThreads, jobs }: Flags): void {
  for (const [option, wanted = 1, most] of [
    ["threads", threads ?? studyThreads, threadsThatFit()],
    ["jobs", jobs, jobsThatFit()],
  ] as const)
    if (wanted > most)
      throw new CavityError("limit", `out of memory: there is room for --${option} ${most}, not ${wanted}`, {
        option,
      });
}

/**
 * Whether the command must start again without Node's large reservations. `batch` may have a few memories on each of
 * many cores.
 */
export function needsRestart(args: readonly string[]): boolean {
  const given = [...process.execArgv, process.env.NODE_OPTIONS ?? ""].some((flags) => flags.includes(FLAG));
  return (
    addressLimit() < (args[0] === "batch" ? Infinity : AMPLE_BYTES) &&
    !given &&
    process.allowedNodeEnvironmentFlags.has(FLAG)
  );
}
