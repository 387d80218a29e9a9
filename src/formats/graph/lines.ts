// Splits a file's bytes into lines, without decoding them: strings would cost more than all the rest of reading.
import { CavityError, quote } from "../../base/errors.js";
import type { Pausing } from "../../base/pace.js";
import type { Graph } from "../../problem/graph/graph.js";
import { foreignAdvice } from "../foreign.js";

const TAB = 9;
const LF = 10;
const CR = 13;
const END_OF_FILE = 26;
const SPACE = 32;
const HASH = 35;
const PERCENT = 37;
const LOWER_C = 99;
/** The longest line, which has room for a METIS vertex with some 30 million neighbours. */
const LONGEST_LINE_MIB = 256;
/** Of a longer line, only this many bytes are ever made into a string. */
const MOST_TEXT = 1 << 16;
/** The value of `Line.first` on a blank line. */
export const BLANK = -1;

export const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** The length of the blank that begins at `at`, or 0. Unicode's spaces and a stray byte-order mark are blanks too. */
export function blankAt(bytes: Uint8Array, at: number): number {
  const byte = bytes[at];
  if (byte <= SPACE) return +(byte === SPACE || (byte >= TAB && byte <= CR) || byte === END_OF_FILE);
  if (byte < 0xc2) return 0;
  if (byte === 0xc2) return bytes[at + 1] === 0xa0 ? 2 : 0;
  if (byte >> 4 !== 0xe || bytes[at + 1] >> 6 !== 2 || bytes[at + 2] >> 6 !== 2) return 0;
  const point = ((byte & 0xf) << 12) | ((bytes[at + 1] & 0x3f) << 6) | (bytes[at + 2] & 0x3f);
  return point >= 0x1680 && /\s/.test(String.fromCharCode(point)) ? 3 : 0;
}

/** One line without its ending. A reader must copy what it keeps, since the object and its bytes are used again. */
export class Line {
  bytes: Uint8Array = new Uint8Array(0);
  start = 0;
  end = 0;
  /** The line's number, from 1. */
  number = 0;
  /** The first byte that is not blank. */
  first = BLANK;

  set(bytes: Uint8Array, start: number, end: number, number: number): this {
    let at = start;
    for (let width: number; at < end && (width = blankAt(bytes, at)) > 0;) at += width;
    this.bytes = bytes;
    this.start = start;
    this.end = end;
    this.number = number;
    this.first = at < end ? bytes[at] : BLANK;
    return this;
  }

  copy(most = Infinity): Line {
    const bytes = new Uint8Array(this.bytes.subarray(this.start, Math.min(this.end, this.start + most)));
    return new Line().set(bytes, 0, bytes.length, this.number);
  }

  get text(): string {
    const bytes = this.bytes.subarray(this.start, Math.min(this.end, this.start + MOST_TEXT));
    return utf8.decode(bytes).replaceAll("\x1a", "").trim();
  }

  /** Whether the line begins with "#" or "%". */
  get isMarked(): boolean {
    return this.first === HASH || this.first === PERCENT;
  }

  /** Whether the line begins with "c" or "C". */
  get beginsWithC(): boolean {
    return (this.first | 0x20) === LOWER_C;
  }

  /** Whether the line is blank or a comment, in a format whose vertices are numbers. */
  get isComment(): boolean {
    return this.first === BLANK || this.isMarked || this.beginsWithC;
  }

  error(message: string): CavityError {
    return new CavityError("input", message, { line: this.number });
  }

  unexpected(expected: string): CavityError {
    const { text } = this;
    return this.error(foreignAdvice(text, "graph") ?? `expected ${expected}, not ${quote(text)}`);
  }
}

/** The reader of one format of graphs. */
export interface LineReader {
  read(line: Line): void;
  /** `lastLine` is the number of the file's last line. */
  end(lastLine: number): Pausing<Graph>;
}

/** The place of the first LF or CR from `at` on, or the text's length. */
function endOfLine(text: DataView, at: number): number {
  const length = text.byteLength;
  for (; at < length; at++) {
    // Four bytes at a time: the subtraction sets the top bit of the first byte that is below 14.
    for (; at + 4 < length; at += 4) {
      const word = text.getInt32(at, true);
      const low = (word - 0x0e0e0e0e) & ~word & 0x80808080;
      if (low === 0) continue;
      at += (31 - Math.clz32(low & -low)) >> 3;
      break;
    }
    const byte = text.getUint8(at);
    if (byte === LF || byte === CR) return at;
  }
  return length;
}

/** Calls `onLine` for each line, whether it ends in LF, CRLF or CR. */
export class LineSplitter {
  private readonly line = new Line();
  /** The start of a line that the next piece goes on with. */
  private held = new Uint8Array(256);
  private heldLength = 0;
  private afterCarriageReturn = false;

  constructor(
    private readonly onLine: (line: Line) => void,
    /** The number of lines so far. */
    public count = 0,
  ) {}

  write(bytes: Uint8Array): void {
    const { length } = bytes;
    if (length === 0) return;
    let start = +(this.afterCarriageReturn && bytes[0] === LF);
    const view = new DataView(bytes.buffer, bytes.byteOffset, length);
    for (let at = endOfLine(view, start); at < length; at = endOfLine(view, start)) {
      const byte = bytes[at];
      if (this.heldLength === 0) this.onLine(this.line.set(bytes, start, at, ++this.count));
      else {
        this.hold(bytes.subarray(start, at));
        this.end();
      }
      if (byte === CR && at + 1 < length && bytes[at + 1] === LF) at++;
      start = at + 1;
    }
    this.hold(bytes.subarray(start));
    this.afterCarriageReturn = bytes[length - 1] === CR;
  }

  /** Passes on a last line that has no ending. */
  end(): void {
    const length = this.heldLength;
    this.heldLength = 0;
    if (length > 0) this.onLine(this.line.set(this.held.subarray(0, length), 0, length, ++this.count));
  }

  private hold(bytes: Uint8Array): void {
    const length = this.heldLength + bytes.length;
    if (length > LONGEST_LINE_MIB * 2 ** 20)
      throw new CavityError("limit", `a line is past the limit of ${LONGEST_LINE_MIB} MiB`, {
        line: this.count + 1,
      });
    if (length > this.held.length) {
      const larger = new Uint8Array(2 * length);
      larger.set(this.held.subarray(0, this.heldLength));
      this.held = larger;
    }
    this.held.set(bytes, this.heldLength);
    this.heldLength = length;
  }
}
