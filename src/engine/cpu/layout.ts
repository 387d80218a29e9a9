// The kernels' memory for one formula, as scripts/layouts/formula.ts describes it, and the tasks over its parts.
import { sum } from "../../base/arrays.js";
import { assert } from "../../base/assert.js";
import type { Pace } from "../../base/pace.js";
import { Allocator, MOST_BYTES, recordAt } from "../../base/threads.js";
import type { Threads } from "../../base/threads.js";
import { RANK_BINS, TINY } from "../../generated/constants.js";
import { ENGINE_KERNELS } from "../../generated/engine-kernels.js";
import * as map from "../../generated/formula-map.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { groupByLength } from "../clause-groups.js";
import type { ClauseGroup } from "../clause-groups.js";
import type { EngineSettings } from "../engine.js";
import { traitsOf } from "../rule.js";
import { shapeOf } from "./shape.js";
import type { Shape } from "./shape.js";

/** A pass over so many tiles and blocks takes about a millisecond, and needs no pause. */
const MOST_TILES_ALONE = 16;

/** The kernels that do a whole pass on one thread. assembly/engine/index.ts exports them. */
interface Alone {
  passAlone(blockTask: number, tileTask: number, blocks: number, rounds: number): void;
}

/** What error messages call this memory's owner. */
export const OWNER = "the cpu engine";
/** Strips and blocks' cells begin at a multiple of so many edges, so that two threads never write one cache line. */
export const STRIP_ALIGNMENT = 32;
/** From so many edges and variables, a pass can take a quarter of a second, so the host looks at the clock between its items. */
const LONG_PASSES_FROM = 2 ** 24;

/** A tile's clauses, and the address of its fields. */
export interface Tile extends ClauseGroup {
  readonly fields: number;
}

/** One block's edges in one round, without the padding. */
export interface Strip {
  /** The edges' literals, counted from the block's first literal. */
  readonly literals: Uint16Array;
  readonly messages: Float32Array;
}

export function roundUp(count: number, multiple: number): number {
  return Math.ceil(count / multiple) * multiple;
}

function allocateVariables(memory: Allocator, graph: FactorGraph, { rule, stepping }: EngineSettings): void {
  const slots = roundUp(graph.variables, 4);
  memory.allocate(map.TABLE, 16 * slots);
  memory.allocate(map.PRODUCTS, 8 * slots);
  memory.allocate(map.VALUES, 4 * slots);
  memory.allocate(map.BIASES, 4 * slots);
  memory.allocate(map.RANKS, 2 * slots);
  memory.allocate(map.ORIGINS, 2 * slots);
  memory.allocate(map.LOCKED_VALUES, slots);
  memory.allocate(map.DEGREES, traitsOf(rule).needsDegrees ? 8 * slots : 0);
  if (graph.fields || stepping) memory.allocate(map.FIELD_ROOM, 8 * slots);
}

function allocateTiles(memory: Allocator, graph: FactorGraph, { blocks, rounds }: Shape): Tile[] {
  const groups = rounds.flat();
  const first = memory.allocate(map.TILES, map.TILE_BYTES * groups.length);
  const starts = memory.allocate(map.ROUND_STARTS, 4 * (rounds.length + 1));
  for (let round = 0, start = 0; round < rounds.length; round++)
    memory.set(starts + 4 * (round + 1), (start += rounds[round].length));
  memory.allocate(map.TILE_COUNTS, 4 * groups.length * blocks);
  return groups.map(({ length, firstEdges }, index) => {
    const fields = first + map.TILE_BYTES * index;
    memory.set(fields + map.LENGTH, length);
    memory.allocate(fields + map.POSITIONS, 4 * length * firstEdges.length);
    memory.allocate(fields + map.ROWS, 32 * length);
    if (graph.softness) memory.allocate(fields + map.SOFTNESS, 4 * roundUp(firstEdges.length, 4));
    if (graph.shortest === graph.longest) memory.set(fields + map.FIRST_EDGE, firstEdges[0]);
    else memory.allocate(fields + map.FIRST_EDGES, firstEdges.byteLength);
    return { length, firstEdges, fields };
  });
}

export class Layout {
  readonly blocks: number;
  /** The number of slots in a block. */
  readonly blockSize: number;
  readonly rounds: number;
  /** The memory in use. The room for cells is that of the worst case, and most of it is never touched. */
  bytes = 0;

  private constructor(
    readonly threads: Threads,
    shape: Shape,
    /** The tiles, in the order of their rounds. */
    readonly tiles: readonly Tile[],
    private readonly pace: Pace | undefined,
  ) {
    this.blocks = shape.blocks;
    this.blockSize = 2 ** shape.blockShift;
    this.rounds = shape.rounds.length;
    threads.floats[map.ONE / 4] = 1;
    threads.floats[map.TINY / 4] = TINY;
  }

