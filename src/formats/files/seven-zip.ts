// Unpacks xz, lzma, bzip2 and zstd with 7-Zip, compiled to WebAssembly. 7-Zip is a whole program that cannot pause, so
// it runs on a thread of its own (seven-zip-thread.ts). That thread sleeps while it waits for a piece of input, or for
// its last piece of output to be taken.
import { on } from "node:events";
import { createRequire } from "node:module";
import { join } from "node:path";
import { isMainThread, Worker } from "node:worker_threads";
import { CavityError, messageOf } from "../../base/errors.js";
import { addressLimit, THREAD_OPTIONS } from "../../base/platform/node-threads.js";
import type { Chunks } from "../stream.js";
import type { Request, ThreadData } from "./seven-zip-thread.js";

interface Unpacker {
  readonly worker: Worker;
  /** The word by which the thread is woken, as in `ThreadData`. */
  readonly answered: Int32Array;
}

/** Starting a thread takes longer than unpacking a small file, so an idle thread waits this long for the next file. */
const IDLE_MS = 500;

let idle: { unpacker: Unpacker; timer: NodeJS.Timeout } | undefined;

/**
 * The share of a limited address space that 7-Zip may use in a job of `batch`. By default it reserves 2 GiB, which would
 * leave nothing for the other jobs. Of 4 GB, this share is four times the dictionary of `xz -9`.
 */
const ADDRESS_SHARE = 1 / 16;

function startUnpacker(): Unpacker {
  // The path starts from the package's entry point, since this module also runs from a bundle and from its source.
  const entry = createRequire(import.meta.url).resolve("cavity-sat");
  const script = join(entry, "../formats/files/seven-zip-thread.js");
  const workerData: ThreadData = {
    answered: new Int32Array(new SharedArrayBuffer(4)),
    mostBytes: isMainThread ? Infinity : ADDRESS_SHARE * addressLimit(),
  };
  return { worker: new Worker(script, { ...THREAD_OPTIONS, workerData }), answered: workerData.answered };
}

/** The idle thread if there is one, or else a new thread. */
function takeUnpacker(): Unpacker {
  if (!idle) return startUnpacker();
  const { unpacker, timer } = idle;
  clearTimeout(timer);
  idle = undefined;
  unpacker.worker.ref();
  return unpacker;
}

/** Keeps a thread for the next file, unless another is idle already. */
function giveBack(unpacker: Unpacker): void {
  const retire = (): void => {
    idle = undefined;
    void unpacker.worker.terminate();
  };
  if (idle) return void unpacker.worker.terminate();
  unpacker.worker.unref();
  idle = { unpacker, timer: setTimeout(retire, IDLE_MS).unref() };
}

/** Turns what 7-Zip wrote to standard error into the error to throw. */
function failureOf(format: string, errors: string): Error {
  const detail = errors
    .replace(/ERRORS?:|: ~/g, "")
    .trim()
    .replace(/\s+/g, " ")
    .toLowerCase();
  if (/memory/.test(detail))
    return new CavityError(
      "limit",
      `out of memory: the ${format} data needs a larger dictionary than there is room for; unpack it first`,
    );
  // The xz decoder reports a dictionary that it could not allocate as a fault in the data.
  if (format === "xz" && detail === "data error" && addressLimit() < Infinity)
    return new CavityError(
      "limit",
      "out of memory, or damaged: the xz data could not be unpacked; unpack it first",
    );
  if (/unsupported/.test(detail))
    return new CavityError(
      "input",
      `the ${format} data needs a filter or a dictionary that is not read here; unpack it first`,
    );
  return new Error(detail);
}

/** `format` is 7-Zip's name for the compression. Throws a plain `Error` if the data are damaged. */
export async function* unpack(format: string, packed: Chunks): Chunks {
  const unpacker = takeUnpacker();
  const { worker, answered } = unpacker;
  const input = packed[Symbol.asyncIterator]();
  const requests = on(worker, "message") as AsyncIterableIterator<[Request]>;
  const died = (cause: unknown): never => {
    const message = `the thread that unpacks ${format} failed: ${messageOf(cause)}`;
    throw new CavityError(/memory/i.test(message) ? "limit" : "worker", message, { cause });
  };
  let [ended, lastByte] = [false, -1];
  try {
    worker.postMessage(format);
    for (;;) {
      const [request] = (await requests.next().catch(died)).value as [Request];
      if (request.kind === "end") {
        ended = true;
        // Tapes and some servers fill a file's last block with zeros.
        const padded =
          lastByte === 0 && /^\s*ERROR: There are some data after the end[^\n]*\s*$/.test(request.errors);
        if (request.code !== 0 && !(padded && format !== "xz")) throw failureOf(format, request.errors);
        yield request.output;
        return;
      }
      let piece: Uint8Array | undefined;
      // A silent pipe may never answer, and the thread must not keep the process alive meanwhile.
      worker.unref();
      while (request.kind === "read" && !piece?.length) {
        const next = await input.next();
        if (next.done) break;
        piece = next.value;
      }
      worker.ref();
      lastByte = piece?.at(-1) ?? lastByte;
      worker.postMessage(piece?.length ? piece : undefined);
      Atomics.store(answered, 0, 1);
      Atomics.notify(answered, 0);
      if (request.kind === "write") yield request.output;
    }
  } finally {
    await requests.return?.();
    // An idle thread still holds the addresses of its last memory. So under a limit on addresses, no idle thread is
    // kept.
    if (ended && addressLimit() === Infinity) giveBack(unpacker);
    else await worker.terminate();
  }
}
