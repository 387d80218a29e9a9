// SP for colouring, in closed form. η(i) is the chance that a vertex is forced to colour i, and G(T) the product
// over its other neighbours of 1 − Σ_{i∈T} η(i), for each set T of colours. Then, by inclusion and exclusion,
//   η(i) = Σ_{T∋i} ±G(T) / Σ_T ±G(T).
// With ρ below 1 a vertex also picks colours freely, with weight (1 − ρ)·G({i}); ρ = 0 is BP.
import { largestDegree } from "../../problem/graph/graph.js";
import { LEAK, startingTokens } from "../binary-problem.js";
import type { BinaryProblem } from "../binary-problem.js";
import { chooseValues, preferredValue } from "../choose-values.js";
import type { Adjustment, EngineSettings, Values } from "../engine.js";
import { HostEngine } from "../host-engine.js";
import type { SweepResult } from "../host-engine.js";
import type { RhoRule } from "../rule.js";

/** The work per edge doubles with each colour. */
export const MOST_CPU_COLORS = 8;

/** Every factor is at least LEAK, so this many stay within the range of f64. */
const UNSCALED_DEGREE = 64;

/** What a survey costs, in updates of an edge of a formula. Three colours have an unrolled loop. */
export function workPerArc(colors: number): number {
  return colors === 3 ? 12 : colors * 2 ** colors;
}

export class ColorEngine extends HostEngine {
  readonly name = "cpu";
  override readonly workPerEdge: number;
  protected readonly values: Values;
  /** Shape [places][colours + 1]: η of each colour, then the rest. A vertex's incoming messages lie together. */
  private readonly messages: Float32Array;
  /** Shape [places]: the place of the message that goes the other way. */
  private readonly replies: Int32Array;
  /** Shape [variables][colours]. */
  private readonly weights: Float32Array;
  /** For the vertex at hand: each neighbour's factor for each set of colours, their product, and a result. */
  private readonly factors: Float64Array;
  private readonly product: Float64Array;
  private readonly result: Float64Array;
  private readonly signs: Int8Array;
  private readonly tally = new Float64Array(3);
  private rho: number;

  constructor(
    private readonly problem: BinaryProblem,
    private readonly settings: EngineSettings<RhoRule>,
  ) {
    super(problem.variables, settings.pace);
    const { variables, arcs, values: colors } = problem;
    const places = new Int32Array(arcs.length);
    arcs.forEach((arc, place) => (places[arc] = place));
    this.replies = arcs.map((arc) => places[arc ^ 1]);
    this.values = new Uint32Array(variables);
    this.messages = new Float32Array(arcs.length * (colors + 1));
    this.weights = new Float32Array(variables * colors);
    this.factors = new Float64Array((largestDegree(problem) + 1) << colors).fill(1);
    this.product = new Float64Array(1 << colors);
    this.result = new Float64Array(colors + 1);
    this.signs = new Int8Array(1 << colors).fill(-1);
    for (let set = 1; set < 1 << colors; set++) this.signs[set] = -this.signs[set & (set - 1)];
    this.rho = settings.rule.rho;
    this.workPerEdge = workPerArc(colors);
  }

  get bytes(): number {
    return this.messages.byteLength + this.replies.byteLength + this.weights.byteLength;
  }

  /** Fills `factors`, from its second row, and `product`. Returns the factor by which the product was scaled down, as a logarithm. */
  private gather(vertex: number, messages: Float32Array): number {
    const { factors, product } = this;
    const { offsets, values: colors } = this.problem;
    const full = product.length - 1;
    let logScale = 0;
    for (let set = 1; set <= full; set++) product[set] = 1;
    for (let place = offsets[vertex], row = full + 1; place < offsets[vertex + 1]; place++, row += full + 1) {
      const at = place * (colors + 1);
      // Each factor is a sum of what is left, not a difference from 1, which would lose a small one.
      product[full] *= factors[row + full] = messages[at + colors];
      let largest = 0;
      for (let set = full - 1; set > 0; set--) {
        const missing = ~set & (set + 1);
        factors[row + set] = factors[row + set + missing] + messages[at + 31 - Math.clz32(missing)];
        if ((product[set] *= factors[row + set]) > largest) largest = product[set];
      }
      if (largest > 1e-100) continue;
      for (let set = 1; set <= full; set++) product[set] /= largest;
      logScale += Math.log(largest);
    }
    return logScale;
  }

