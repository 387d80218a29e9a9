import { CavityError } from "../base/errors.js";
import { checkLimit } from "../base/limits.js";
import { atOnce } from "../base/pace.js";
import type { Pausing } from "../base/pace.js";

/** Takes a file's bytes piece by piece, and gives what they mean at the end. */
export interface Reader<Result> {
  write(bytes: Uint8Array): void;
  /** Gives the result. A reader that still has much work to do returns a `Pausing`. */
  end(): Result | Pausing<Result>;
  /** Lets the reader use so many threads, before its first bytes. The function returned lets the threads go. */
  useThreads?(count: number): () => void;
}

function isPausing<Result>(result: Result | Pausing<Result>): result is Pausing<Result> {
  return typeof (Object(result) as Partial<Pausing>).next === "function";
}

type Wide = "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be";

/**
 * Detects UTF-16 and UTF-32. Nearly every file that we read starts with ASCII, so zero bytes reveal a wide encoding
 * even without a byte-order mark.
 */
function wideEncoding([a, b, c, d]: Uint8Array): Wide | undefined {
  const little = (a === 0xff && b === 0xfe) || (a > 0 && b === 0);
  if (little) return c === 0 && d === 0 ? "utf-32le" : "utf-16le";
  if (a === 0 && b === 0 && (c === 0xfe || (c === 0 && d > 0))) return "utf-32be";
  return (a === 0xfe && b === 0xff) || (a === 0 && b > 0) ? "utf-16be" : undefined;
}

export function concatenate(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

function decodeWide(bytes: Uint8Array, encoding: Wide): string {
  if (encoding.startsWith("utf-16")) return new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: bytes.length / 4 }, (_, index) => {
    const point = view.getUint32(4 * index, encoding === "utf-32le");
    return String.fromCodePoint(point > 0x10ffff ? 0xfffd : point);
  }).join("");
}

/** Passes text on to `inner` as UTF-8 (or whichever 8-bit code it is in), without a byte-order mark. */
export class Decoding<Result> {
  private held: Uint8Array = new Uint8Array(0);
  private wide: Wide | undefined;
  private bytes = 0;
  private started = false;

  constructor(private readonly inner: Reader<Result>) {}

  write(bytes: Uint8Array): void {
    this.bytes += bytes.length;
    checkLimit("bytes", this.bytes);
    const all = concatenate(this.held, bytes);
    // The held bytes are copied, since the caller may reuse its buffer.
    if (this.bytes < 4) this.held = Uint8Array.from(all);
    else this.pass(all);
  }

  *end(): Pausing<Result> {
    if (!this.started) this.pass(this.held);
    if (this.held.length > 0) throw new CavityError("input", `the ${this.wide} text ends within a character`);
    const result = this.inner.end();
    return isPausing(result) ? yield* result : result;
  }

  private pass(bytes: Uint8Array): void {
    if (!this.started) this.wide = wideEncoding(bytes);
    const unit = !this.wide ? 1 : this.wide.startsWith("utf-16") ? 2 : 4;
    let whole = bytes.length - (bytes.length % unit);
    // The first half of a surrogate pair waits for the second.
    if (unit === 2 && whole > 0 && bytes[whole - (this.wide === "utf-16le" ? 1 : 2)] >> 2 === 0xd8 >> 2)
      whole -= 2;
    this.held = Uint8Array.from(bytes.subarray(whole));
    const text = this.wide
      ? new TextEncoder().encode(decodeWide(bytes.subarray(0, whole), this.wide))
      : bytes;
    const marked = !this.started && text[0] === 0xef && text[1] === 0xbb && text[2] === 0xbf;
    this.started = true;
    this.inner.write(marked ? text.subarray(3) : text);
  }
}

/** Reads a whole text that is already in memory. */
export function readWhole<Result>(text: string | Uint8Array | ArrayBuffer, reader: Reader<Result>): Result {
  const decoding = new Decoding(reader);
  const size = 1 << 20;
  if (typeof text === "string") {
    const encoder = new TextEncoder();
    for (let start = 0, end: number; start < text.length; start = end) {
      // A piece never ends between the halves of a surrogate pair.
      end = start + size + +((text.codePointAt(start + size - 1) ?? 0) > 0xffff);
      decoding.write(encoder.encode(text.slice(start, end)));
    }
  } else if (text instanceof Uint8Array || text instanceof ArrayBuffer) {
    const bytes = text instanceof Uint8Array ? text : new Uint8Array(text);
    for (let start = 0; start < bytes.length; start += size)
      decoding.write(bytes.subarray(start, start + size));
  } else throw new CavityError("input", "expected a string or bytes to parse");
  return atOnce(decoding.end());
}
