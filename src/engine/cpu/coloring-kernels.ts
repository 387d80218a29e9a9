// The host's side of assembly/coloring/: its memory, and the running of a task on every vertex.
import { range } from "../../base/arrays.js";
import type { Pace } from "../../base/pace.js";
import { Allocator, recordAt, threadsFor } from "../../base/threads.js";
import type { Threads } from "../../base/threads.js";
import { COLORING_KERNELS } from "../../generated/coloring-kernels.js";
import { listReplies } from "../../problem/graph/adjacency.js";
import type { Adjacency } from "../../problem/graph/adjacency.js";
import { independentRuns } from "../../problem/graph/runs.js";
import type { SweepResult } from "../host-engine.js";
import { piecesOf } from "./coloring-pieces.js";
import type { Pieces } from "./coloring-pieces.js";
import * as map from "../../generated/coloring-map.js";

/** A thread is worth starting for this much of a sweep's work. */
const WORK_PER_THREAD = 60_000;
/** The bytes of working space that assembly/coloring/subsets.ts needs for its three arrays. */
const SURVEY_SCRATCH_BYTES = map.SURVEY_BYTES + 2 * map.TERMS_BYTES;

interface Needs {
  /** How many numbers a message has. */
  readonly width: number;
  /** What a message costs, in updates of an edge of a formula. */
  readonly workPerArc: number;
  /** The most threads that the kernels may use. */
  readonly threads: number;
  readonly flooding?: boolean;
}

export class ColoringKernels {
  /** Shape [places][width]. */
  readonly messages: Float32Array;
  /** Shape [vertices][width]. */
  readonly weights: Float32Array;
  readonly fields: Float32Array;
  readonly values: Uint32Array;

  private constructor(
    private readonly memory: Threads,
    private readonly graph: Adjacency,
    width: number,
    private readonly pace: Pace,
    private readonly pieces: Pieces,
  ) {
    const { buffer } = memory.words;
    const { variables, offsets, arcs } = graph;
    this.messages = new Float32Array(buffer, memory.get(map.MESSAGES), width * arcs.length);
    this.weights = new Float32Array(buffer, memory.get(map.WEIGHTS), width * variables);
    this.fields = new Float32Array(buffer, memory.get(map.FIELDS), width * variables);
    this.values = new Uint32Array(buffer, memory.get(map.VALUES), variables);
    memory.words.set(offsets, memory.get(map.OFFSETS) / 4);
    for (const [piece, end] of pieces.cuts.slice(1).entries()) {
      memory.set(this.pieceAt(piece) + map.FIRST, pieces.cuts[piece]);
      memory.set(this.pieceAt(piece) + map.END, end);
    }
  }

  static async create(graph: Adjacency, needs: Needs, pace: Pace): Promise<ColoringKernels> {
    const { width, workPerArc, flooding } = needs;
    const [vertices, places, size] = [graph.variables, graph.arcs.length, 4 * width];
    const threads = threadsFor(needs, (workPerArc * places) / WORK_PER_THREAD);
    const pieces = piecesOf(graph, await pace.finish(independentRuns(graph)), workPerArc);
    const replies = await pace.finish(listReplies(graph));
    const layout = new Allocator(threads);
    layout.set(map.MESSAGE_BYTES, size);
    layout.allocate(map.PIECES, map.PIECE_BYTES * pieces.cuts.length);
    layout.allocate(map.OFFSETS, 4 * vertices + 4);
    const addresses = layout.allocate(map.REPLIES, 4 * places) / 4;
    layout.set(map.SOURCE, layout.allocate(map.MESSAGES, size * places));
    if (flooding) layout.allocate(map.SOURCE, size * places);
    layout.allocate(map.WEIGHTS, size * vertices);
    layout.allocate(map.FIELDS, size * vertices);
    layout.allocate(map.VALUES, 4 * vertices);
    for (const record of range(threads).map(recordAt))
      layout.allocate(record + map.SCRATCH, Math.max(2 * size, SURVEY_SCRATCH_BYTES));
    const memory = await layout.start("the cpu engine", COLORING_KERNELS);
    memory.startHelpers();
    const { words } = memory;
    for (let place = 0; place < places; place++) words[addresses + place] = size * replies[place];
    return new ColoringKernels(memory, graph, width, pace, pieces);
  }

  /** Runs a task on every vertex, with these f32 fields of the header. */
  async run(task: number, fields: Record<number, number>): Promise<SweepResult & { freeEntropy: number }> {
    const { memory, messages } = this;
    const { steps } = this.pieces;
    for (const [field, value] of Object.entries(fields)) memory.floats[Number(field) / 4] = value;
    const source = memory.get(map.SOURCE);
    if (source !== messages.byteOffset) memory.floats.set(messages, source / 4);
    for (let step = 0; step + 1 < steps.length; step++) {
      memory.set(map.FIRST_PIECE, this.pieceAt(steps[step]));
      await memory.run(task, steps[step + 1] - steps[step]);
      await this.pace.yield();
    }
    const add = (total: number, part: number): number => total + part;
    return {
      totalChange: this.collect(map.TOTAL_CHANGE, add),
      maxChange: this.collect(map.MAX_CHANGE, Math.max),
      biasSum: this.collect(map.BIAS_SUM, add),
      freeEntropy: this.collect(map.FREE_ENTROPY, add),
      edges: this.graph.arcs.length,
    };
  }

  dispose(): Promise<void> {
    return this.memory.close();
  }

  private pieceAt(piece: number): number {
    return this.memory.get(map.PIECES) + map.PIECE_BYTES * piece;
  }

  /** Combines one f64 field of all pieces in their order, and clears the field for the next task. */
  private collect(field: number, combine: (total: number, part: number) => number): number {
    const { doubles } = this.memory;
    const end = this.pieceAt(this.pieces.cuts.length - 1);
    let total = 0;
    for (let at = this.pieceAt(0) + field; at < end; at += map.PIECE_BYTES) {
      total = combine(total, doubles[at / 8]);
      doubles[at / 8] = 0;
    }
    return total;
  }
}
