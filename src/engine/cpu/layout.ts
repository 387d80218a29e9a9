import type { Pace } from "../../base/pace.js";
import { TRUE } from "../../problem/cnf/assignment.js";
import { sliceGroup } from "../clause-groups.js";
import type { ClauseGroup } from "../clause-groups.js";
import { RANK_BINS } from "../engine.js";
import * as map from "./memory-map.js";
import { shardAt, Threads } from "./threads.js";

/** A shard's part of a clause group, and the address of its record. */
export interface PlacedGroup extends ClauseGroup {
  readonly shard: number;
  readonly record: number;
}

function roundUp(count: number, multiple: number): number {
  return Math.ceil(count / multiple) * multiple;
}

/** Where a shard's share of `count` items begins and ends. It begins at a multiple of 4. */
function shareOf(count: number, shard: number, shards: number): [number, number] {
  const startOf = (index: number): number => Math.min(count, roundUp((count * index) / shards, 4));
  return [startOf(shard), startOf(shard + 1)];
}

/** The kernels' memory for one formula, as memory-map.ts describes it. */
export class Layout {
  private constructor(
    readonly threads: Threads,
    readonly groups: readonly PlacedGroup[],
  ) {}

  static async create(
    variables: number,
    groups: ClauseGroup[],
    shards: number,
    degrees: boolean,
  ): Promise<Layout> {
    // Addresses are settled first, and written once the memory that they add up to exists.
    const fields: [address: number, value: number][] = [];
    let bytes = shardAt(shards);
    const allocate = (field: number, size: number): number => {
      const address = bytes;
      fields.push([field, address]);
      bytes += roundUp(size, 128);
      return address;
    };
    const padded = roundUp(variables + map.PADDING, 4);
    fields.push([map.SHARD_COUNT, shards]);
    allocate(map.PRODUCTS, 8 * padded);
    fields.push([map.STRENGTHS, allocate(map.BIASES, 4 * padded)]);
    allocate(map.CERTITUDES, 4 * padded);
    allocate(map.DEGREES, degrees ? 8 * padded : 0);
    allocate(map.VALUES, 4 * padded);

    const placed: PlacedGroup[] = [];
    for (let shard = 0; shard < shards; shard++) {
      const at = shardAt(shard);
      const parts = groups
        .map((group) => sliceGroup(group, ...shareOf(group.firstEdges.length, shard, shards)))
        .filter((part) => part.firstEdges.length > 0);
      fields.push([at + map.GROUP_COUNT, parts.length]);
      allocate(at + map.TABLE, 16 * padded);
      allocate(at + map.HISTOGRAM, 8 * RANK_BINS);
      allocate(at + map.SCRATCH, 32 * Math.max(map.TILE_ROWS, parts.at(-1)?.length ?? 0));
      const records = allocate(at + map.GROUPS, map.GROUP_BYTES * parts.length);
      parts.forEach((part, index) => {
        const record = records + index * map.GROUP_BYTES;
        const size = 4 * part.length * roundUp(part.firstEdges.length, 4);
        fields.push([record + map.LENGTH, part.length]);
        allocate(record + map.SLOTS, size);
        allocate(record + map.MESSAGES, size);
        placed.push({ ...part, shard, record });
      });
    }
    const threads = await Threads.start(bytes, shards);
    for (const [address, value] of fields) threads.set(address, value);
    const layout = new Layout(threads, placed);
    layout.setVariables(variables);
    return layout;
  }

  /** Makes the first `count` variables the live ones, and pads them. */
  setVariables(count: number): void {
    const { threads } = this;
    const padded = roundUp(count + map.PADDING, 4);
    threads.set(map.VARIABLES, padded);
    threads.set(map.TRUE_LITERAL, 2 * count);
    this.wordsAt(map.VALUES, padded).fill(TRUE, count);
    for (let shard = 0; shard < threads.shards; shard++) {
      const [first, end] = shareOf(padded, shard, threads.shards);
      threads.set(shardAt(shard) + map.FIRST_VARIABLE, first);
      threads.set(shardAt(shard) + map.END_VARIABLE, end);
    }
  }

  /** `count` floats of the array whose address is in a header field. */
  floatsAt(field: number, count: number): Float32Array {
    const start = this.threads.get(field) / 4;
    return this.threads.floats.subarray(start, start + count);
  }

  wordsAt(field: number, count: number): Uint32Array {
    return new Uint32Array(this.threads.words.buffer, this.threads.get(field), count);
  }

  /** Puts every clause back, from the factor graph's `literals`, and draws its messages. */
  async load(literals: Int32Array, seed: number, pace: Pace): Promise<void> {
    const { threads } = this;
    for (const group of this.groups) {
      const { record, length, firstEdges } = group;
      threads.set(record + map.CLAUSE_COUNT, firstEdges.length);
      const last = threads.get(record + map.MESSAGES) / 4 + (length - 1) * roundUp(firstEdges.length, 4);
      threads.words.set(firstEdges, last);
      await pace.inRanges(firstEdges.length, (start, end) => this.writeSlots(literals, group, start, end));
    }
    threads.set(map.SEED, seed);
    await threads.run(map.TASK_DRAW);
  }

  private writeSlots(literals: Int32Array, group: PlacedGroup, start: number, end: number): void {
    const { shard, record, length, firstEdges } = group;
    const table = this.threads.get(shardAt(shard) + map.TABLE) | 0;
    const slots = this.threads.words.subarray(this.threads.get(record + map.SLOTS) / 4);
    for (let clause = start; clause < end; clause++) {
      const edge = firstEdges[clause];
      const place = (clause & ~3) * length + (clause & 3);
      for (let index = 0; index < length; index++)
        slots[place + 4 * index] = table + (literals[edge + index] << 3);
    }
  }

  get activeEdges(): number {
    return this.groups.reduce(
      (sum, { record, length }) => sum + length * this.threads.get(record + map.CLAUSE_COUNT),
      0,
    );
  }

  /**
   * Visits each edge that has not been dropped, with the index of its message in `threads.floats`. `literal`
   * and `edge` are as in the factor graph, provided that nothing has been locked.
   */
  forEachEdge(visit: (message: number, literal: number, edge: number) => void): void {
    const { threads } = this;
    for (const { shard, record, length, firstEdges } of this.groups) {
      const table = threads.get(shardAt(shard) + map.TABLE);
      const slots = threads.get(record + map.SLOTS) / 4;
      const messages = threads.get(record + map.MESSAGES) / 4;
      for (let clause = 0, count = threads.get(record + map.CLAUSE_COUNT); clause < count; clause++) {
        for (let index = 0; index < length; index++) {
          const place = ((clause >> 2) * length + index) * 4 + (clause & 3);
          visit(messages + place, (threads.words[slots + place] - table) >>> 3, firstEdges[clause] + index);
        }
      }
    }
  }
}
