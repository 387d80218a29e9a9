import { IntList } from "../core/int-list.js";
import { limitError, LIMITS } from "../core/limits.js";

const [TAB, LF, CR, END_OF_FILE, SPACE, PLUS, MINUS, ZERO] = [9, 10, 13, 26, 32, 43, 45, 48];
/** Of a line that is not numbers, this much is enough to tell what it is. */
const MOST_TEXT = 200;

/**
 * Splits DIMACS-like text into runs of literals that end in 0. At anything else it hands the rest of that line
 * to `onText`. It keeps no more of the text than that, so neither a file nor a line has a size limit.
 */
export class NumberScanner {
  readonly literals = new IntList();
  /** Where each run ends in `literals`, after a leading 0. */
  readonly offsets = new IntList();
  line = 1;
  largest = 0;
  /** The number being read: its magnitude, or −1 before any digit, and its sign, or 0 before any. */
  private magnitude = -1;
  private sign = 0;
  private previous = LF;
  /** The line's bytes from the first that is no part of a number, while they are being collected. */
  private text: number[] | undefined;
  private textStartsLine = false;
  private literalsBeforeLine = 0;

  constructor(private readonly onText: (text: string, startsLine: boolean) => void) {
    this.offsets.push(0);
  }

  /** Whether literals have been read since the last 0. */
  get open(): boolean {
    return this.literals.length > this.offsets.items[this.offsets.length - 1];
  }

  write(bytes: Uint8Array): void {
    this.literals.reserve(1 + (bytes.length >> 1));
    this.offsets.reserve(1 + (bytes.length >> 1));
    for (let at = 0; at < bytes.length;)
      at = this.text ? this.scanText(bytes, at, this.text) : this.scanNumbers(bytes, at);
    this.previous = bytes.at(-1) ?? this.previous;
  }

  end(): void {
    this.write(Uint8Array.of(SPACE));
    if (this.text) this.endText(this.text);
  }

  /** The reader's hot loop: its state is in locals, and it stops at the first byte that needs thought. */
  private scanNumbers(bytes: Uint8Array, start: number): number {
    const literals = this.literals.items;
    const offsets = this.offsets.items;
    const limit = LIMITS.variables;
    let { magnitude, sign, largest, line, literalsBeforeLine } = this;
    let count = this.literals.length;
    let runs = this.offsets.length;
    let at = start;
    for (; at < bytes.length; at++) {
      const byte = bytes[at];
      const digit = byte - ZERO;
      if (digit >>> 0 <= 9) {
        magnitude = magnitude < 0 ? digit : (magnitude * 10 + digit) | 0;
        if (magnitude > limit) throw limitError("variables", "a variable's number", line);
      } else if (byte === SPACE || (byte >= TAB && byte <= CR) || byte === END_OF_FILE) {
        if (magnitude > 0) {
          literals[count++] = Math.imul(magnitude, sign | 1);
          if (magnitude > largest) largest = magnitude;
        } else if (sign !== 0) break;
        else if (magnitude === 0) offsets[runs++] = count;
        magnitude = -1;
        sign = 0;
        if (byte === LF || byte === CR) {
          if (byte === CR || (at > 0 ? bytes[at - 1] : this.previous) !== CR) line++;
          literalsBeforeLine = count;
        }
      } else if ((byte === MINUS || byte === PLUS) && magnitude < 0 && sign === 0) sign = 44 - byte;
      else break;
    }
    Object.assign(this, { magnitude, sign, largest, line, literalsBeforeLine });
    this.literals.length = count;
    this.offsets.length = runs;
    if (at < bytes.length) this.beginText();
    return at;
  }

  private beginText(): void {
    const begun = `${["-", "", "+"][this.sign + 1]}${this.magnitude < 0 ? "" : this.magnitude}`;
    this.text = Array.from(begun, (character) => character.charCodeAt(0));
    this.textStartsLine = this.literals.length === this.literalsBeforeLine;
    this.magnitude = -1;
    this.sign = 0;
  }

  private scanText(bytes: Uint8Array, start: number, text: number[]): number {
    let at = start;
    for (; at < bytes.length && bytes[at] !== LF && bytes[at] !== CR; at++) {
      if (text.length < MOST_TEXT) text.push(bytes[at]);
    }
    if (at < bytes.length) this.endText(text);
    return at;
  }

  private endText(text: number[]): void {
    this.text = undefined;
    // A comment line needs no decoding, and files can have millions.
    if (this.textStartsLine && (text[0] | 0x20) === "c".charCodeAt(0)) return;
    const line = new TextDecoder().decode(Uint8Array.from(text));
    if (!/^c(\s|$)/i.test(line)) this.onText(line.trimEnd(), this.textStartsLine);
  }
}
