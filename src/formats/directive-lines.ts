import { checkLimit } from "../base/limits.js";

const [TAB, LF, SPACE] = [9, 10, 32];
/** "c p ", as a little-endian word. */
const RUN_LINE = 0x20702063;
const [C, I, P, T] = Array.from("cipt", (letter) => letter.charCodeAt(0));
/** A comment's second word begins within so many bytes, if it is a directive. */
const TELLING_BYTES = 64;
/**
 * The buffer for the lines doubles until it needs more than `small` bytes, and then jumps to at least `large`. Room
 * that is never written takes no memory, but each outgrown copy does until it is collected.
 */
const ROOM = { small: 2 ** 16, large: 2 ** 26 };

const DECODER = new TextDecoder();

/** The start of a `w`, `vp` or `c weights` line. */
export const OLDER_LINE = /^(w|vp|c\s+weights)\s+[-+]?\.?\d/i;
/**
 * The start of a comment that is Arjun's multiplier, or that has numbers after a word that counters use. A second "c",
 * the "o" of a counter's log or a tag such as "[arjun]" may come first.
 */
export const NEAR_DIRECTIVE =
  /^c\s*(?:(?:[co]|\[[\w-]+\])\s+)*(must\s+mul?tiply|(p[\s:]*)?(w|weights?|(opt)?show|vp|ind|independent|proj(ect|ected|ection)?|max|multipl(y|ier))[\s:=]+[-+]?\.?\d)/i;
