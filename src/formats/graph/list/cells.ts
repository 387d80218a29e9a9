// The cells of a row in a list of edges. A cell may be in double quotes, within which a quote is doubled.
import { Fields } from "../fields.js";
import { blankAt, utf8 } from "../lines.js";
import type { Line } from "../lines.js";
import { isNumeric } from "./cell-values.js";

const SPACE = 32;
const QUOTE = 34;
const HASH = 35;
const OPENING = 40;
const CLOSING = 41;
const COMMA = 44;
const ZERO = 48;
const NINE = 57;
const BRACE = 123;
const DELETE = 127;
/** The longest tuple that is taken as one cell. */
const TUPLE_BYTES = 200;

const isDigit = (byte: number): boolean => byte >= ZERO && byte <= NINE;

export abstract class Cells extends Fields {
  /** Whether a quote is still open at the line's end, or has closed in the middle of a cell. */
  quoteFault: "open" | "stray" | undefined;
  /** The number of cells up to the last cell that is not empty. */
  filled = 0;
  private copy = new Uint8Array(0);

  abstract split(line: Line): this;

  isEmpty(index: number): boolean {
    return index >= this.count || this.startOf(index) === this.endOf(index);
  }

  /** Whether a cell holds more than NetworkX's "{}" for an edge without attributes. */
  hasData(index: number): boolean {
    const start = this.startOf(index);
    return !this.isEmpty(index) && !(this.bytes[start] === BRACE && this.endOf(index) === start + 2);
  }

  get texts(): string[] {
    return Array.from({ length: this.filled }, (_, index) => this.text(index));
  }

  protected override begin(line: Line): void {
    super.begin(line);
    this.quoteFault = undefined;
    this.filled = 0;
  }

  /** Adds a cell without the blanks at its end. */
  protected addTrimmed(start: number, end: number): void {
    const { bytes } = this;
    while (end > start && (bytes[end - 1] <= SPACE || bytes[end - 1] > DELETE)) {
      let last = end - 1;
      while (last > start && bytes[last] >> 6 === 2) last--;
      if (last + blankAt(bytes, last) !== end) break;
      end = last;
    }
    this.add(start, end);
    if (end > start) this.filled = this.count;
  }

  /** Adds the cell whose opening quote is at `at`, and returns the place after its closing quote. */
  protected addQuoted(at: number): number {
    const { bytes, end } = this.line;
    let start = at + 1;
    for (let width: number; start < end && (width = blankAt(bytes, start)) > 0;) start += width;
    let length = 0;
    for (at = start; at < end; at++, length++) {
      if (bytes[at] === QUOTE) {
        if (at + 1 === end || bytes[at + 1] !== QUOTE) break;
        if (this.bytes === bytes) this.editCopy();
        at++;
      }
      if (start + length < at) this.bytes[start + length] = bytes[at];
    }
    if (at === end) this.quoteFault = "open";
    this.addTrimmed(start, start + length);
    return at + 1;
  }

  /** Switches to a copy of the line, in which a cell's doubled quotes can be removed. */
  private editCopy(): void {
    const { bytes, start, end } = this.line;
    if (this.copy.length < end) this.copy = new Uint8Array(2 * end);
    for (let at = start; at < end; at++) this.copy[at] = bytes[at];
    this.bytes = this.copy;
  }

  /** Where to look for the end of a bare cell: past a tuple such as "(0, 1)", or past NetworkX's attributes. */
  protected skipBrackets(start: number): number {
    const { bytes, end } = this.line;
    if (bytes[start] === BRACE && this.count >= 2) return end;
    if (bytes[start] !== OPENING) return start;
    for (let at = start, depth = 0; at < Math.min(end, start + TUPLE_BYTES); at++)
      if ((depth += +(bytes[at] === OPENING) - +(bytes[at] === CLOSING)) === 0) return at;
    return start;
  }
}

/** Cells between any run of blanks and commas. After two cells, or after a second that is a number, "#" begins a comment. */
export class LooseCells extends Cells {
  /** From the column `decimalsFrom` on, a comma between digits is a decimal one, unless a comma has separated cells. */
  constructor(private readonly decimalsFrom = 2) {
    super();
  }

  split(line: Line): this {
    this.begin(line);
    const { bytes, end } = line;
    let { decimalsFrom } = this;
    for (let at = line.start; at < end;) {
      if (bytes[at] === COMMA) decimalsFrom = end;
      const gap = bytes[at] === COMMA ? 1 : blankAt(bytes, at);
      if (gap > 0) at += gap;
      else if (bytes[at] === HASH && this.count >= 2) break;
      else if (bytes[at] === QUOTE) {
        at = this.addQuoted(at);
        if (at < end && bytes[at] !== COMMA && !blankAt(bytes, at)) this.quoteFault = "stray";
      } else {
        const start = at;
        for (at = this.skipBrackets(at); at < end; at++) {
          const byte = bytes[at];
          if (byte > COMMA && byte <= DELETE) continue;
          if (byte === HASH && this.count > 0 && isNumeric(utf8.decode(bytes.subarray(start, at)))) {
            this.addTrimmed(start, at);
            return this;
          }
          if (byte === COMMA) {
            if (
              this.count < decimalsFrom ||
              at + 1 === end ||
              !isDigit(bytes[at - 1]) ||
              !isDigit(bytes[at + 1])
            )
              break;
          } else if ((byte <= SPACE || byte > DELETE) && blankAt(bytes, at) > 0) break;
        }
        this.addTrimmed(start, at);
      }
    }
    return this;
  }
}

/** Cells between single separators, as a spreadsheet saves them. A cell may be empty, or have blanks within it. */
export class SeparatedCells extends Cells {
  private readonly separator: number;

  constructor(separator: string) {
    super();
    this.separator = separator.charCodeAt(0);
  }

  split(line: Line): this {
    this.begin(line);
    const { separator } = this;
    const { bytes, end } = line;
    for (let at = line.start; at <= end; at++) {
      at = this.skipBlanks(at);
      if (at < end && bytes[at] === QUOTE) {
        at = this.skipBlanks(this.addQuoted(at));
        if (at < end && bytes[at] !== separator) this.quoteFault = "stray";
        continue;
      }
      const start = at;
      if (at < end) at = this.skipBrackets(at);
      while (at < end && bytes[at] !== separator) at++;
      this.addTrimmed(start, at);
    }
    return this;
  }

  private skipBlanks(at: number): number {
    const { bytes, end } = this.line;
    for (let width: number; at < end && bytes[at] !== this.separator && (width = blankAt(bytes, at)) > 0;)
      at += width;
    return at;
  }
}
