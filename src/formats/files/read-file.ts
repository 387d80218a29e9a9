import { readFileSync, statSync } from "node:fs";
import { open } from "node:fs/promises";
import type { Readable } from "node:stream";
import type { Reader } from "../encoding.js";
import { readStream } from "../stream.js";
import type { Chunks, ReadOptions } from "../stream.js";
import { COMPRESSIONS } from "./compressions.js";
import { ioError } from "./io-error.js";
import { openPipe } from "./pipe-input.js";

/** A path, or a stream such as `process.stdin`. */
export type FileSource = string | URL | Chunks;

const CHUNK_BYTES = 1 << 20;
const SMALL_BYTES = 1 << 18;

/**
 * A file's bytes in chunks. One buffer is filled while the other is parsed, and both are used again, since fresh memory
 * can cost more than parsing.
 */
async function* chunksAt(path: string | URL): Chunks {
  const found = statSync(path);
  // A small file is read at once, since handing each call to another thread would take longer. A file that reports the
  // size 0 may still have contents.
  if (found.isFile() && found.size > 0 && found.size <= SMALL_BYTES) {
    yield readFileSync(path);
    return;
  }
  const file = await open(path);
  try {
    let [filling, parsing] = [new Uint8Array(CHUNK_BYTES), new Uint8Array(CHUNK_BYTES)];
    for (let reading = file.read(filling, 0, CHUNK_BYTES, null); ;) {
      const { bytesRead } = await reading;
      if (bytesRead === 0) return;
      [filling, parsing] = [parsing, filling];
      reading = file.read(filling, 0, CHUNK_BYTES, null);
      // A failed read is reported when its result is awaited, in the next turn of the loop.
      reading.catch(() => undefined);
      yield parsing.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}

export async function readFile<Result>(
  source: FileSource,
  reader: Reader<Result>,
  options: ReadOptions,
): Promise<Result> {
  let pipe: Readable | undefined;
  async function* bytes(): Chunks {
    try {
      if (typeof source !== "string" && !(source instanceof URL)) yield* source;
      else yield* (pipe = openPipe(source)) ?? chunksAt(source);
    } catch (cause) {
      throw ioError("read the file", cause);
    }
  }
  try {
    return await readStream(bytes(), reader, options, COMPRESSIONS);
  } finally {
    pipe?.destroy();
  }
}
