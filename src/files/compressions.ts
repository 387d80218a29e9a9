import { pipeline, Readable } from "node:stream";
import type { Duplex } from "node:stream";
import { GZIP_MAGIC } from "../formats/stream.js";
import type { Chunks, Compression } from "../formats/stream.js";

function through(packed: Chunks, transform: Duplex): Chunks {
  // An error anywhere destroys `transform` with it, and so reaches whoever iterates.
  return pipeline(Readable.from(packed), transform, () => undefined);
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
];
