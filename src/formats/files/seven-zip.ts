// xz, lzma, bzip2 and zstd, by 7-Zip in WebAssembly. It is a program that runs to its end, so it has a thread of its own,
// which sleeps while it waits for a piece of input or for its last piece of output to be taken.
import { on } from "node:events";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { isMainThread, Worker } from "node:worker_threads";
import { CavityError, messageOf } from "../../base/errors.js";
import { addressLimit, THREAD_OPTIONS } from "../../base/platform/node-threads.js";
import type { Chunks } from "../stream.js";

/** The thread's whole program, as text so that it needs no file and no bundler support. */
const SOURCE = `
const { parentPort, receiveMessageOnPort, workerData: { script, wasm, answered } } = require("node:worker_threads");
const [start, compiled] = [require(script), new WebAssembly.Module(wasm)];
function ask(message, transfer) {
  Atomics.store(answered, 0, 0);
  parentPort.postMessage(message, transfer);
  // The wake-up for the last answer may come late.
  while (Atomics.load(answered, 0) === 0) Atomics.wait(answered, 0, 0);
  return receiveMessageOnPort(parentPort).message;
}
parentPort.on("message", async (format) => {
  let [input, output, length, errors] = [new Uint8Array(0), new Uint8Array(1 << 18), 0, ""];
  const pipe = {
    read(stream, heap, at, most) {
      if (input?.length === 0) input = ask({ kind: "read" });
      const piece = input?.subarray(0, most) ?? [];
      heap.set(piece, at);
      input = input?.subarray(most);
      return piece.length;
    },
    write(stream, heap, at, most) {
      const piece = heap.subarray(at, at + Math.min(most, output.length - length));
      if (stream.fd === 2) errors += String.fromCharCode(...piece);
      else output.set(piece, (length += piece.length) - piece.length);
      if (length < output.length) return piece.length;
      ask({ kind: "write", output }, [output.buffer]);
      [output, length] = [new Uint8Array(length), 0];
      return piece.length;
    },
  };
  const connect = ({ FS }) => {
    FS.registerDevice(FS.makedev(99, 0), pipe);
    FS.mkdev("/pipe", FS.makedev(99, 0));
    for (const mode of "rww") FS.open("/pipe", mode);
  };
  const instantiateWasm = (imports, done) => done(new WebAssembly.Instance(compiled, imports), compiled);
  const program = await start({ noFSInit: true, preRun: [connect], instantiateWasm });
  const code = program.callMain(["e", "-si", "-so", "-t" + format]);
  parentPort.postMessage({ kind: "end", output: output.slice(0, length), code, errors });
});`;

type Request =
  | { readonly kind: "read" }
  | { readonly kind: "write"; readonly output: Uint8Array }
  | { readonly kind: "end"; readonly output: Uint8Array; readonly code: number; readonly errors: string };

interface Unpacker {
  readonly worker: Worker;
  /** Set to 1 once a request has its answer. */
  readonly answered: Int32Array;
}

/** Starting a thread takes longer than unpacking a small file, so one waits this long for the next file. */
const IDLE_MS = 500;

let idle: { unpacker: Unpacker; timer: NodeJS.Timeout } | undefined;

/** The module's memory section: one memory, of 16 MB at first and at most 2 GiB, in pages of 64 KiB. */
const MEMORY_SECTION = Buffer.from("050701018402808002", "hex");
/** Of a limited address space. In 4 GB that is four times the dictionary of `xz -9`. */
const ADDRESS_SHARE = 1 / 16;

/** A memory reserves the addresses of its largest size, which under a limit would leave none for a batch's other jobs. */
function rationed(wasm: Buffer): Buffer {
  const pages = Math.floor((ADDRESS_SHARE * addressLimit()) / 2 ** 16);
  const at = !isMainThread && pages < 2 ** 15 ? wasm.indexOf(MEMORY_SECTION) : -1;
  if (at >= 0) wasm.set([0x80 | pages, 0x80 | (pages >> 7), pages >> 14], at + MEMORY_SECTION.length - 3);
  return wasm;
}

function takeUnpacker(): Unpacker {
  const unpacker = idle?.unpacker;
  clearTimeout(idle?.timer);
  idle = undefined;
  unpacker?.worker.ref();
  if (unpacker) return unpacker;
  const [script, wasm] = ["7z-wasm", "7z-wasm/7zz.wasm"].map((name) =>
    createRequire(import.meta.url).resolve(name),
  );
  const answered = new Int32Array(new SharedArrayBuffer(4));
  return {
    worker: new Worker(SOURCE, {
      ...THREAD_OPTIONS,
      eval: true,
      workerData: { script, wasm: rationed(readFileSync(wasm)), answered },
    }),
    answered,
  };
}

function giveBack(unpacker: Unpacker): void {
  const retire = (): void => {
    idle = undefined;
    void unpacker.worker.terminate();
  };
  if (idle) return void unpacker.worker.terminate();
  unpacker.worker.unref();
  idle = { unpacker, timer: setTimeout(retire, IDLE_MS).unref() };
}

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

/** `format` is 7-Zip's name for it. Throws a plain error if the data are damaged. */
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
      // A silent pipe may never answer, and the thread must not keep the process alive for that.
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
    // A thread that waits keeps the addresses of its last memory.
    if (ended && addressLimit() === Infinity) giveBack(unpacker);
    else await worker.terminate();
  }
}
