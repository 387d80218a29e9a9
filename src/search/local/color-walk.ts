// Focused Metropolis search for colouring (Seitz, Alava and Orponen, "Focused Local Search for Random
// 3-Satisfiability"). It picks a random vertex that has the same colour as a neighbour, and offers that vertex a random
// other colour. If the clashes would rise by d, the offer is accepted with the chance η^d.
import { assert, checks } from "../../base/assert.js";
import { IndexSet } from "../../base/index-set.js";
import { Random } from "../../base/random.js";
import type { Adjacency } from "../../problem/graph/adjacency.js";
import type { Walker } from "./walker.js";

/**
 * The noise η is `three` with three colours, and falls as `power` of the number of colours. Fitted on random graphs
 * with 3 to 8 colours.
 */
const NOISE = { three: 0.175, power: 0.5 };
/**
 * The walk begins with a quench: η is `noise` until `patience` units of work have brought no new best. The quench
 * preserves a good starting colouring, and suits graphs such as Latin squares, where sideways moves are enough.
 */
const QUENCH = { noise: 1e-4, patience: 4e6 };
/** A larger rise in the clashes is accepted as often as a rise of this size. */
const MOST_RISE = 63;
/**
 * The work of offering a colour, and of updating one neighbour after a move. Once `counts` has more than `cached`
 * entries, both grow as the square root of its length, up to `most` times.
 */
const WORK = { offer: 5, neighbour: 2, cached: 3e4, most: 3 };

function chancesAt(noise: number): Float64Array {
  return Float64Array.from({ length: MOST_RISE + 1 }, (_, rise) => noise ** rise);
}

export class ColorWalk implements Walker {
  readonly threads = 1;
  /** The number of clashes: edges whose ends have the same colour. */
  violated = 0;
  fewest: number;
  /** Shape [vertices]: each vertex's colour, from 0. */
  private readonly colors: Int32Array;
  /** The colours at the fewest clashes so far, and the vertices that have been recoloured since. */
  private readonly kept: Int32Array;
  private readonly moved: IndexSet;
  /** Shape [vertices][colours]: the number of neighbours that have each colour. */
  private readonly counts: Int32Array;
  /** Shape [arcs]: the far end of each entry of `graph.arcs`. */
  private readonly neighbours: Int32Array;
  /** The vertices that share their colour with a neighbour. */
  private readonly unhappy: IndexSet;
  /** The colours offered since `takeFlips`, including those that were refused. */
  private flips = 0;
  /** Shape [MOST_RISE + 1]: the chance of accepting each rise in the clashes. */
  private chances = chancesAt(QUENCH.noise);
  /** The work left before the quench ends, or Infinity once the quench is over. */
  private quenchLeft = QUENCH.patience;
  private readonly random: Random;

  /** `start` gives each vertex a colour from 1, or 0 for none. Vertices without a colour are coloured greedily. */
  constructor(
    private readonly graph: Adjacency,
    private readonly palette: number,
    seed: number,
    start?: ArrayLike<number>,
  ) {
    const { variables, arcs, ends } = graph;
    this.random = new Random(seed);
    this.neighbours = arcs.map((arc) => ends[arc ^ 1]);
    this.counts = new Int32Array(variables * palette);
    this.unhappy = new IndexSet(variables);
    this.colors = new Int32Array(variables).fill(-1);
    for (let vertex = 0; start && vertex < variables; vertex++)
      if (start[vertex] > 0) this.recolor(vertex, start[vertex] - 1);
    for (let vertex = 0; vertex < variables; vertex++)
      if (this.colors[vertex] < 0) this.recolor(vertex, this.rarestAround(vertex));
    this.fewest = this.violated;
    this.kept = this.colors.slice();
    this.moved = new IndexSet(variables);
  }

