import { IntList } from "../base/int-list.js";
import { limitError, LIMITS } from "../base/limits.js";
import type { SideLines } from "./directive-lines.js";
import { PlainNumbers } from "./plain-numbers.js";
import type { Numbers } from "./plain-numbers.js";

const [TAB, LF, CR, END_OF_FILE, SPACE, PLUS, MINUS, ZERO] = [9, 10, 13, 26, 32, 43, 45, 48];
const NO_BREAK_SPACE = 0xa0;
const [LOWER_A, LOWER_C] = [97, 99];
/** Of a line that is not numbers, this much is enough to tell what it is. */
const MOST_TEXT = 200;
/** A smaller piece of text is read before WebAssembly has been set up. */
const PLAIN_FROM_BYTES = 16_384;

export const isBlank = (byte: number): boolean =>
  byte === SPACE || (byte >= TAB && byte <= CR) || byte === END_OF_FILE || byte === NO_BREAK_SPACE;

const LEAD_STARTS = /[-+.\dhH]/;

/** Takes the word that leads each run of literals, such as a clause's weight in WCNF. */
export interface Leads {
  read(word: string): void;
  /** Told when a line ends between a lead and its run's 0. */
  breakLine(): void;
}

/**
 * Splits DIMACS-like text into runs of literals that end in 0. At anything else, the scanner hands the rest of that
 * line to `onText`. It keeps no other text, so neither a file nor a line has a size limit.
 */
export class NumberScanner implements Numbers {
  readonly literals = new IntList();
  readonly offsets = new IntList();
  line = 1;
  literalsBeforeLine = 0;
  largest = 0;
  /** The number being read: its magnitude, or −1 before any digit, and its sign, or 0 before any. */
  private magnitude = -1;
  private sign = 0;
  private previous = LF;
  /** The line's bytes from the first that is no part of a number, while they are being collected. */
  private text: number[] | undefined;
  private inComment = false;
  comments: SideLines | undefined;
  /** Called at each "a" between numbers, which begins a cube. */
  onCube: (() => void) | undefined;
  leads: Leads | undefined;
  /** The most threads that read. Whoever sets more than one must call `close` in the end. */
  threads = 1;
  /** The leading word that is being read, and whether the present run has had its leading word. */
  private lead = "";
  private led = false;
  private plain: PlainNumbers | false | undefined;

  constructor(private readonly onText: (text: string) => void) {
    this.offsets.push(0);
  }

  /** Whether literals have been read since the last 0. */
  get open(): boolean {
    return this.literals.length > this.offsets.items[this.offsets.length - 1];
  }

  write(bytes: Uint8Array): void {
    if (bytes.length >= PLAIN_FROM_BYTES && !this.leads)
      this.plain ??= PlainNumbers.create(this.threads) ?? false;
    if (this.plain) this.plain.begin(bytes);
    for (let at = 0; at < bytes.length;) {
      if (this.inComment) {
        at = this.scanComment(bytes, at);
        continue;
      }
      if (this.text) {
        at = this.scanText(bytes, at, this.text);
        continue;
      }
      if (this.leads && !this.led) {
        at = this.scanLead(bytes, at, this.leads);
        continue;
      }
      if (this.plain && this.magnitude < 0 && this.sign === 0 && bytes[at] >= MINUS && bytes[at] <= ZERO + 9)
        at = this.plain.read(at, this);
      at = this.scanNumber(bytes, at);
    }
    this.previous = bytes.at(-1) ?? this.previous;
  }

  end(): void {
    this.write(Uint8Array.of(SPACE));
    if (this.inComment) this.comments?.endLine(this.line);
    if (this.text) this.endText(this.text);
  }

  close(): void {
    if (this.plain) this.plain.close();
  }

  private scanLead(bytes: Uint8Array, at: number, leads: Leads): number {
    const character = String.fromCharCode(bytes[at]);
    if (this.lead === "" && !LEAD_STARTS.test(character)) return this.scanNumber(bytes, at);
    if (isBlank(bytes[at]) || bytes[at] === 0xc2) {
      leads.read(this.lead);
      [this.lead, this.led] = ["", true];
      return at;
    }
    if (this.lead.length < MOST_TEXT) this.lead += character;
    return at + 1;
  }

  /** Takes one byte of whatever `PlainNumbers` leaves: other blanks, plus signs, and numbers cut in two. */
  private scanNumber(bytes: Uint8Array, at: number): number {
    const byte = bytes[at];
    if (byte >= ZERO && byte <= ZERO + 9) {
      this.magnitude = 10 * Math.max(0, this.magnitude) + byte - ZERO;
      if (this.magnitude > LIMITS.variables) throw limitError("variables", "a variable's number", this.line);
    } else if ((byte === MINUS || byte === PLUS) && this.magnitude < 0 && this.sign === 0) {
      this.sign = byte === MINUS ? -1 : 1;
    } else if (isBlank(byte) && (this.magnitude > 0 || this.sign === 0)) {
      if (this.magnitude > 0) this.literals.push(this.magnitude * (this.sign | 1));
      if (this.magnitude === 0) this.offsets.push(this.literals.length);
      if (this.magnitude === 0) this.led = false;
      if (this.led && (byte === CR || byte === LF)) this.leads?.breakLine();
      this.largest = Math.max(this.largest, this.magnitude);
      this.magnitude = -1;
      this.sign = 0;
      if (byte === CR || (byte === LF && (at > 0 ? bytes[at - 1] : this.previous) !== CR)) this.line++;
      if (byte === CR || byte === LF) this.literalsBeforeLine = this.literals.length;
    } else if (byte === 0xc2 && (at + 1 === bytes.length || bytes[at + 1] === NO_BREAK_SPACE)) {
      // The first byte of a no-break space in UTF-8, which text pasted from a web page often has.
    } else {
      const letter = this.magnitude < 0 && this.sign === 0 ? byte | 0x20 : 0;
      if (letter === LOWER_A && this.onCube) {
        this.onCube();
        return at + 1;
      }
      if (
        this.literals.length > this.literalsBeforeLine ||
        !(letter === LOWER_C || this.comments?.opens?.(letter))
      ) {
        this.beginText();
        return at;
      }
      const end = this.comments?.takeRun(bytes, at, this) ?? at;
      this.inComment = end === at;
      return end;
    }
    return at + 1;
  }

  private beginText(): void {
    const begun = `${["-", "", "+"][this.sign + 1]}${this.magnitude < 0 ? "" : this.magnitude}`;
    this.text = Array.from(begun, (character) => character.charCodeAt(0));
    this.magnitude = -1;
    this.sign = 0;
  }

  private scanComment(bytes: Uint8Array, start: number): number {
    let at = start;
    while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
    this.comments?.write(bytes, start, at);
    this.inComment = at === bytes.length;
    if (!this.inComment) this.comments?.endLine(this.line);
    return at;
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
    const line = new TextDecoder().decode(Uint8Array.from(text));
    // A comment may also follow numbers, as a word of its own.
    if (!/^c(\s|$)/i.test(line)) this.onText(line.trimEnd());
  }
}
