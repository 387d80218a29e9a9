import { pipeline, Readable } from "node:stream";
import { GZIP_MAGIC, magic } from "../stream.js";
import type { Chunks, Compression } from "../stream.js";

/** The number of ways to set lzma's three parameters, which share its first byte. */
const LZMA_SETTINGS = 9 * 5 * 5;

/**
 * Whether a file looks like lzma, which has no magic number. In its header, the size is unknown or below 2⁴⁰. Its data
 * begin with a zero byte, which no text does.
 */
function beginsLzma(head: Uint8Array): boolean {
  if (head.length < 14) return magic(0x5d, 0, 0)(head);
  const hasSize =
    head.subarray(5, 13).every((byte) => byte === 0xff) || head.subarray(10, 13).every((byte) => byte === 0);
  return head[0] < LZMA_SETTINGS && head.subarray(1, 5).some(Boolean) && hasSize && head[13] === 0;
}

const ZSTD_MAGIC = magic(0x28, 0xb5, 0x2f, 0xfd);
/** A frame's descriptor of a window of 1 GiB, the largest that the decoder has room for. */
const ZSTD_WINDOW = 20 << 3;

/**
 * Lowers the window that a zstd frame declares to ZSTD_WINDOW. `zstd --long=31` on a pipe declares 2 GiB however short
 * the text is. A match that does reach further back is then an error.
 */
async function* withSmallerWindow(packed: Chunks): Chunks {
  let first = true;
  for await (const chunk of packed) {
    const declares = first && ZSTD_MAGIC(chunk) && (chunk[4] & 0x20) === 0 && chunk[5] > ZSTD_WINDOW;
    yield declares ? chunk.with(5, ZSTD_WINDOW) : chunk;
    first = false;
  }
}

async function* bySevenZip(format: string, packed: Chunks): Chunks {
  yield* (await import("./seven-zip.js")).unpack(format, packed);
}

/** Each library loads only when a file needs it. */
export const COMPRESSIONS: readonly Compression[] = [
  {
    name: "gzip",
    begins: GZIP_MAGIC,
    async *unpack(packed) {
      const { createGunzip } = await import("node:zlib");
      // An error in any stream of the pipeline destroys the last stream with that error, and so reaches the caller that
      // iterates.
      yield* pipeline(Readable.from(packed), createGunzip({ chunkSize: 1 << 18 }), () => undefined);
    },
  },
  { name: "bzip2", begins: magic(0x42, 0x5a, 0x68), unpack: (packed) => bySevenZip("bzip2", packed) },
  {
    name: "xz",
    begins: magic(0xfd, 0x37, 0x7a, 0x58, 0x5a, 0),
    unpack: (packed) => bySevenZip("xz", packed),
  },
  {
    name: "zstd",
    // A file may also begin with a frame that is to be skipped.
    begins: (head) => ZSTD_MAGIC(head) || (head[0] >> 4 === 5 && magic(0x2a, 0x4d, 0x18)(head.subarray(1))),
    unpack: (packed) => bySevenZip("zstd", withSmallerWindow(packed)),
  },
  { name: "lzma", begins: beginsLzma, unpack: (packed) => bySevenZip("lzma", packed) },
];
