// Node aborts if it cannot reserve a new thread's addresses, so under `ulimit -v` the threads are rationed.
import { readFileSync } from "node:fs";
import type { WorkerOptions } from "node:worker_threads";

/**
 * The parent's flags, such as --input-type, are not meant for a thread. By default a thread would also reserve 512 MB
 * for code.
 */
export const THREAD_OPTIONS: WorkerOptions = { execArgv: [], resourceLimits: { codeRangeSizeMb: 32 } };

/** The bytes of addresses that Node itself and a million clauses reserve, and that each further thread reserves. */
const ADDRESS_BYTES = { fixed: 1.5e9, perThread: 1.5e8 };

let limit: number | undefined;

/** The process's limit on addresses, in bytes. Only Linux enforces such a limit. */
export function addressLimit(): number {
  if (process.platform !== "linux") return Infinity;
  try {
    return (limit ??= Number(
      /^Max address space +(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1"))?.[1] ?? Infinity,
    ));
  } catch {
    return Infinity;
  }
}

export function threadsThatFit(): number {
  return Math.max(1, Math.floor((addressLimit() - ADDRESS_BYTES.fixed) / ADDRESS_BYTES.perThread));
}