  advance(work: number): Promise<void> {
    const { counts, colors, palette, unhappy, random, chances, kept, moved } = this;
    const { offsets } = this.graph;
    const { fewest } = this;
    const misses = Math.max(1, Math.min(WORK.most, Math.sqrt(counts.length / WORK.cached)));
    for (
      let left = work / misses;
      left > 0 && unhappy.size > 0 && palette > 1;
      left -= WORK.offer, this.flips++
    ) {
      const vertex = unhappy.draw(random);
      // One draw serves twice: its whole part picks the colour, and its fraction decides whether to accept.
      const draw = random.next() * (palette - 1);
      const color = (draw | 0) + +((draw | 0) >= colors[vertex]);
      const rise = counts[vertex * palette + color] - counts[vertex * palette + colors[vertex]];
      if (draw - (draw | 0) >= chances[Math.max(0, Math.min(rise, MOST_RISE))]) continue;
      this.recolor(vertex, color);
      moved.add(vertex);
      left -= WORK.neighbour * (offsets[vertex + 1] - offsets[vertex]);
      if (this.violated >= this.fewest) continue;
      this.fewest = this.violated;
      for (let at = 0; at < moved.size; at++) kept[moved.items[at]] = colors[moved.items[at]];
      moved.clear();
    }
    assert((this.violated === 0) === (unhappy.size === 0), "the clashes and the unhappy vertices disagree");
    if (checks.thorough) this.checkCounts();
    if (this.quenchLeft < Infinity)
      this.quenchLeft = this.fewest < fewest ? QUENCH.patience : this.quenchLeft - work;
    if (this.quenchLeft <= 0) {
      this.chances = chancesAt(NOISE.three * (3 / Math.max(3, palette)) ** NOISE.power);
      this.quenchLeft = Infinity;
    }
    return Promise.resolve();
  }

  takeFlips(): number {
    const { flips } = this;
    this.flips = 0;
    return flips;
  }

  best(): Int32Array {
    return this.kept.map((color) => color + 1);
  }

  dispose(): Promise<void> {
    return Promise.resolve();
  }

  /** The colour that the fewest neighbours have, with ties broken from a random colour on. */
  private rarestAround(vertex: number): number {
    const { counts, palette } = this;
    const first = this.random.below(palette);
    let best = first;
    for (let step = 1; step < palette; step++) {
      const color = (first + step) % palette;
      if (counts[vertex * palette + color] < counts[vertex * palette + best]) best = color;
    }
    return best;
  }

  private recolor(vertex: number, color: number): void {
    const { counts, colors, palette, neighbours, unhappy } = this;
    const { offsets } = this.graph;
    const old = colors[vertex];
    const clashes = counts[vertex * palette + color];
    const before = old < 0 ? 0 : counts[vertex * palette + old];
    this.violated += clashes - before;
    colors[vertex] = color;
    if (clashes > 0) unhappy.add(vertex);
    else if (before > 0) unhappy.remove(vertex);
    for (let at = offsets[vertex], end = offsets[vertex + 1]; at < end; at++) {
      const other = neighbours[at];
      counts[other * palette + color]++;
      if (colors[other] === color) unhappy.add(other);
      else if (old >= 0 && counts[other * palette + old] === 1 && colors[other] === old)
        unhappy.remove(other);
      if (old >= 0) counts[other * palette + old]--;
    }
  }

  /** Asserts that `counts`, `unhappy`, `violated` and `fewest` are what the colours give. */
  private checkCounts(): void {
    const { colors, palette, unhappy, kept } = this;
    const { variables, offsets } = this.graph;
    const listed = new Set(unhappy.items.subarray(0, unhappy.size));
    let [clashingEnds, keptClashingEnds] = [0, 0];
    for (let vertex = 0; vertex < variables; vertex++) {
      const counts = new Int32Array(palette);
      for (const other of this.neighbours.subarray(offsets[vertex], offsets[vertex + 1])) {
        counts[colors[other]]++;
        if (kept[other] === kept[vertex]) keptClashingEnds++;
      }
      assert(
        counts.every((count, color) => count === this.counts[vertex * palette + color]),
        "a count of neighbours is wrong",
      );
      assert(listed.has(vertex) === counts[colors[vertex]] > 0, "the list of unhappy vertices is wrong");
      clashingEnds += counts[colors[vertex]];
    }
    assert(clashingEnds === 2 * this.violated, "the number of clashes is wrong");
    assert(keptClashingEnds === 2 * this.fewest, "the best colouring does not have the fewest clashes");
  }
}
