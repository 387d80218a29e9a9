import { createReadStream } from "node:fs";
import type { Reader } from "../formats/encoding.js";
import { readStream } from "../formats/stream.js";
import type { Chunks, ReadOptions } from "../formats/stream.js";
import { COMPRESSIONS } from "./compressions.js";
import { ioError } from "./io-error.js";

/** A path, or a stream such as `process.stdin`. */
export type FileSource = string | URL | Chunks;

async function* bytesOf(source: FileSource): Chunks {
  try {
    yield* typeof source === "string" || source instanceof URL
      ? createReadStream(source, { highWaterMark: 1 << 20 })
      : source;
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
