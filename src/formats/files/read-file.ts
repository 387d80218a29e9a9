import { open } from "node:fs/promises";
import type { Reader } from "../encoding.js";
import { readStream } from "../stream.js";
import type { Chunks, ReadOptions } from "../stream.js";
import { COMPRESSIONS } from "./compressions.js";
import { ioError } from "./io-error.js";

/** A path, or a stream such as `process.stdin`. */
export type FileSource = string | URL | Chunks;

/** Every chunk is in the same buffer, since touching fresh memory can cost more than parsing it. */
async function* chunksAt(path: string | URL): Chunks {
  const file = await open(path);
  try {
    for (const buffer = new Uint8Array(1 << 20); ;) {
      const { bytesRead } = await file.read(buffer, 0, buffer.length, null);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}

async function* bytesOf(source: FileSource): Chunks {
  try {
    yield* typeof source === "string" || source instanceof URL ? chunksAt(source) : source;
  } catch (cause) {
    throw ioError("read the file", cause);
  }
}

export function readFile<Result>(
  source: FileSource,
  reader: Reader<Result>,
  options: ReadOptions,
): Promise<Result> {
  return readStream(bytesOf(source), reader, options, COMPRESSIONS);
}
