// To spare bounds checks, Node reserves some 10 GB of addresses for each WebAssembly memory. Under `ulimit -v` that
// fails, however little is used. Only a flag at Node's start turns it off, so the command starts itself again.
import { readFileSync } from "node:fs";

export const FLAG = "--disable-wasm-trap-handler";
/** Enough for the reservations of a dozen memories. */
const AMPLE_BYTES = 2 ** 37;

/** In bytes. Only Linux enforces such a limit. */
export function addressLimit(): number {
  if (process.platform !== "linux") return Infinity;
  try {
    return Number(
      /^Max address space +(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1"))?.[1] ?? Infinity,
    );
  } catch {
    return Infinity;
  }
}

/** `batch` may have a few memories on each of many cores. */
export function needsRestart(args: readonly string[]): boolean {
  const given = [...process.execArgv, process.env.NODE_OPTIONS ?? ""].some((flags) => flags.includes(FLAG));
  return (
    addressLimit() < (args[0] === "batch" ? Infinity : AMPLE_BYTES) &&
    !given &&
    process.allowedNodeEnvironmentFlags.has(FLAG)
  );
}
