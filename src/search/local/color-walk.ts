// Focused Metropolis search for colouring (Seitz, Alava and Orponen, "Focused Local Search for Random
// 3-Satisfiability"): offer a random other colour to a random vertex that shares its own with a neighbour, and accept
// a rise of d in the clashes with the chance η^d.
import { IndexSet } from "../../base/index-set.js";
import { Random } from "../../base/random.js";
import type { Adjacency } from "../../problem/graph/adjacency.js";
import type { Walker } from "./walker.js";

/** η has one value with three colours, and falls as this power of their number. Fitted on random graphs with 3 to 8. */
const NOISE = { three: 0.175, power: 0.5 };
/**
 * It begins with this η, until so much work has brought no new best. That keeps a good start, and suits graphs such as
 * Latin squares, where sideways moves are enough.
 */
const QUENCH = { noise: 1e-4, patience: 4e6 };
const MOST_RISE = 63;
/** What an offer costs, and a move for each neighbour. Both grow as the root of the counts past `cached`, up to `most` times. */
const WORK = { offer: 5, neighbour: 2, cached: 3e4, most: 3 };

function chancesAt(noise: number): Float64Array {
  return Float64Array.from({ length: MOST_RISE + 1 }, (_, rise) => noise ** rise);
}

export class ColorWalk implements Walker {
  readonly threads = 1;
  /** The edges whose ends have the same colour. */
  violated = 0;
  fewest: number;
  /** Shape [vertices], from 0. */
  private readonly colors: Int32Array;
  /** The same at the fewest clashes, in a walk that was given its start. Any other has too many new bests to copy. */
  private readonly kept: Int32Array | undefined;
  /** Shape [vertices][colours]: the neighbours that have each colour. */
  private readonly counts: Int32Array;
  private readonly neighbours: Int32Array;
  private readonly unhappy: IndexSet;
  private flips = 0;
  /** Shape [MOST_RISE + 1]. */
  private chances = chancesAt(QUENCH.noise);
  /** The work left before the quench ends. It is infinite once it has. */
  private quenchLeft = QUENCH.patience;
  private readonly random: Random;

  /** `start` gives colours from 1, or 0. The vertices that have none are coloured greedily. */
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
    this.kept = start && this.colors.slice();
  }

  advance(work: number): Promise<void> {
    const { counts, colors, palette, unhappy, random, chances } = this;
    const { offsets } = this.graph;
    const { fewest } = this;
    const misses = Math.max(1, Math.min(WORK.most, Math.sqrt(counts.length / WORK.cached)));
    for (
      let left = work / misses;
      left > 0 && unhappy.size > 0 && palette > 1;
      left -= WORK.offer, this.flips++
    ) {
      const vertex = unhappy.draw(random);
      // The whole part picks the colour, and the rest decides.
      const draw = random.next() * (palette - 1);
      const color = (draw | 0) + +((draw | 0) >= colors[vertex]);
      const rise = counts[vertex * palette + color] - counts[vertex * palette + colors[vertex]];
      if (draw - (draw | 0) >= chances[Math.max(0, Math.min(rise, MOST_RISE))]) continue;
      this.recolor(vertex, color);
      left -= WORK.neighbour * (offsets[vertex + 1] - offsets[vertex]);
      if (this.violated >= this.fewest) continue;
      this.fewest = this.violated;
      this.kept?.set(colors);
    }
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
    return (this.kept ?? this.colors).map((color) => color + 1);
  }

  dispose(): Promise<void> {
    return Promise.resolve();
  }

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
}
