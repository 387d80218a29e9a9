import { pipeline, Readable } from "node:stream";
import type { Duplex } from "node:stream";
import { CavityError } from "../../base/errors.js";
import { GZIP_MAGIC } from "../stream.js";
import type { Chunks, Compression } from "../stream.js";

function through(packed: Chunks, transform: Duplex): Chunks {
  // An error anywhere destroys `transform` with it, and so reaches whoever iterates.
  return pipeline(Readable.from(packed), transform, () => undefined);
}

const XZ_MAGIC = [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0];

async function collect(packed: Chunks): Promise<Buffer<ArrayBuffer>> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of packed) chunks.push(new Uint8Array(chunk));
  return Buffer.concat(chunks);
}

/** An xz file may be several streams, each ending in "YZ" and any zeros. The library reads only one. */
function* xzStreams(file: Buffer<ArrayBuffer>): Generator<Buffer<ArrayBuffer>> {
  for (let start = 0, next = 0; next < file.length;) {
    next = file.indexOf(Buffer.from(XZ_MAGIC), next + 1);
    if (next < 0) next = file.length;
    let end = next;
    while (end > start && file[end - 1] === 0) end--;
    const finished = file.toString("latin1", end - 2, end) === "YZ";
    if (!finished && next === file.length) throw new Error("the last stream has no footer");
    if (finished) yield file.subarray(start, end);
    if (finished) start = next;
  }
}

/** Each library loads only when a file needs it. */
export const COMPRESSIONS: readonly Compression[] = [
  {
    name: "gzip",
    magic: GZIP_MAGIC,
    async *unpack(packed) {
      const { createGunzip } = await import("node:zlib");
      yield* through(packed, createGunzip({ chunkSize: 1 << 18 }));
    },
  },
  {
    name: "bzip2",
    magic: [0x42, 0x5a, 0x68],
    async *unpack(packed) {
      const { default: unbzip2 } = await import("unbzip2-stream");
      // This old kind of stream cannot be iterated, so its blocks are collected as each piece goes in.
      const stream = unbzip2();
      const blocks: Uint8Array[] = [];
      let failure: Error | undefined;
      stream
        .on("data", (block: Uint8Array) => blocks.push(block))
        .on("error", (error: Error) => (failure ??= error));
      for await (const chunk of packed) {
        for (let at = 0; at < chunk.length && !failure; at += 1 << 15) {
          stream.write(Buffer.from(chunk.subarray(at, at + (1 << 15))));
          yield* blocks.splice(0);
        }
      }
      stream.end();
      if (failure) throw failure;
      yield* blocks;
    },
  },
  {
    name: "xz",
    magic: XZ_MAGIC,
    async *unpack(packed) {
      const { default: xz } = await import("xz-decompress");
      for (const stream of xzStreams(await collect(packed))) {
        if (stream[7] === 10)
          throw new CavityError("input", "xz with a SHA-256 check cannot be read: unpack it with xz -d");
        yield* new xz.XzReadableStream(new Blob([stream]).stream());
      }
    },
  },
  {
    name: "lzma",
    magic: [0x5d, 0, 0],
    async *unpack(packed) {
      const { lzma } = await import("@napi-rs/lzma");
      yield await lzma.decompress(await collect(packed));
    },
  },
];