  /** Fills `result` from the product without one row of `factors`; row 0 is all 1. Returns the normaliser. */
  private weigh(row: number): number {
    const { factors, product, result, signs, rho } = this;
    const colors = this.problem.values;
    const first = row << colors;
    let total = 0;
    for (let color = 0; color < colors; color++)
      total += result[color] = ((1 - rho) * product[1 << color]) / factors[first + (1 << color)];
    for (let set = 1; set < product.length; set++) {
      const term = (rho * signs[set] * product[set]) / factors[first + set];
      total += term;
      for (let color = 0; color < colors; color++) result[color] += term * ((set >> color) & 1);
    }
    let rest = 1;
    for (let color = 0; color < colors; color++) rest -= result[color] = Math.max(0, result[color] / total);
    result[colors] = Math.max(0, rest);
    return total;
  }

  private noteWeights(vertex: number): void {
    const colors = this.problem.values;
    let bias = 0;
    this.weigh(0);
    for (let color = 0; color < colors; color++)
      bias = Math.max(bias, (this.weights[vertex * colors + color] = this.result[color]));
    if (this.values[vertex] === 0) this.tally[2] += bias;
  }

  private send(vertex: number, damping: number): void {
    const { messages, result, tally } = this;
    const { offsets, values: colors } = this.problem;
    const value = this.values[vertex];
    for (let color = 0; value > 0 && color <= colors; color++) result[color] = +(color === value - 1);
    for (let place = offsets[vertex]; place < offsets[vertex + 1]; place++) {
      if (value === 0) this.weigh(place - offsets[vertex] + 1);
      const at = this.replies[place] * (colors + 1);
      let change = 0;
      for (let color = 0; color <= colors; color++) {
        const step =
          (1 - damping) * ((1 - LEAK) * result[color] + (color === colors ? LEAK : 0) - messages[at + color]);
        messages[at + color] += step;
        change += Math.abs(step) / 2;
      }
      tally[0] += change;
      if (change > tally[1]) tally[1] = change;
    }
  }

  /** `gather`, `noteWeights` and `send` for three colours, unrolled: five times as fast. Declines a hub. */
  private updateThree(vertex: number, source: Float32Array, damping: number): boolean {
    const { messages, replies, weights, tally, rho } = this;
    const start = this.problem.offsets[vertex];
    const end = this.problem.offsets[vertex + 1];
    if (end - start > UNSCALED_DEGREE) return false;
    const value = this.values[vertex];
    // prettier-ignore
    let g1 = 1, g2 = 1, g3 = 1, g12 = 1, g13 = 1, g23 = 1, g123 = 1;
    for (let at = 4 * start; at < 4 * end; at += 4) {
      const rest = source[at + 3];
      g1 *= rest + source[at + 1] + source[at + 2];
      g2 *= rest + source[at] + source[at + 2];
      g3 *= rest + source[at] + source[at + 1];
      g12 *= rest + source[at + 2];
      g13 *= rest + source[at + 1];
      g23 *= rest + source[at];
      g123 *= rest;
    }
    const whole = 1 / (g1 + g2 + g3 - rho * (g12 + g13 + g23 - g123));
    const w1 = (weights[3 * vertex] = (g1 - rho * (g12 + g13 - g123)) * whole);
    const w2 = (weights[3 * vertex + 1] = (g2 - rho * (g12 + g23 - g123)) * whole);
    const w3 = (weights[3 * vertex + 2] = (g3 - rho * (g13 + g23 - g123)) * whole);
    if (value === 0) tally[2] += w1 > w2 ? (w1 > w3 ? w1 : w3) : w2 > w3 ? w2 : w3;

    for (let place = start; place < end; place++) {
      let e1 = +(value === 1);
      let e2 = +(value === 2);
      let e3 = +(value === 3);
      if (value === 0) {
        const at = 4 * place;
        const rest = source[at + 3];
        const all = (rho * g123) / rest;
        const c12 = (rho * g12) / (rest + source[at + 2]);
        const c13 = (rho * g13) / (rest + source[at + 1]);
        const c23 = (rho * g23) / (rest + source[at]);
        e1 = Math.abs(g1 / (rest + source[at + 1] + source[at + 2]) - c12 - c13 + all);
        e2 = Math.abs(g2 / (rest + source[at] + source[at + 2]) - c12 - c23 + all);
        e3 = Math.abs(g3 / (rest + source[at] + source[at + 1]) - c13 - c23 + all);
        const scale = 1 / (e1 + e2 + e3 + c12 + c13 + c23 - 2 * all);
        e1 *= scale;
        e2 *= scale;
        e3 *= scale;
      }
      const to = 4 * replies[place];
      const s1 = (1 - damping) * ((1 - LEAK) * e1 - messages[to]);
      const s2 = (1 - damping) * ((1 - LEAK) * e2 - messages[to + 1]);
      const s3 = (1 - damping) * ((1 - LEAK) * e3 - messages[to + 2]);
      const s4 = (1 - damping) * (1 - (1 - LEAK) * (e1 + e2 + e3) - messages[to + 3]);
      messages[to] += s1;
      messages[to + 1] += s2;
      messages[to + 2] += s3;
      messages[to + 3] += s4;
      const change = (Math.abs(s1) + Math.abs(s2) + Math.abs(s3) + Math.abs(s4)) / 2;
      tally[0] += change;
      if (change > tally[1]) tally[1] = change;
    }
    return true;
  }