  /** Reserves the memory and starts the threads. The clauses are not in it yet: see `placeClauses`. */
  static async create(graph: FactorGraph, threadCount: number, settings: EngineSettings): Promise<Layout> {
    const edges = graph.literals.length;
    const shape = shapeOf(graph, await groupByLength(graph, settings.pace));
    const { blocks, blockShift, rounds } = shape;
    const memory = new Allocator(threadCount);
    memory.set(map.VARIABLES, graph.variables);
    memory.set(map.EDGES, edges);
    memory.set(map.BLOCK_COUNT, blocks);
    memory.set(map.BLOCK_SHIFT, blockShift);
    memory.set(map.ROUND_COUNT, rounds.length);
    memory.allocate(map.BLOCKS, map.BLOCK_BYTES * blocks);
    memory.allocate(map.STRIPS, map.STRIP_BYTES * blocks * rounds.length);
    memory.allocate(map.HISTOGRAM, 8 * RANK_BINS);
    for (let thread = 0; thread < threadCount; thread++) {
      memory.allocate(recordAt(thread) + map.SCRATCH, 8 * Math.max(2 ** blockShift, blocks));
      memory.allocate(recordAt(thread) + map.OWN_HISTOGRAM, 8 * RANK_BINS);
    }
    allocateVariables(memory, graph, settings);
    const tiles = allocateTiles(memory, graph, shape);
    if (settings.stepping) memory.allocate(map.EXCHANGE, 4 * (edges + 4));
    const places = edges + STRIP_ALIGNMENT * blocks * rounds.length;
    memory.allocate(map.MESSAGES, 4 * places);
    memory.allocate(map.LITERALS, 2 * places);
    // A random formula needs the cells of one round. A formula whose blocks each lie in one round needs those of all.
    const room = MOST_BYTES - memory.bytes;
    memory.allocate(map.CELLS, Math.max((4 * places) / rounds.length, Math.min(4 * places, room)));
    const threads = await memory.start(OWNER, ENGINE_KERNELS);
    threads.startHelpers();
    return new Layout(
      threads,
      shape,
      tiles,
      edges + graph.variables >= LONG_PASSES_FROM ? settings.pace : undefined,
    );
  }

  blockAt(block: number): number {
    return this.threads.get(map.BLOCKS) + map.BLOCK_BYTES * block;
  }

  stripAt(block: number, round: number): number {
    return this.threads.get(map.STRIPS) + map.STRIP_BYTES * (block * this.rounds + round);
  }

  /** The number of a round's first tile. */
  startOf(round: number): number {
    return this.threads.get(this.threads.get(map.ROUND_STARTS) + 4 * round);
  }

  /** Runs a task on each of `items` items. */
  run(task: number, items: number): Promise<void> {
    return this.threads.run(task, items, this.pace);
  }

  onBlocks(task: number, round = 0): Promise<void> {
    this.threads.set(map.ROUND, round);
    return this.run(task, this.blocks);
  }

  onTiles(task: number, round: number): Promise<void> {
    this.threads.set(map.ROUND, round);
    this.threads.post(task, this.startOf(round), this.startOf(round + 1));
    return this.threads.join(this.pace);
  }

  /**
   * Passes over all edges. The blocks' task runs before the first round, between the rounds and after the last.
   * `beforeTiles` lets the host work on a round's cells before the tiles do.
   */
  async pass(
    blockTask: number,
    tileTask: number,
    beforeTiles?: (round: number) => Promise<void>,
  ): Promise<void> {
    const { threads, tiles, blocks, rounds } = this;
    if (threads.count === 1 && tiles.length <= MOST_TILES_ALONE && blocks <= MOST_TILES_ALONE && !beforeTiles)
      return (threads.kernels as typeof threads.kernels & Alone).passAlone(
        blockTask,
        tileTask,
        blocks,
        rounds,
      );
    for (let round = 0; round < this.rounds; round++) {
      await this.onBlocks(blockTask, round);
      if (beforeTiles) await beforeTiles(round);
      await this.onTiles(tileTask, round);
    }
    await this.onBlocks(blockTask, this.rounds);
  }

  /** One f64 field of each block. */
  results(field: number): number[] {
    const { doubles } = this.threads;
    const first = (this.blockAt(0) + field) / 8;
    const results: number[] = [];
    for (let block = 0; block < this.blocks; block++)
      results.push(doubles[first + (map.BLOCK_BYTES / 8) * block]);
    return results;
  }

  /** The free entropy, once a pass has measured it. */
  get freeEntropy(): number {
    const ofTiles = this.tiles.map(({ fields }) => this.threads.doubles[(fields + map.TILE_ENTROPY) / 8]);
    return sum(this.results(map.BLOCK_ENTROPY)) + sum(ofTiles);
  }

  /** The edges that have not been dropped. */
  countEdges(): number {
    let edges = 0;
    for (let block = 0; block < this.blocks; block++)
      for (let round = 0; round < this.rounds; round++)
        edges += this.threads.get(this.stripAt(block, round) + map.EDGE_COUNT);
    return edges;
  }

  strip(block: number, round: number): Strip {
    const { threads } = this;
    const { buffer } = threads.words;
    const first = threads.get(this.stripAt(block, round) + map.FIRST_PLACE);
    const count = threads.get(this.stripAt(block, round) + map.EDGE_COUNT);
    return {
      literals: new Uint16Array(buffer, threads.get(map.LITERALS) + 2 * first, count),
      messages: new Float32Array(buffer, threads.get(map.MESSAGES) + 4 * first, count),
    };
  }

  /** Has the kernels multiply FIELDS into the products from now on. Returns that array with all factors 1, to be filled. */
  useFields(variables: number): Float32Array {
    const { threads } = this;
    assert(threads.get(map.FIELD_ROOM) !== 0, "fields are set only where there is room for them");
    threads.set(map.FIELDS, threads.get(map.FIELD_ROOM));
    return this.floatsAt(map.FIELDS, 2 * roundUp(variables, 4)).fill(1);
  }

  /** `count` floats of the array whose address is in a field. */
  floatsAt(field: number, count: number): Float32Array {
    return new Float32Array(this.threads.words.buffer, this.threads.get(field), count);
  }

  wordsAt(field: number, count: number): Uint32Array {
    return new Uint32Array(this.threads.words.buffer, this.threads.get(field), count);
  }
}