/** The first letters that can follow the "c" of a NEAR_DIRECTIVE. Testing them first keeps other comments cheap. */
const NEAR_START = /^(in|ma|mu|op|p|sh|vp|w|[co]\s|\[)/i;

/** The start of the line from `start` to `end`, which is enough to tell its kind. */
function headOf(text: Uint8Array, start: number, end: number): string {
  return DECODER.decode(text.subarray(start, Math.min(end, start + TELLING_BYTES)));
}

/** Takes the lines that a `NumberScanner` does not read itself, piece by piece and at any length. */
export interface SideLines {
  /** Whether a line that begins with this lower-case letter is taken, as a comment is. */
  opens?(letter: number): boolean;
  /** Takes a piece of such a line. The first piece begins with the line's first letter. */
  write(bytes: Uint8Array, start: number, end: number): void;
  endLine(line: number): void;
  /** May take whole lines from `start` at once. Returns where they end, and moves `position.line` there. */
  takeRun(bytes: Uint8Array, start: number, position: { line: number }): number;
}

/**
 * Keeps the lines that may be directives, unread, as `Formula.directives`. Only the tasks that need a projection or
 * weights read them, and a plain `solve` does not.
 */
export class DirectiveLines implements SideLines {
  /** Whether any line has the form of `OLDER_LINE`. */
  hasOlder = false;
  private text = new Uint8Array(0);
  private length = 0;
  /** Where the comment at hand begins, and the lines before that. */
  private lineStart = 0;
  private lines = 0;

  /** The start of the line at hand. */
  get head(): string {
    return headOf(this.text, this.lineStart, this.length);
  }

  write(bytes: Uint8Array, start: number, end: number): void {
    const told = Math.max(start, Math.min(end, start + TELLING_BYTES - (this.length - this.lineStart)));
    this.appendSpaced(bytes, start, told);
    if (told < end && this.isWanted()) this.appendSpaced(bytes, told, end);
  }

  endLine(line: number): void {
    if (this.isWanted()) {
      // Lines that begin "c p" may come by the million, and never have the form of `OLDER_LINE`.
      const present = this.text[this.lineStart] === C && this.text[this.lineStart + 2] === P;
      this.hasOlder ||= !present && OLDER_LINE.test(this.head);
      this.append(Uint8Array.of(LF));
      this.keep(line, 1);
    } else this.length = this.lineStart;
  }

  /**
   * Takes the whole lines from `start` that begin with "c p " and end in LF, all at once, since a file may have millions.
   * Returns where they end, and moves `position.line` there.
   */
  takeRun(bytes: Uint8Array, start: number, position: { line: number }): number {
    if (bytes[start + 2] !== P) return start;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const last = bytes.length - 4;
    let end = start;
    let count = 0;
    for (; end < last && view.getInt32(end, true) === RUN_LINE; count++) {
      // Four bytes at a time, up to the first that is below a space or not ASCII.
      let controls = 0;
      let at = end;
      while (controls === 0 && (at += 4) <= last) {
        const word = view.getInt32(at, true);
        controls = ((word - 0x20202020) | word) & 0x80808080;
      }
      at += (31 - Math.clz32(controls & -controls)) >> 3;
      if (controls === 0 || bytes[at] !== LF) break;
      end = at + 1;
    }
    if (count === 0) return start;
    this.append(bytes.subarray(start, end));
    this.keep(position.line, count);
    position.line += count;
    return end;
  }

  end(): Uint8Array | undefined {
    return this.length > 0 ? this.text.subarray(0, this.length) : undefined;
  }

  /** Whether the start of any line that has been kept matches. */
  has(pattern: RegExp): boolean {
    const kept = this.text.subarray(0, this.lineStart);
    for (let start = 0, end; (end = kept.indexOf(LF, start)) >= 0; start = end + 1)
      if (end > start && pattern.test(headOf(kept, start, end))) return true;
    return false;
  }

  /** Moves the `count` lines at hand down, so that the first has the number `line`. */
  private keep(line: number, count: number): void {
    const skipped = line - 1 - this.lines;
    if (skipped > 0) {
      this.reserve(skipped);
      this.text.copyWithin(this.lineStart + skipped, this.lineStart, this.length);
      this.text.fill(LF, this.lineStart, this.lineStart + skipped);
    }
    this.lineStart = this.length += skipped;
    this.lines += skipped + count;
  }

  /** Whether the present comment is kept: its second word is "p" or "t" or begins with "ind", or it is a NEAR_DIRECTIVE. */
  private isWanted(): boolean {
    const { text, length, lineStart } = this;
    if ((text[lineStart] | 0x20) !== C) return true;
    let at = lineStart + 1;
    while (at < length && (text[at] === SPACE || text[at] === TAB)) at++;
    if (at + 2 >= length) return false;
    const letter = text[at] | 0x20;
    const known =
      letter === I
        ? String.fromCharCode(text[at + 1] | 0x20, text[at + 2] | 0x20) === "nd"
        : (letter === P || letter === T) && text[at + 1] <= SPACE;
    return (
      (known && at > lineStart + 1) ||
      (NEAR_START.test(String.fromCharCode(text[at], text[at + 1])) && NEAR_DIRECTIVE.test(this.head))
    );
  }

  /**
   * Appends bytes, and turns both bytes of a no-break space into plain spaces. No directive has either byte in any
   * other character.
   */
  private appendSpaced(bytes: Uint8Array, start: number, end: number): void {
    this.reserve(end - start);
    for (let at = start; at < end; at++)
      this.text[this.length++] = bytes[at] === 0xc2 || bytes[at] === 0xa0 ? SPACE : bytes[at];
  }

  private append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.text.set(bytes, this.length);
    this.length += bytes.length;
  }

  private reserve(extra: number): void {
    const needed = this.length + extra;
    if (needed <= this.text.length) return;
    checkLimit("bytes of directives", needed);
    const larger = new Uint8Array(needed > ROOM.small ? Math.max(2 * needed, ROOM.large) : 2 * needed);
    larger.set(this.text.subarray(0, this.length));
    this.text = larger;
  }
}

/** The directives without the empty lines between them, and without each line whose start matches `dropped`. */
export function closedUp(directives: Uint8Array, dropped?: RegExp): Uint8Array<ArrayBuffer> {
  const text = new Uint8Array(directives.length);
  let length = 0;
  for (let at = 0; at < directives.length; at++) {
    if (directives[at] === LF) continue;
    const start = length;
    while (at < directives.length && directives[at] !== LF) text[length++] = directives[at++];
    if (dropped?.test(headOf(text, start, length))) length = start;
    else text[length++] = LF;
  }
  return text.subarray(0, length);
}
