// Focused local search for colouring: pick a vertex that shares its colour with a neighbour, and draw its colour
// afresh, with a weight that falls geometrically with the number of neighbours that have that colour.
import { Random } from "../../base/random.js";
import type { Adjacency } from "../../problem/graph/graph.js";
import type { Walker } from "./walker.js";

/** What one more clash multiplies a weight by, with three colours. More colours bring more uphill moves, and get less. */
const PENALTY = 0.13;
const MOST_CLASHES = 63;
/** What weighing one colour or visiting one neighbour costs. */
const WORK_PER_VISIT = 4;

export class ColorWalk implements Walker {
  readonly threads = 1;
  /** The edges whose ends have the same colour. */
  violated = 0;
  fewest: number;
  /** Shape [vertices], from 0. */
  private readonly colors: Int32Array;
  /** Shape [vertices][colours]: the neighbours that have each colour. */
  private readonly counts: Int32Array;
  private readonly neighbours: Int32Array;
  /** The unhappy vertices that may move come first in `list`. `places` finds them there, and is −1 for the others. */
  private readonly list: Int32Array;
  private readonly places: Int32Array;
  private listed = 0;
  private flips = 0;
  private readonly weights: Float64Array;
  private readonly random: Random;
  private frozen: ArrayLike<number> | undefined;

  /** `fixed` gives colours from 1, or 0. The fixed vertices stay as they are until `release`. */
  constructor(
    private readonly graph: Adjacency,
    private readonly palette: number,
    fixed: ArrayLike<number>,
    seed: number,
  ) {
    const { variables, arcs, ends } = graph;
    this.random = new Random(seed);
    this.frozen = fixed;
    this.neighbours = arcs.map((arc) => ends[arc ^ 1]);
    this.counts = new Int32Array(variables * palette);
    this.list = new Int32Array(variables);
    this.places = new Int32Array(variables).fill(-1);
    this.colors = new Int32Array(variables).fill(-1);
    const penalty = PENALTY * (3 / Math.max(3, palette)) ** 1.5;
    this.weights = Float64Array.from({ length: MOST_CLASHES + 1 }, (_, clashes) => penalty ** clashes);
    for (let vertex = 0; vertex < variables; vertex++)
      if (fixed[vertex] > 0) this.recolor(vertex, fixed[vertex] - 1);
    for (let vertex = 0; vertex < variables; vertex++)
      if (this.colors[vertex] < 0) this.recolor(vertex, this.draw(vertex));
    this.fewest = this.violated;
  }

  release(): void {
    this.frozen = undefined;
    for (let vertex = 0; vertex < this.colors.length; vertex++) this.review(vertex);
  }

  advance(work: number): Promise<void> {
    const { offsets } = this.graph;
    for (let left = work / WORK_PER_VISIT; left > 0 && this.listed > 0; this.flips++) {
      const vertex = this.list[this.random.below(this.listed)];
      const color = this.draw(vertex);
      left -= this.palette;
      if (color === this.colors[vertex]) continue;
      this.recolor(vertex, color);
      left -= offsets[vertex + 1] - offsets[vertex];
      if (this.violated < this.fewest) this.fewest = this.violated;
    }
    return Promise.resolve();
  }

  takeFlips(): number {
    const { flips } = this;
    this.flips = 0;
    return flips;
  }

  /** It keeps no earlier colouring, and stops at a proper one. */
  best(): Int32Array {
    return this.colors.map((color) => color + 1);
  }

  dispose(): Promise<void> {
    return Promise.resolve();
  }

  private draw(vertex: number): number {
    const { counts, weights, palette } = this;
    const first = vertex * palette;
    let least = counts[first];
    for (let color = 1; color < palette; color++) least = Math.min(least, counts[first + color]);
    let total = 0;
    for (let color = 0; color < palette; color++)
      total += weights[Math.min(counts[first + color] - least, MOST_CLASHES)];
    let draw = this.random.next() * total;
    let color = 0;
    while (
      color < palette - 1 &&
      (draw -= weights[Math.min(counts[first + color] - least, MOST_CLASHES)]) >= 0
    )
      color++;
    return color;
  }

  private recolor(vertex: number, color: number): void {
    const { counts, colors, palette, neighbours } = this;
    const { offsets } = this.graph;
    const old = colors[vertex];
    this.violated += counts[vertex * palette + color] - (old < 0 ? 0 : counts[vertex * palette + old]);
    colors[vertex] = color;
    for (let at = offsets[vertex]; at < offsets[vertex + 1]; at++) {
      const other = neighbours[at];
      if (old >= 0) counts[other * palette + old]--;
      counts[other * palette + color]++;
      if (colors[other] === old || colors[other] === color) this.review(other);
    }
    this.review(vertex);
  }

  private review(vertex: number): void {
    const { list, places, colors } = this;
    const unhappy =
      colors[vertex] >= 0 &&
      this.counts[vertex * this.palette + colors[vertex]] > 0 &&
      !this.frozen?.[vertex];
    if (unhappy && places[vertex] < 0) list[(places[vertex] = this.listed++)] = vertex;
    else if (!unhappy && places[vertex] >= 0) {
      const moved = list[--this.listed];
      list[(places[moved] = places[vertex])] = moved;
      places[vertex] = -1;
    }
  }
}
