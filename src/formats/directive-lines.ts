import { IntList } from "../base/int-list.js";
import { checkLimit } from "../base/limits.js";
import type { Formula } from "../problem/cnf/formula.js";

const [TAB, LF, SPACE] = [9, 10, 32];
const [I, P, T] = Array.from("ipt", (letter) => letter.charCodeAt(0));
/** A comment's second word begins within so many bytes, if it is a directive. */
const TELLING_BYTES = 64;

/** Keeps the comments that may be directives, unread. Only some commands ask what they say, and `solve` does not. */
export class DirectiveLines {
  private text = new Uint8Array(0);
  private length = 0;
  private lineStart = 0;
  private readonly lines = new IntList();

  /** Takes a piece of a comment line, the first of which begins with its "c". */
  write(bytes: Uint8Array, start: number, end: number): void {
    const held = this.length - this.lineStart;
    if (held < TELLING_BYTES)
      this.append(bytes, start, (start = Math.min(end, start + TELLING_BYTES - held)));
    if (start < end && this.isWanted()) this.append(bytes, start, end);
  }

  endLine(line: number): void {
    if (this.isWanted()) {
      this.text[this.length++] = LF;
      this.lineStart = this.length;
      this.lines.push(line);
    } else this.length = this.lineStart;
  }

  end(): Formula["directives"] {
    return this.length > 0
      ? { text: this.text.subarray(0, this.length), lines: this.lines.view() }
      : undefined;
  }

  /** Whether the second word is "p" or "t", or begins with "ind". */
  private isWanted(): boolean {
    const { text, length, lineStart } = this;
    let at = lineStart + 1;
    while (at < length && (text[at] === SPACE || text[at] === TAB)) at++;
    if (at === lineStart + 1 || at + 2 >= length) return false;
    const letter = text[at] | 0x20;
    if (letter === I) return String.fromCharCode(text[at + 1] | 0x20, text[at + 2] | 0x20) === "nd";
    return (letter === P || letter === T) && text[at + 1] <= SPACE;
  }

  private append(bytes: Uint8Array, start: number, end: number): void {
    const needed = this.length + end - start + 1;
    if (needed > this.text.length) {
      checkLimit("bytes of directives", needed);
      const larger = new Uint8Array(2 * needed);
      larger.set(this.text.subarray(0, this.length));
      this.text = larger;
    }
    const { text } = this;
    let { length } = this;
    for (let at = start; at < end; at++) text[length++] = bytes[at];
    this.length = length;
  }
}
