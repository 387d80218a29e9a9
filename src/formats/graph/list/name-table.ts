// Numbers names from 1 as they first appear. A `Map` would need a string for each mention, and holds only 2²⁴ keys.
// A look-up in a large table waits for memory twice, so names are looked up in batches, whose waits overlap.
import { reserveHeap } from "#platform";
import { CavityError } from "../../../base/errors.js";
import { IntList } from "../../../base/int-list.js";
import { inRanges } from "../../../base/pace.js";
import type { Pausing } from "../../../base/pace.js";
import { concatenate } from "../../encoding.js";
import { utf8 } from "../lines.js";

/** A name's record: its hash, its line, its number, its length in bytes, and then those bytes, four to a word. */
const HASH = 0;
const LINE = 1;
const NUMBER = 2;
const LENGTH = 3;
const TEXT = 4;
/** 2³² divided by the golden ratio, which spreads the hashes of similar names. */
const MULTIPLIER = 0x9e3779b1 | 0;
/** A batch has about this many words, so that it stays in the cache with what it looks up. */
const BATCH_WORDS = 2048;
const LONGEST_NAME = 10_000;
/** The heap that a string takes beside its characters, with its place in two arrays. */
const HEAP_PER_NAME = 48;
const NAMES_PER_BLOCK = 4096;
/** This byte replaces a zero byte within a name. A name with either byte is refused later. */
const CONTROL_CHARACTER = 1;

const sizeOf = (records: Int32Array, at: number): number => TEXT + ((records[at + LENGTH] + 3) >> 2);

export class NameTable {
  count = 0;
  /** The line on which each name first appears. Filled by `names`. */
  readonly lines = new IntList();
  /** The records of the distinct names, after one unused word, and those of the names that wait to be looked up. */
  private readonly known = new IntList();
  private readonly batch = new IntList();
  /** Shape [slots][2]: a hash and the place of its record in `known`, which is 0 in a free slot. */
  private slots = new Int32Array(512);
  /** A sum of the reads that only fetch memory, which keeps the compiler from dropping them. */
  private fetched = 0;

  /** `onNumber` gets the number of each name that is added, in order, by the next `flush` at the latest. */
  constructor(private readonly onNumber: (number: number, line: number) => void) {
    this.known.push(0);
  }

  add(bytes: Uint8Array, start: number, end: number, line: number): void {
    const { batch } = this;
    if (end - start > LONGEST_NAME)
      throw new CavityError("limit", `a vertex's name is past the limit of ${LONGEST_NAME} bytes`, { line });
    batch.reserve(TEXT + 1 + ((end - start) >> 2));
    const { items, length: record } = batch;
    let next = record + TEXT;
    let hash = end - start;
    for (let at = start; at < end; at += 4) {
      let word = 0;
      if (at + 4 <= end)
        word = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
      else for (let last = end - 1; last >= at; last--) word = (word << 8) | bytes[last];
      items[next++] = word;
      hash = Math.imul(hash ^ word, MULTIPLIER);
      hash ^= hash >>> 15;
    }
    hash = Math.imul(hash, MULTIPLIER);
    items[record + HASH] = hash ^ (hash >>> 15);
    items[record + LINE] = line;
    items[record + LENGTH] = end - start;
    batch.length = next;
    if (next >= BATCH_WORDS) this.flush();
  }

  flush(): void {
    const { slots } = this;
    const { items, length } = this.batch;
    const known = this.known.items;
    const mask = slots.length - 1;
    let { fetched } = this;
    for (let at = 0; at < length; at += sizeOf(items, at)) fetched ^= slots[(items[at + HASH] << 1) & mask];
    for (let at = 0; at < length; at += sizeOf(items, at)) {
      const record = slots[((items[at + HASH] << 1) & mask) + 1];
      fetched ^= known[record + NUMBER] ^ known[record + TEXT];
    }
    this.fetched = fetched & 1;
    this.batch.length = 0;
    for (let at = 0; at < length; at += sizeOf(items, at))
      this.onNumber(this.numberOf(items, at), items[at + LINE]);
  }

  /** The names in order. A name that is not UTF-8 is taken as Windows-1252, which spreadsheets save. */
  *names(): Pausing<string[]> {
    this.flush();
    reserveHeap(HEAP_PER_NAME * this.count + 2 * this.known.view().byteLength);
    const known = this.known.items;
    const bytes = new Uint8Array(known.buffer);
    const names: string[] = [];
    let block: Uint8Array = new Uint8Array(0);
    let at = 1;
    // Names are decoded many at a time, with a zero between them.
    const decodeNext = (first: number, last: number): void => {
      let length = 0;
      for (let index = first; index < last; index++, at += sizeOf(known, at)) {
        const start = 4 * (at + TEXT);
        const end = start + known[at + LENGTH];
        if (length + end - start >= block.length)
          block = concatenate(block, new Uint8Array(block.length + LONGEST_NAME + 1));
        for (let from = start; from < end; from++) block[length++] = bytes[from] || CONTROL_CHARACTER;
        block[length++] = 0;
        this.lines.push(known[at + LINE]);
      }
      for (const name of decodeNames(block.subarray(0, length - 1))) names.push(name);
    };
    yield* inRanges(this.count, decodeNext, NAMES_PER_BLOCK);
    return names;
  }

  private numberOf(batch: Int32Array, at: number): number {
    const { slots } = this;
    const known = this.known.items;
    const mask = slots.length - 1;
    const hash = batch[at + HASH];
    const size = sizeOf(batch, at);
    let slot = (hash << 1) & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      const record = slots[slot + 1];
      let word = LENGTH;
      while (word < size && known[record + word] === batch[at + word]) word++;
      if (word === size) return known[record + NUMBER];
    }
    slots[slot] = hash;
    slots[slot + 1] = this.known.length;
    batch[at + NUMBER] = ++this.count;
    this.known.append(batch, at, size);
    // At most half of the slots are ever taken.
    if (4 * this.count > slots.length) this.grow();
    return this.count;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}

let windows1252: typeof utf8 | undefined;

function decodeWindows1252(bytes: Uint8Array): string {
  // Some releases of Node decode as Latin-1 unless they are asked to stream.
  return (windows1252 ??= new TextDecoder("windows-1252")).decode(bytes, { stream: true });
}

/** For bytes that decode with a replacement character: whether they spell out that character themselves. */
function spellsReplacement(bytes: Uint8Array): boolean {
  return bytes.some((byte, at) => byte === 0xef && bytes[at + 1] === 0xbf && bytes[at + 2] === 0xbd);
}

/** The names in a block, which zeros separate. */
function decodeNames(block: Uint8Array): string[] {
  const text = utf8.decode(block);
  const names = text.split("\0");
  if (!text.includes("\uFFFD")) return names;
  let start = 0;
  return names.map((name) => {
    const end = (block.indexOf(0, start) + 1 || block.length + 1) - 1;
    const bytes = block.subarray(start, end);
    start = end + 1;
    return name.includes("\uFFFD") && !spellsReplacement(bytes) ? decodeWindows1252(bytes) : name;
  });
}
