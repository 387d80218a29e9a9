// Multiplies tables that are over different variables. Their product is never stored whole: it is made in blocks that
// fit the cache. A block runs over the values of the variables that change fastest, and each table has a list of where
// its entries lie within a block.
import { RANGE_SIZE } from "../../../base/pace.js";
import type { Pausing } from "../../../base/pace.js";
import type { Arithmetic } from "./arithmetic.js";

/** The entries of a block, unless one variable has more values. */
const BLOCK_ENTRIES = 1024;

/** A variable is named by its bucket. A scope lists the latest bucket first, and its last variable changes fastest. */
export interface Table {
  readonly scope: readonly number[];
  readonly entries: Float64Array;
  /** The table's first entry in `entries`. */
  readonly start: number;
}

/** Where one table's entries lie, as the blocks of a larger scope go by. */
class Cursor {
  /** Shape [block]: the entry of the table, counted from `base`. */
  readonly map: Int32Array;
  /** The step in the table for each variable of the larger scope, or 0 if the table does not have it. */
  private readonly strides: number[];
  base: number;

  constructor(
    readonly table: Table,
    scope: readonly number[],
    sizes: Int32Array,
    firstInBlock: number,
    map: Int32Array,
  ) {
    this.map = map;
    this.base = table.start;
    this.strides = scope.map(() => 0);
    map[0] = 0;
    for (let at = scope.length - 1, own = table.scope.length - 1, stride = 1, filled = 1; at >= 0; at--) {
      const size = sizes[scope[at]];
      if (own >= 0 && table.scope[own] === scope[at]) {
        this.strides[at] = stride;
        stride *= size;
        own--;
      }
      if (at < firstInBlock) continue;
      for (let entry = filled; entry < filled * size; entry++)
        map[entry] = map[entry - filled] + this.strides[at];
      filled *= size;
    }
  }

  move(position: number, steps: number): void {
    this.base += steps * this.strides[position];
  }
}

export class Products {
  private block = new Float64Array(BLOCK_ENTRIES);
  private maps = new Int32Array(8 * BLOCK_ENTRIES);
  private sincePause = 0;

  /** `sizes` has each bucket's number of values. */
  constructor(
    private readonly sizes: Int32Array,
    private readonly arithmetic: Arithmetic,
  ) {}

  entriesOf(scope: readonly number[]): number {
    return scope.reduce((entries, bucket) => entries * this.sizes[bucket], 1);
  }

  /**
   * Gives `visit` the product of the inputs over `scope`, in blocks of whole runs of the last variable. `done` is the
   * entries before the block. Whatever `visit` leaves in the block is added into the outputs.
   */
  *multiply(
    scope: readonly number[],
    inputs: readonly Table[],
    visit: (block: Float64Array, length: number, done: number) => void,
    outputs: readonly Table[] = [],
  ): Pausing {
    const { sizes } = this;
    const tables = [...inputs, ...outputs];
    // Many tables get short blocks, so that their lists stay small.
    const longest = Math.min(BLOCK_ENTRIES, BLOCK_ENTRIES ** 2 / tables.length);
    let first = scope.length - 1;
    let length = sizes[scope[first]];
    while (first > 0 && length * sizes[scope[first - 1]] <= longest) length *= sizes[scope[--first]];
    if (this.block.length < length) this.block = new Float64Array(length);
    if (this.maps.length < tables.length * length) this.maps = new Int32Array(tables.length * length);
    const cursors = tables.map(
      (table, index) =>
        new Cursor(table, scope, sizes, first, this.maps.subarray(index * length, (index + 1) * length)),
    );
    const values = scope.map(() => 0);
    for (let done = 0, position = 0; position >= 0; done += length) {
      this.gather(cursors[0]);
      for (let input = 1; input < inputs.length; input++) this.multiplyIn(cursors[input]);
      visit(this.block, length, done);
      for (let output = inputs.length; output < tables.length; output++) this.addTo(cursors[output]);
      for (position = first - 1; position >= 0; position--) {
        const wraps = ++values[position] === sizes[scope[position]];
        for (const cursor of cursors) cursor.move(position, wraps ? 1 - values[position] : 1);
        if (!wraps) break;
        values[position] = 0;
      }
      if ((this.sincePause += (length + 64) * tables.length) < 16 * RANGE_SIZE) continue;
      this.sincePause = 0;
      yield;
    }
  }

  private gather({ table: { entries }, map, base }: Cursor): void {
    const { block } = this;
    for (let at = 0; at < map.length; at++) block[at] = entries[base + map[at]];
  }

  private multiplyIn({ table: { entries }, map, base }: Cursor): void {
    const { block } = this;
    if (this.arithmetic.inLogs) for (let at = 0; at < map.length; at++) block[at] += entries[base + map[at]];
    else for (let at = 0; at < map.length; at++) block[at] *= entries[base + map[at]];
  }

  private addTo({ table: { entries }, map, base }: Cursor): void {
    const { block } = this;
    for (let at = 0; at < map.length; at++) entries[base + map[at]] += block[at];
  }

  /**
   * The same product in fewer tables. Small tables are multiplied in advance, as long as the result is small beside
   * `scope`.
   */
  *merged(scope: readonly number[], tables: readonly Table[]): Pausing<readonly Table[]> {
    const most = Math.min(4 * BLOCK_ENTRIES, this.entriesOf(scope) / 16);
    if (most < BLOCK_ENTRIES / 16) return tables;
    const result: Table[] = [];
    let open: Table | undefined;
    for (const table of tables) {
      const union = [...new Set([...(open?.scope ?? []), ...table.scope])].sort((a, b) => b - a);
      if (this.entriesOf(table.scope) > most) result.push(table);
      else if (open && this.entriesOf(union) <= most) {
        const entries = new Float64Array(this.entriesOf(union));
        yield* this.multiply(union, [open, table], (block, length, done) =>
          entries.set(block.subarray(0, length), done),
        );
        open = { scope: union, entries, start: 0 };
      } else {
        if (open) result.push(open);
        open = table;
      }
    }
    return open ? [...result, open] : result;
  }
}
