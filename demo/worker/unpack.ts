// Compressed files. The browser unpacks gzip, and 7-Zip the others; it is fetched only when a file needs it.
import { CavityError } from "cavity-sat";
import wasm from "7z-wasm/7zz.wasm?url";

/**
 * The compressions by 7-Zip's names, each with a pattern for a file's first 14 bytes in hexadecimal. lzma has no magic
 * number, only a typical header.
 */
const FORMATS = {
  gzip: /^1f8b/,
  bzip2: /^425a68/,
  xz: /^fd377a585a00/,
  zstd: /^(28b52ffd|5.2a4d18)/,
  lzma: /^..(?!0{8}).{8}(f{16}|.{10}0{6})00/,
};
/** A page holds the whole text in memory. */
const MOST_BYTES = 2 ** 30;

function tooLarge(): CavityError {
  return new CavityError("limit", "it holds more than 1 GiB, which is this page's limit");
}

async function gunzip(packed: Blob): Promise<Uint8Array> {
  let size = 0;
  const counted = new TransformStream<Uint8Array, Uint8Array>({
    transform: (chunk, next) =>
      (size += chunk.length) > MOST_BYTES ? next.error(tooLarge()) : next.enqueue(chunk),
  });
  const stream = packed.stream().pipeThrough(new DecompressionStream("gzip")).pipeThrough(counted);
  const [chunks, reader] = [[] as BlobPart[], stream.getReader()];
  for (let next = await reader.read(); !next.done; next = await reader.read())
    chunks.push(next.value as BlobPart);
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

async function bySevenZip(format: string, packed: Blob): Promise<Uint8Array> {
  const { default: start } = await import("7z-wasm").catch(() => {
    throw new CavityError("io", `the part of this page that unpacks ${format} could not be fetched`);
  });
  const program = await start({ locateFile: () => wasm, print: () => undefined, printErr: () => undefined });
  const { FS } = program;
  FS.writeFile("/packed", new Uint8Array(await packed.arrayBuffer()));
  const code: unknown = program.callMain(["e", `-t${format}`, "-o/text", "/packed"]);
  if (code !== 0) throw new Error(`7-Zip ended with ${String(code)}`);
  const path = `/text/${FS.readdir("/text").find((name) => !/^\.\.?$/.test(name))}`;
  if (FS.stat(path).size > MOST_BYTES) throw tooLarge();
  return FS.readFile(path);
}

export async function unpack(file: Blob): Promise<Uint8Array> {
  if (file.size > MOST_BYTES) throw tooLarge();
  const head = new Uint8Array(await file.slice(0, 14).arrayBuffer());
  const hex = [...head].map((byte) => byte.toString(16).padStart(2, "0")).join("");
  const [format] = Object.entries(FORMATS).find(([, start]) => start.test(hex)) ?? [];
  if (!format) return new Uint8Array(await file.arrayBuffer());
  // A browser unpacks only one gzip stream, so a file of several streams is given to 7-Zip.
  const again = (error: unknown): Promise<Uint8Array> =>
    error instanceof CavityError ? Promise.reject(error) : bySevenZip(format, file);
  return (format === "gzip" ? gunzip(file).catch(again) : bySevenZip(format, file)).catch(
    (cause: unknown) => {
      if (cause instanceof CavityError) throw cause;
      throw new CavityError(
        "input",
        `the ${format} data is damaged, cut short, or too large for this browser`,
        { cause },
      );
    },
  );
}