  /** In place, a vertex's weights are those at its turn, which saves a second pass. */
  protected async sweep(damping: number): Promise<SweepResult> {
    const flooding = this.settings.schedule === "flooding";
    const source = flooding ? this.messages.slice() : this.messages;
    const unrolled = this.problem.values === 3;
    this.tally.fill(0);
    await this.each(this.values.length, (vertex) => {
      if (unrolled && this.updateThree(vertex, source, damping)) return;
      this.gather(vertex, source);
      if (!flooding) this.noteWeights(vertex);
      this.send(vertex, damping);
    });
    if (flooding) {
      this.tally[2] = 0;
      await this.refresh();
    }
    const [totalChange, maxChange, biasSum] = this.tally;
    return { totalChange, maxChange, biasSum, edges: this.replies.length };
  }

  private refresh(): Promise<void> {
    return this.each(this.values.length, (vertex) => {
      this.gather(vertex, this.messages);
      this.noteWeights(vertex);
    });
  }

  /** Φ = Σ_vertices ln(normaliser) − Σ_edges ln(1 − the chance that both ends are forced to the same colour). */
  protected async freeEntropy(): Promise<number> {
    const { messages, replies } = this;
    const { offsets, values: colors } = this.problem;
    let sum = 0;
    await this.each(this.values.length, (vertex) => {
      const value = this.values[vertex];
      sum +=
        this.gather(vertex, messages) +
        Math.log(value === 0 ? this.weigh(0) : this.product[1 << (value - 1)]);
      for (let place = offsets[vertex]; place < offsets[vertex + 1]; place++) {
        let clash = 0;
        for (let color = 0; color < colors; color++)
          clash += messages[place * (colors + 1) + color] * messages[replies[place] * (colors + 1) + color];
        sum -= Math.log1p(-clash / (1 - LEAK)) / 2;
      }
    });
    return sum;
  }

  /** Visits each stored weight, with its index among the messages of a `BinaryProblem`. */
  private forEachWeight(visit: (stored: number, general: number) => void): void {
    const { arcs, values: colors } = this.problem;
    const full = (1 << colors) - 1;
    arcs.forEach((arc, place) => {
      for (let color = 0; color <= colors; color++)
        visit(place * (colors + 1) + color, arc * (full + 1) + (full & ~(1 << color)));
    });
  }

  protected choose(fix: number, release: number): Promise<void> {
    return Promise.resolve(chooseValues(this.values, this.weights, this.problem.values, fix, release));
  }

  protected drawMessages(seed: number): Promise<void> {
    return this.writeMessages(startingTokens(this.problem, seed));
  }

  adjust({ rho = this.rho }: Adjustment): Promise<void> {
    this.rho = rho;
    return this.refresh();
  }

  readBiases(): Promise<Float32Array> {
    const {
      weights,
      problem: { variables, values: colors },
    } = this;
    return Promise.resolve(
      new Float32Array(variables).map(
        (_, vertex) => weights[vertex * colors + preferredValue(weights, colors, vertex) - 1],
      ),
    );
  }

  readMessages(): Promise<Float64Array> {
    const messages = new Float64Array(this.replies.length * this.product.length);
    this.forEachWeight((stored, general) => (messages[general] = this.messages[stored]));
    return Promise.resolve(messages);
  }

  writeMessages(messages: Float64Array): Promise<void> {
    this.forEachWeight((stored, general) => (this.messages[stored] = messages[general]));
    return this.refresh();
  }
}
