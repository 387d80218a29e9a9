// UAI files are words between blanks, nearly all of them numbers. Line breaks mean nothing, and "#" starts a comment.
import { CavityError, quote } from "../../base/errors.js";
import { isBlank } from "../number-scanner.js";

const [LF, CR, HASH, POINT, ZERO] = [10, 13, 35, 46, 48];
/** The first byte of a no-break space in UTF-8. */
const BEFORE_NO_BREAK = 0xc2;
const MOST_WORD_BYTES = 1024;
/** The powers of ten that a double holds exactly. A longer word, or one with an exponent, is left to `Number`. */
const POWERS = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

export interface WordTaker {
  number(value: number): void;
  word(text: string): void;
}

export class Words {
  /** The line of the word that was last handed over. */
  line = 1;
  private nextLine = 1;
  private readonly held = new Uint8Array(MOST_WORD_BYTES);
  private length = 0;
  private previous = 0;
  private inComment = false;

  constructor(private readonly taker: WordTaker) {}

  write(bytes: Uint8Array): void {
    const { held } = this;
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      if ((byte > HASH && byte < 128) || !(isBlank(byte) || byte === HASH || byte === BEFORE_NO_BREAK)) {
        if (this.inComment) continue;
        if (this.length === held.length) this.endLongWord();
        held[this.length++] = byte;
        continue;
      }
      this.end();
      if (byte === HASH) this.inComment = true;
      if (byte !== LF && byte !== CR) continue;
      this.inComment = false;
      if (byte === CR || (at > 0 ? bytes[at - 1] : this.previous) !== CR) this.nextLine++;
    }
    this.previous = bytes.at(-1) ?? this.previous;
  }

  /** Hands over the word that is held, if there is one. */
  end(): void {
    const { held, length } = this;
    if (length === 0) return;
    this.line = this.nextLine;
    let digits = 0;
    let point = -1;
    let at = 0;
    for (; at < length; at++) {
      const digit = held[at] - ZERO;
      if (digit >= 0 && digit <= 9) digits = 10 * digits + digit;
      else if (held[at] === POINT && point < 0 && length > 1) point = at;
      else break;
    }
    this.length = 0;
    if (at < length || length > POWERS.length) this.takeText(this.textOf(length));
    else this.taker.number(point < 0 ? digits : digits / POWERS[length - 1 - point]);
  }

  fault(message: string): CavityError {
    return new CavityError("input", message, { line: this.line });
  }

  private textOf(length: number): string {
    const bytes = this.held.subarray(0, length);
    let text = "";
    for (const byte of bytes) text += String.fromCharCode(byte);
    return NUMBER.test(text) ? text : new TextDecoder().decode(bytes);
  }

  private endLongWord(): void {
    this.line = this.nextLine;
    this.taker.word(this.textOf(this.length));
    this.length = 0;
  }

  private takeText(text: string): void {
    if (!NUMBER.test(text)) return this.taker.word(text);
    const value = Number(text);
    if (!Number.isFinite(value) || (value === 0 && /^[^e]*[1-9]/i.test(text)))
      throw this.fault(`${quote(text)} is beyond double precision, which ends near 1e308 and 1e-323`);
    this.taker.number(value);
  }
}
