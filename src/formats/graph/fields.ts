import { quote } from "../../base/errors.js";
import { IntList } from "../../base/int-list.js";
import { blankAt, Line, utf8 } from "./lines.js";

const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const NINE = 57;
const LOWER_E = 101;
const DELETE = 127;
/** What `Fields.integer` gives for anything but digits. */
export const NO_INTEGER = -1;

/** The parts of one line, as places in its bytes. */
export class Fields {
  line = new Line();
  /** The bytes that the places refer to. */
  bytes = this.line.bytes;
  /** Shape [count][2]: the start and the end of each field. */
  protected readonly places = new IntList();

  get count(): number {
    return this.places.length >> 1;
  }

  startOf(index: number): number {
    return this.places.items[2 * index];
  }

  endOf(index: number): number {
    return this.places.items[2 * index + 1];
  }

  /** A field as text, which is empty if the line lacks the field. */
  text(index: number): string {
    return index < this.count ? utf8.decode(this.bytes.subarray(this.startOf(index), this.endOf(index))) : "";
  }

  /** The value of a field of digits, which may follow a plus sign. */
  integer(index: number): number {
    if (index >= this.count) return NO_INTEGER;
    const { bytes } = this;
    const end = this.endOf(index);
    let at = this.startOf(index);
    if (bytes[at] === PLUS) at++;
    let value = at < end ? 0 : NO_INTEGER;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) return NO_INTEGER;
      value = 10 * value + digit;
    }
    return value;
  }

  /** Whether a field looks like a decimal number. Weights are never used, so their exact form is not checked. */
  isNumber(index: number): boolean {
    if (index >= this.count) return false;
    let digits = 0;
    for (let at = this.startOf(index), end = this.endOf(index); at < end; at++) {
      const byte = this.bytes[at];
      if (byte >= ZERO && byte <= NINE) digits++;
      else if (byte !== PLUS && byte !== MINUS && byte !== POINT && !(digits && (byte | 0x20) === LOWER_E))
        return false;
    }
    return digits > 0;
  }

  /** Whether a field is this one letter, in either case. */
  isLetter(index: number, lowerCase: string): boolean {
    const start = this.startOf(index);
    const isSingle = index < this.count && this.endOf(index) === start + 1;
    return isSingle && (this.bytes[start] | 0x20) === lowerCase.charCodeAt(0);
  }

  protected begin(line: Line): void {
    this.line = line;
    this.bytes = line.bytes;
    this.places.length = 0;
  }

  protected add(start: number, end: number): void {
    this.places.push(start);
    this.places.push(end);
  }
}

/** A line's words, which blanks separate. */
export class Words extends Fields {
  split(line: Line): this {
    this.begin(line);
    const { bytes, end } = line;
    for (let at = line.start; at < end;) {
      const start = at;
      let blank = 0;
      for (; at < end; at++) {
        const byte = bytes[at];
        if ((byte <= SPACE || byte > DELETE) && (blank = blankAt(bytes, at)) > 0) break;
      }
      if (at > start) this.add(start, at);
      at += blank;
    }
    return this;
  }

  /** A word as a vertex of `format`, which numbers its vertices from 1. */
  vertex(index: number, format: string): number {
    const vertex = this.integer(index);
    if (vertex > 0) return vertex;
    if (vertex === 0) throw this.line.error(`there is no vertex 0: ${format} numbers vertices from 1`);
    throw this.line.error(`expected the number of a ${format} vertex, not ${quote(this.text(index))}`);
  }
}
