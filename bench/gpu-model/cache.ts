// A model of a GPU's last cache, which counts the lines that must come from memory.

export const CACHE_BYTES = 3 * 2 ** 20;
const LINE_BYTES = 64;
const WAYS = 16;
const SETS = CACHE_BYTES / LINE_BYTES / WAYS;

/** A set-associative cache that replaces the least recently used line. A write fetches its line, as a read does. */
export class Cache {
  misses = 0;
  /** Shape [SETS][WAYS]: line numbers, the most recently used first. */
  private readonly lines = new Int32Array(SETS * WAYS).fill(-1);
  private readonly bases = new Map<object, number>();
  private end = 0;

  /** The address at which a buffer is taken to lie. */
  addressOf(buffer: { readonly size: number }): number {
    const known = this.bases.get(buffer);
    if (known !== undefined) return known;
    this.bases.set(buffer, this.end);
    this.end += Math.ceil(buffer.size / LINE_BYTES) * LINE_BYTES;
    return this.addressOf(buffer);
  }

  touch(address: number): void {
    const { lines } = this;
    const line = Math.floor(address / LINE_BYTES);
    let moved = line;
    for (let way = (line % SETS) * WAYS, end = way + WAYS; way < end; way++) {
      const held = lines[way];
      lines[way] = moved;
      if (held === line) return;
      moved = held;
    }
    this.misses++;
  }

  stream(address: number, bytes: number): void {
    for (let at = address; at < address + bytes; at += LINE_BYTES) this.touch(at);
  }
}
