// The descriptors that the process was started with, such as a standard output that a shell opened for appending.
import { fstatSync, readdirSync, statSync, writeSync } from "node:fs";
import type { Stats } from "node:fs";

const STANDARD_OUTPUTS = [1, 2];
/** How long a write waits for room in a device before it tries again. */
const RETRY_MS = 2;

/** The status of a path or a descriptor, or undefined if there is no such file. */
export function statOf(file: string | URL | Buffer | number): Stats | undefined {
  try {
    return typeof file === "number" ? fstatSync(file) : statSync(file);
  } catch {
    return undefined;
  }
}

export function isSameFile(a: Stats | undefined, b: Stats | undefined): boolean {
  return a !== undefined && a.ino !== 0 && a.dev === b?.dev && a.ino === b.ino;
}

function isWritable(descriptor: number): boolean {
  try {
    return writeSync(descriptor, new Uint8Array(0)) === 0;
  } catch {
    return false;
  }
}

/** The lowest descriptor that writes to this file, if any does. */
export function descriptorOf(file: Stats | undefined): number | undefined {
  if (!file) return undefined;
  const others = statOf("/dev/fd") ? readdirSync("/dev/fd").map(Number) : [];
  return [...STANDARD_OUTPUTS, ...others].find(
    (descriptor) => descriptor > 0 && isSameFile(file, statOf(descriptor)) && isWritable(descriptor),
  );
}

/** Another program may have made a terminal non-blocking, so a write may have to be tried again. */
export function writeAll(descriptor: number, data: Uint8Array | string): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let at = 0; at < bytes.length;) {
    try {
      at += writeSync(descriptor, bytes, at);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}
