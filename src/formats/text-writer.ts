const CHUNK_BYTES = 1 << 16;
const [MINUS, ZERO] = [45, 48];

/** Builds ASCII text in chunks of bytes. Millions of numbers are several times slower by way of strings. */
export class TextWriter {
  private bytes: Uint8Array<ArrayBuffer>;
  length = 0;

  /** `expected` is the likely length, which spares a short text a whole chunk. */
  constructor(expected = CHUNK_BYTES) {
    this.bytes = new Uint8Array(Math.min(expected, CHUNK_BYTES));
  }

  get full(): boolean {
    return this.length >= CHUNK_BYTES - 256;
  }

  text(ascii: string): void {
    this.reserve(ascii.length);
    for (let index = 0; index < ascii.length; index++) this.bytes[this.length++] = ascii.charCodeAt(index);
  }

  integer(value: number): void {
    this.reserve(11);
    this.length = putInteger(this.bytes, this.length, value, widthOf(value));
  }

  /** The text since the last call. */
  take(): Uint8Array<ArrayBuffer> {
    const chunk = this.bytes.slice(0, this.length);
    this.length = 0;
    return chunk;
  }

  private reserve(extra: number): void {
    if (this.length + extra <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.length + extra));
    larger.set(this.bytes);
    this.bytes = larger;
  }
}

/** Writes a 32-bit integer of `width` characters at `start`, and returns where it ends. */
export function putInteger(bytes: Uint8Array, start: number, value: number, width: number): number {
  // A literal's sign is unpredictable, so a minus is always written, and a positive number's first digit overwrites it.
  bytes[start] = MINUS;
  let at = start + width;
  let rest = Math.abs(value);
  do {
    const tens = (rest / 10) | 0;
    bytes[--at] = ZERO + rest - 10 * tens;
    rest = tens;
  } while (rest > 0);
  return start + width;
}

/** The characters of a 32-bit integer in decimal. */
export function widthOf(value: number): number {
  let width = 1 + (value >>> 31);
  for (let bound = 10, magnitude = Math.abs(value); bound <= magnitude; bound *= 10) width++;
  return width;
}
