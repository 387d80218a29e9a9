// SP for colouring, in closed form. η(i) is the chance that a vertex is forced to colour i, and G(T) the product
// over its other neighbours of 1 − Σ_{i∈T} η(i), for each set T of colours. Then, by inclusion and exclusion,
//   η(i) = Σ_{T∋i} ±G(T) / Σ_T ±G(T).
// With ρ below 1 a vertex also picks colours freely, with weight (1 − ρ)·G({i}); ρ = 0 is BP.
import { Random } from "../../base/random.js";
import { DAMPING, RHO, TASK_MEASURE, TASK_SURVEY, TASK_WEIGH } from "../../generated/coloring-map.js";
import { LEAK } from "../../generated/constants.js";
import { chooseValues, preferredValue } from "../choose-values.js";
import { workPerSurvey } from "../coloring-surveys.js";
import type { Adjustment, EngineSettings, Values } from "../engine.js";
import { HostEngine } from "../host-engine.js";
import type { SweepResult } from "../host-engine.js";
import type { Coloring } from "../reinforced.js";
import type { RhoRule } from "../rule.js";
import { ColoringKernels } from "./coloring-kernels.js";

/**
 * Surveys for 3 to MOST_CPU_COLORS colours, in WebAssembly SIMD on every thread. A message is η of each colour, then the
 * rest. A vertex's weights have the same width, and end with 0.
 */
export class CpuColoringEngine extends HostEngine {
  readonly name = "cpu";
  override readonly workPerEdge: number;
  protected readonly values: Values;
  private readonly width: number;
  private rho: number;

  private constructor(
    private readonly problem: Coloring,
    private readonly settings: EngineSettings<RhoRule>,
    private readonly kernels: ColoringKernels,
  ) {
    super(problem.graph.variables, settings.pace);
    this.values = kernels.values;
    this.width = problem.colors + 1;
    this.rho = settings.rule.rho;
    this.workPerEdge = workPerSurvey(problem.colors);
  }

  static async create(
    problem: Coloring,
    settings: EngineSettings<RhoRule>,
    threads: number,
  ): Promise<CpuColoringEngine> {
    const { graph, colors } = problem;
    const flooding = settings.schedule === "flooding";
    const needs = { width: colors + 1, workPerArc: workPerSurvey(colors), threads, flooding };
    return new CpuColoringEngine(
      problem,
      settings,
      await ColoringKernels.create(graph, needs, settings.pace),
    );
  }

  get bytes(): number {
    const { messages, weights } = this.kernels;
    return messages.byteLength + this.problem.graph.arcs.byteLength + weights.byteLength;
  }

  override dispose(): Promise<void> {
    return this.kernels.dispose();
  }

  /** Sweeps once. In place, each vertex keeps the weights that it had at its turn, which saves a second pass. */
  protected async sweep(damping: number): Promise<SweepResult> {
    const result = await this.kernels.run(TASK_SURVEY, { [DAMPING]: damping, [RHO]: this.rho });
    if (this.settings.schedule !== "flooding") return result;
    return { ...result, biasSum: (await this.kernels.run(TASK_WEIGH, {})).biasSum };
  }

  private async refresh(): Promise<void> {
    await this.kernels.run(TASK_WEIGH, { [RHO]: this.rho });
  }

  /** Φ = Σ_vertices ln(normaliser) − Σ_edges ln(1 − the chance that both ends are forced to the same colour). */
  protected async freeEntropy(): Promise<number> {
    return (await this.kernels.run(TASK_MEASURE, { [RHO]: this.rho })).freeEntropy;
  }

  /** Visits each stored weight, with its index among the messages of a `BinaryProblem`. */
  private forEachWeight(visit: (stored: number, general: number) => void): void {
    const { graph, colors } = this.problem;
    const full = (1 << colors) - 1;
    graph.arcs.forEach((arc, place) => {
      for (let color = 0; color <= colors; color++)
        visit(place * this.width + color, (arc ^ 1) * (full + 1) + (full & ~(1 << color)));
    });
  }

  protected choose(fix: number, release: number): Promise<void> {
    return Promise.resolve(chooseValues(this.values, this.kernels.weights, this.width, fix, release));
  }

  /** Draws the messages of `startingTokens`, without its weight for every set of colours. */
  protected async drawMessages(seed: number): Promise<void> {
    const { width, pace } = this;
    const { messages } = this.kernels;
    const { graph, colors } = this.problem;
    const random = new Random(seed);
    const weights = new Float64Array(colors);
    // Shape [arcs]: the place that sends to each arc.
    const senders = new Int32Array(graph.arcs.length);
    await pace.inRanges(senders.length, (start, end) => {
      for (let place = start; place < end; place++) senders[graph.arcs[place] ^ 1] = place;
    });
    await pace.inRanges(senders.length, (start, end) => {
      for (let arc = start; arc < end; arc++) {
        const at = senders[arc] * width;
        let total = 0;
        for (let color = 0; color < colors; color++) total += weights[color] = 1 - random.next();
        for (let color = 0; color < colors; color++)
          messages[at + color] = ((1 - LEAK) * weights[color]) / total;
        messages[at + colors] = LEAK;
      }
    });
    await this.refresh();
  }

  adjust({ rho = this.rho }: Adjustment): Promise<void> {
    this.rho = rho;
    return this.refresh();
  }

  readBiases(): Promise<Float32Array> {
    const { width } = this;
    const { weights } = this.kernels;
    return Promise.resolve(
      new Float32Array(this.values.length).map(
        (_, vertex) => weights[vertex * width + preferredValue(weights, width, vertex) - 1],
      ),
    );
  }

  readMessages(): Promise<Float64Array> {
    const { graph, colors } = this.problem;
    const messages = new Float64Array(graph.arcs.length * 2 ** colors);
    this.forEachWeight((stored, general) => (messages[general] = this.kernels.messages[stored]));
    return Promise.resolve(messages);
  }

  writeMessages(messages: Float64Array): Promise<void> {
    this.forEachWeight((stored, general) => (this.kernels.messages[stored] = messages[general]));
    return this.refresh();
  }
}
