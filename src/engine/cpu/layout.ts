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
    const padded = roundUp(variables + 1, 4);
    fields.push([map.SHARD_COUNT, shards], [map.VARIABLES, padded], [map.TRUE_LITERAL, 2 * variables]);
    allocate(map.PRODUCTS, 8 * padded);
    fields.push([map.STRENGTHS, allocate(map.BIASES, 4 * padded)]);
    allocate(map.CERTITUDES, 4 * padded);
    allocate(map.DEGREES, degrees ? 8 * padded : 0);
    const values = allocate(map.VALUES, 4 * padded);
    for (let variable = variables; variable < padded; variable++) fields.push([values + 4 * variable, 1]);

    const placed: PlacedGroup[] = [];
    const share = (count: number, shard: number): number =>
      Math.min(count, roundUp((count * shard) / shards, 4));
    for (let shard = 0; shard < shards; shard++) {
      const at = shardAt(shard);
      const parts = groups
        .map((group) =>
          sliceGroup(group, share(group.firstEdges.length, shard), share(group.firstEdges.length, shard + 1)),
        )
        .filter((part) => part.firstEdges.length > 0);
      fields.push(
        [at + map.FIRST_VARIABLE, share(padded, shard)],
        [at + map.END_VARIABLE, share(padded, shard + 1)],
      );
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
    return new Layout(threads, placed);
  }

  /** `count` floats of the array whose address is in a header field. */
  floatsAt(field: number, count: number): Float32Array {
    const start = this.threads.get(field) / 4;
    return this.threads.floats.subarray(start, start + count);
  }

  wordsAt(field: number, count: number): Uint32Array {
    return new Uint32Array(this.threads.words.buffer, this.threads.get(field), count);
  }

  /** Puts every clause back and draws its messages. */
  async load(seed: number): Promise<void> {
    const { threads } = this;
    for (const { record, length, firstEdges, literals } of this.groups) {
      threads.set(record + map.CLAUSE_COUNT, firstEdges.length);
      threads.words.set(literals, threads.get(record + map.MESSAGES) / 4);
      threads.words.set(
        firstEdges,
        threads.get(record + map.SLOTS) / 4 + (length - 1) * roundUp(firstEdges.length, 4),
      );
    }
    threads.set(map.SEED, seed);
    await threads.run(map.TASK_DRAW);
  }

  get activeEdges(): number {
    return this.groups.reduce(
      (sum, { record, length }) => sum + length * this.threads.get(record + map.CLAUSE_COUNT),
      0,
    );
  }

  /**
   * Visits each edge that has not been dropped, with the index of its message in `threads.floats`. `edge` is
   * its number in the factor graph, provided that none has been dropped.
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
