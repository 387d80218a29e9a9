// Reads the ordinary stretches of a DIMACS text in WebAssembly, several times faster than byte by byte. A long run of
// such text is cut after blanks into stretches, which the threads read at once. A stretch counts only if all before it
// were read to their ends, since it might otherwise begin within something else, such as a comment.
import type { IntList } from "../base/int-list.js";
import { Allocator } from "../base/threads.js";
import type { Threads } from "../base/threads.js";
import { NUMBERS_KERNELS } from "../generated/numbers-kernels.js";
import * as map from "../generated/numbers-map.js";

const SPACE = 32;
/** A stretch is one thread's item. */
const STRETCH_BYTES = 1 << 14;
const MOST_STRETCHES = 64;

/** What has been read of a text. */
export interface Numbers {
  readonly literals: IntList;
  /** Where each run ends in `literals`, after a leading 0. */
  readonly offsets: IntList;
  line: number;
  literalsBeforeLine: number;
  largest: number;
}

export class PlainNumbers {
  private readonly text: Uint8Array;
  /** The part of the piece that has been copied to `text`. */
  private piece: Uint8Array = new Uint8Array(0);
  private start = 0;
  private end = 0;
  /**
   * The bytes read since anything but numbers was met. No more than this many are read ahead, so little work is wasted
   * on a text with many comments.
   */
  private plainBytes = 0;

  private constructor(
    private readonly threads: Threads,
    windowBytes: number,
  ) {
    this.text = new Uint8Array(threads.words.buffer, threads.get(map.TEXT), windowBytes);
  }

  /** Returns undefined where WebAssembly is barred, as by a page's security policy or a limit on address space. */
  static create(threads: number): PlainNumbers | undefined {
    const windowBytes = STRETCH_BYTES * (threads > 1 ? MOST_STRETCHES : 4);
    const memory = new Allocator(threads);
    memory.allocate(map.TEXT, windowBytes + map.MARGIN);
    memory.allocate(map.STRETCHES, map.STRETCH_FIELD_BYTES * MOST_STRETCHES);
    memory.allocate(map.LITERALS, 2 * windowBytes);
    memory.allocate(map.RUN_ENDS, 2 * windowBytes);
    try {
      return new PlainNumbers(memory.startAtOnce("the reader", NUMBERS_KERNELS), windowBytes);
    } catch {
      return undefined;
    }
  }

  /** Turns to the next piece of the text. */
  begin(piece: Uint8Array): void {
    this.piece = piece;
    this.start = this.end = 0;
  }

  /** Adds the numbers from `at` in the piece to `into`, and returns the place of the first byte left unread. */
  read(at: number, into: Numbers): number {
    const { piece, threads } = this;
    if (at >= piece.length - map.MARGIN) return at;
    if (at >= this.end - map.MARGIN) {
      // Shared memory is copied fast only from a multiple of 8 bytes.
      this.start = Math.max(0, at - ((piece.byteOffset + at) % 8));
      this.end = Math.min(piece.length, this.start + this.text.length);
      this.text.set(piece.subarray(this.start, this.end));
    }
    const stretches = this.cut(at - this.start);
    if (stretches > 1) threads.startHelpers();
    threads.runAtOnce(0, stretches);
    let reached = at - this.start;
    for (let stretch = 0; stretch < stretches; stretch++) {
      const fields = this.fieldsOf(stretch);
      if (reached !== threads.get(fields + map.START)) break;
      this.collect(fields, into);
      reached = threads.get(fields + map.REACHED);
    }
    const isPlain = reached >= threads.get(this.fieldsOf(stretches - 1) + map.END);
    this.plainBytes = isPlain ? this.plainBytes + this.start + reached - at : 0;
    return this.start + reached;
  }

  /** Lets the helper threads go. */
  close(): void {
    void this.threads.close();
  }

  private fieldsOf(stretch: number): number {
    return this.threads.get(map.STRETCHES) + stretch * map.STRETCH_FIELD_BYTES;
  }

  /** Cuts the text from `start` into stretches, and returns their number. */
  private cut(start: number): number {
    const { text, threads } = this;
    const last = this.end - this.start - map.MARGIN;
    const most = Math.min(MOST_STRETCHES, 1 + this.plainBytes / STRETCH_BYTES);
    for (let stretches = 1; ; stretches++) {
      let end = start + STRETCH_BYTES;
      while (this.plainBytes > 0 && end < last && (text[end - 1] > SPACE || text[end] <= SPACE)) end++;
      end = Math.min(end, last);
      threads.set(this.fieldsOf(stretches - 1) + map.START, start);
      threads.set(this.fieldsOf(stretches - 1) + map.END, end);
      if (end === last || stretches + 1 > most) return stretches;
      start = end;
    }
  }

  private collect(fields: number, into: Numbers): void {
    const { threads } = this;
    const { words } = threads;
    const before = into.literals.length;
    const first = (threads.get(fields + map.START) + 1) >> 1;
    into.literals.append(
      words,
      threads.get(map.LITERALS) / 4 + first,
      threads.get(fields + map.LITERAL_COUNT),
    );
    into.offsets.appendShifted(
      words,
      threads.get(map.RUN_ENDS) / 4 + first,
      threads.get(fields + map.RUN_COUNT),
      before,
    );
    into.largest = Math.max(into.largest, threads.get(fields + map.LARGEST));
    into.line += threads.get(fields + map.LINE_COUNT);
    if (threads.get(fields + map.LINE_COUNT) > 0)
      into.literalsBeforeLine = before + threads.get(fields + map.LITERALS_BEFORE_LINE);
  }
}
