import { CavityError, explainMemory, messageOf } from "../base/errors.js";
import { checkOptions } from "../base/options.js";
import { Pace } from "../base/pace.js";
import type { StopOptions } from "../base/pace.js";
import { concatenate, Decoding } from "./encoding.js";
import type { Reader } from "./encoding.js";
import type { ParseOptions } from "./leniency.js";

export type Chunks = AsyncIterable<Uint8Array>;

/** Where a file's bytes come from: a `File` or `Blob`, a web stream, or a Node stream. */
export type ByteSource = Blob | ReadableStream<Uint8Array> | Chunks;

export interface ReadOptions extends ParseOptions, StopOptions {}

/** A compression format, known by its first bytes. */
export interface Compression {
  readonly name: string;
  /** Whether a file has this compression. `head` has HEAD_BYTES or more, unless the file is shorter. */
  begins(head: Uint8Array): boolean;
  unpack(packed: Chunks): Chunks;
}

export const magic =
  (...bytes: number[]): Compression["begins"] =>
  (head) =>
    bytes.every((byte, index) => head[index] === byte);

export const GZIP_MAGIC = magic(0x1f, 0x8b);
const HEAD_BYTES = 14;
/** The most that is parsed between two looks at the clock. */
const PIECE_BYTES = 1 << 20;

async function* chunksOf(source: ByteSource): AsyncGenerator<Uint8Array, void> {
  const stream = source instanceof Blob ? source.stream() : source;
  if (!(stream instanceof ReadableStream)) {
    yield* stream;
    return;
  }
  // Safari cannot iterate over a stream.
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    void reader.cancel().catch(() => undefined);
  }
}

const WEB_GZIP: Compression = {
  name: "gzip",
  begins: GZIP_MAGIC,
  unpack(packed) {
    const iterator = packed[Symbol.asyncIterator]();
    const stream = new ReadableStream<BufferSource>({
      async pull(controller) {
        const next = await iterator.next();
        if (next.done) controller.close();
        else controller.enqueue(new Uint8Array(next.value));
      },
    });
    return chunksOf(stream.pipeThrough(new DecompressionStream("gzip")));
  },
};

async function* unpacked(
  chunks: AsyncGenerator<Uint8Array, void>,
  compressions: readonly Compression[],
): AsyncGenerator<Uint8Array, void> {
  let head: Uint8Array = new Uint8Array(0);
  while (head.length < HEAD_BYTES) {
    const next = await chunks.next();
    if (next.done) break;
    if (!ArrayBuffer.isView(next.value))
      throw new CavityError("input", "expected a stream of bytes, not of text");
    head = concatenate(head, new Uint8Array(next.value));
  }
  const compression = compressions.find((known) => known.begins(head));
  async function* whole(): AsyncGenerator<Uint8Array, void> {
    yield head;
    // Compressed chunks are copied, since a source may use its buffer again while a decompressor reads ahead.
    for await (const chunk of chunks) yield compression ? new Uint8Array(chunk) : chunk;
  }
  if (!compression) return yield* whole();
  try {
    yield* compression.unpack(whole());
  } catch (cause) {
    if (cause instanceof CavityError) throw cause;
    const detail = messageOf(cause).split("\n")[0];
    throw new CavityError("input", `the ${compression.name} data is damaged or cut short (${detail})`, {
      cause,
    });
  }
}

/** Feeds a whole file to a reader, whatever its compression and encoding. */
export async function readStream<Result>(
  source: ByteSource,
  reader: Reader<Result>,
  options: ReadOptions,
  compressions: readonly Compression[] = [WEB_GZIP],
): Promise<Result> {
  checkOptions(options, ["strict", "relaxed", "time"], ["onWarning", "fileName", "signal"]);
  const pace = new Pace(options);
  const decoding = new Decoding(reader);
  const raw = chunksOf(source);
  const chunks = unpacked(raw, compressions);
  try {
    for (let next = await pace.during(chunks.next()); !next.done; next = await pace.during(chunks.next())) {
      for (let start = 0; start < next.value.length; start += PIECE_BYTES) {
        decoding.write(next.value.subarray(start, start + PIECE_BYTES));
        await pace.yield();
      }
    }
    return await pace.finish(decoding.end());
  } catch (error) {
    throw explainMemory(error);
  } finally {
    // The generators are ended without waiting, since a pipe that has gone silent would never answer.
    for (const generator of [chunks, raw]) void generator.return(undefined).catch(() => undefined);
  }
}
