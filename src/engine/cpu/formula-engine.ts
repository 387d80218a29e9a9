import { sum } from "../../base/arrays.js";
import { mix } from "../../base/random.js";
import { threadsFor } from "../../base/threads.js";
import { MESSAGE_FLOOR, STORED_WARNING } from "../../generated/constants.js";
import { logFactorOf } from "../../problem/cnf/factor-graph.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { countDegrees } from "../../problem/cnf/simplify.js";
import { clauseOrder } from "../clause-order.js";
import type { ClauseOrder } from "../clause-order.js";
import { started, threadsWorth } from "../engine.js";
import type { Adjustment, EngineSettings, Floats, SteppedEngine, Values } from "../engine.js";
import { HostEngine } from "../host-engine.js";
import type { SweepResult } from "../host-engine.js";
import { Messages } from "../reference/messages.js";
import { sweepClauses } from "../reference/sweep.js";
import { traitsOf, withRho } from "../rule.js";
import type { Rule } from "../rule.js";
import { weighProducts } from "../weigh-products.js";
import { dropClauses, forEachEdge, loadSoftness, placeClauses } from "./clauses.js";
import { exportEtas, importEtas } from "./exchange.js";
import { Layout } from "./layout.js";
import { LiveVariables } from "./live-variables.js";
import * as map from "../../generated/formula-map.js";
import { setOwnBiases, sweepOwn } from "./own-rule.js";
import { chooseVariables } from "./selection.js";
import { checkProducts, rescaleProducts } from "./underflow.js";

/** Fills `factors` with what `logFactorOf` gives for the logarithms of `weights`, without taking a logarithm. */
function fillFactors(weights: Float64Array, factors: Float32Array): void {
  for (let literal = 0; literal < weights.length; literal += 2) {
    const larger = Math.max(weights[literal], weights[literal + 1]);
    factors[literal] = weights[literal + 1] / larger;
    factors[literal + 1] = weights[literal] / larger;
  }
}

/** The tuned engine: f32 and WebAssembly SIMD on any number of threads. assembly/engine/index.ts explains its layout. */
export class CpuFormulaEngine extends HostEngine implements SteppedEngine {
  readonly name = "cpu";
  protected readonly values: Values;
  private readonly live: LiveVariables;
  /** The slots of the variables whose products are stored scaled up, with the logarithm of what was divided out. */
  private scales = new Map<number, number>();
  /** The edges that have not been dropped; undefined until the clauses have been placed. */
  private edges: number | undefined;
  /** The change in η that a stored change of 1 stands for. It differs from 1 because a warning is stored as ½. */
  private readonly unit: number;
  /**
   * The weights from `writeLiteralWeights`. Their logarithms are slow to take and seldom needed, so `fields` takes them
   * on demand.
   */
  private literalWeights: { readonly weights: Float64Array; logs?: Float64Array } | undefined;

  private constructor(
    private readonly graph: FactorGraph,
    private readonly settings: EngineSettings,
    private readonly layout: Layout,
    private readonly order: ClauseOrder | undefined,
  ) {
    super(graph.variables, settings.pace);
    const { kernel, discrete, rho, sigma } = traitsOf(settings.rule);
    this.values = layout.wordsAt(map.VALUES, graph.variables);
    this.live = new LiveVariables(layout, graph.variables);
    this.unit = discrete ? 1 / (1 - STORED_WARNING) : 1;
    layout.threads.set(map.RULE, kernel);
    layout.threads.floats[map.RHO / 4] = rho;
    layout.threads.floats[map.SIGMA / 4] = sigma;
  }

  static async create(
    graph: FactorGraph,
    settings: EngineSettings,
    threads?: number,
  ): Promise<CpuFormulaEngine> {
    const order = await clauseOrder(graph, settings);
    const count = order ? 1 : (threads ?? threadsFor(settings.pace, threadsWorth(graph.literals.length)));
    const layout = await Layout.create(graph, count, settings);
    return started(new CpuFormulaEngine(graph, settings, layout, order), settings);
  }

  get bytes(): number {
    return this.layout.bytes;
  }

  /** The rule at the ρ that `adjust` last set, rounded as the kernels read it. */
  private get rule(): Rule {
    return withRho(this.settings.rule, this.layout.threads.floats[map.RHO / 4]);
  }

  /** The logarithms of the literals' prior weights, as in `FactorGraph`. */
  private get fields(): Float64Array | undefined {
    const given = this.literalWeights;
    return given ? (given.logs ??= given.weights.map(Math.log)) : this.graph.fields;
  }

  protected async sweep(damping: number): Promise<SweepResult> {
    const { layout } = this;
    const { threads } = layout;
    if (this.order) return this.sweepInOrder(damping, this.order());
    const { rule, schedule } = this.settings;
    threads.floats[map.DAMPING / 4] = damping;
    // Scaled products would drift out of range if they were updated in place.
    threads.set(map.IN_PLACE, Number(schedule === "in-place" && this.scales.size === 0));
    if (rule.kind === "own") await sweepOwn(layout, rule, this.pace);
    else await layout.pass(map.TASK_SWEEP_BLOCK, map.TASK_SWEEP_TILE);
    await this.productsChanged();
    return {
      totalChange: this.unit * sum(layout.results(map.TOTAL_CHANGE)),
      maxChange: this.unit * Math.max(0, ...layout.results(map.MAX_CHANGE)),
      biasSum: sum(layout.results(map.BIAS_SUM)),
      edges: this.edges ?? 0,
    };
  }

  /** SIMD and threads cannot help a schedule that updates one clause at a time, so the reference's update serves. */
  private async sweepInOrder(damping: number, order: Uint32Array): Promise<SweepResult> {
    const { graph, layout, pace } = this;
    const state = await Messages.from(
      { ...graph, fields: this.fields },
      this.rule,
      this.values,
      await this.readMessages(),
      pace,
      MESSAGE_FLOOR,
    );
    state.reinforcement = layout.threads.floats[map.REINFORCEMENT / 4];
    const changes = await sweepClauses(graph, state, { damping, order }, pace);
    await this.writeMessages(state.messages);
    return { ...changes, biasSum: sum(layout.results(map.BIAS_SUM)) };
  }

  /** Mends what the kernels cannot compute from new products: the products that underflow, and a user's biases. */
  private async productsChanged(): Promise<void> {
    this.scales = rescaleProducts(this.layout, this.live, () => this.fields);
    if (this.scales.size > 0 || this.settings.rule.kind === "own") await this.weigh();
  }

  /** Makes the biases follow from the products. */
  private weigh(): Promise<void> {
    const { rule } = this.settings;
    if (rule.kind === "own") return setOwnBiases(this.layout, rule, this.live, this.pace);
    return this.layout.onBlocks(map.TASK_WEIGH);
  }

  /** Makes the products and the biases follow from the messages as they are. */
  private async messagesChanged(): Promise<void> {
    await this.layout.onBlocks(map.TASK_MULTIPLY);
    await this.productsChanged();
  }

  protected async freeEntropy(): Promise<number> {
    await this.layout.pass(map.TASK_MEASURE_BLOCK, map.TASK_MEASURE_TILE);
    let { freeEntropy } = this.layout;
    for (const [slot, scale] of this.scales) freeEntropy += this.values[slot] === 0 ? scale : 0;
    return freeEntropy;
  }

  protected choose(fix: number, release: number): Promise<void> {
    return chooseVariables(this.layout, fix, release);
  }

  protected override async valuesChanged(): Promise<void> {
    if (!traitsOf(this.settings.rule).needsDegrees) return;
    await this.countDegrees();
    await this.weigh();
  }

  private async countDegrees(): Promise<void> {
    if (!traitsOf(this.settings.rule).needsDegrees) return;
    const degrees = new Float32Array(2 * this.graph.variables);
    await countDegrees(this.graph, this.live.readValues(), degrees, this.pace);
    this.live.fillByLiteral(this.layout.floatsAt(map.DEGREES, degrees.length), (literal) => degrees[literal]);
  }

  protected async drawMessages(seed: number): Promise<void> {
    const { graph, layout, live, pace } = this;
    if (live.anyLocked) {
      live.unlock();
      this.edges = undefined;
    }
    if (this.edges === undefined) await placeClauses(layout, graph, pace);
    this.edges = graph.literals.length;
    if (graph.softness) await loadSoftness(layout, graph.softness, pace);
    this.writeFields();
    layout.threads.set(map.SEED, mix(seed));
    layout.threads.set(map.EXCHANGING_ETAS, 0);
    await layout.pass(map.TASK_KEEP, map.TASK_DRAW);
    await this.countDegrees();
    await this.messagesChanged();
  }

  private writeFields(): void {
    const { fields } = this;
    if (!fields) return;
    this.live.fillByLiteral(this.layout.useFields(this.graph.variables), (literal) => {
      const log = logFactorOf(fields, literal);
      return log < 0 ? Math.exp(log) : 1;
    });
  }

  adjust({ rho, ranking, reinforcement }: Adjustment): Promise<void> {
    const { threads } = this.layout;
    if (rho !== undefined) threads.floats[map.RHO / 4] = rho;
    if (reinforcement !== undefined) threads.floats[map.REINFORCEMENT / 4] = reinforcement;
    if (ranking) threads.set(map.BY_CERTITUDE, Number(ranking === "certitude"));
    return rho === undefined ? Promise.resolve() : this.weigh();
  }

  protected override async lockAndDrop(support: number): Promise<number> {
    if (this.order) return 0;
    const locked = await this.live.lock(support);
    this.writeFields();
    await dropClauses(this.layout);
    this.edges = this.layout.countEdges();
    await this.valuesChanged();
    if (this.scales.size > 0) await this.messagesChanged();
    return locked;
  }

  override readValues(): Promise<Values> {
    return Promise.resolve(this.live.readValues());
  }

  readBiases(): Promise<Float32Array> {
    return Promise.resolve(this.live.readBiases());
  }

  readWeights(into: Float64Array = new Float64Array(3 * this.graph.variables)): Promise<Float64Array> {
    const { layout, live, rule } = this;
    const degrees = layout.floatsAt(map.DEGREES, traitsOf(rule).needsDegrees ? 2 * live.variables : 0);
    weighProducts(rule, layout.floatsAt(map.PRODUCTS, 2 * live.variables), degrees, into);
    live.spreadWeights(into);
    return Promise.resolve(into);
  }

  async readMessages(): Promise<Float64Array> {
    const messages = new Float64Array(this.graph.literals.length);
    const floats = this.layout.threads.floats;
    const read = (place: number, edge: number): void => {
      messages[edge] = this.unit * floats[place] - (this.unit - 1);
    };
    await forEachEdge(this.layout, this.graph, read, this.pace);
    return messages;
  }

  async writeMessages(messages: Float64Array): Promise<void> {
    const floats = this.layout.threads.floats;
    const write = (place: number, edge: number): void => {
      floats[place] = (messages[edge] + (this.unit - 1)) / this.unit;
    };
    await forEachEdge(this.layout, this.graph, write, this.pace);
    await this.messagesChanged();
  }

  readEtas(into: Floats): Promise<void> {
    return exportEtas(this.layout, into);
  }

  async writeEtas(etas: Floats): Promise<boolean> {
    if (!(await importEtas(this.layout, etas, traitsOf(this.settings.rule).discrete))) return false;
    await this.messagesChanged();
    return true;
  }

  writeLiteralWeights(weights: Float64Array): Promise<void> {
    this.literalWeights = { weights };
    fillFactors(weights, this.layout.useFields(this.graph.variables));
    return this.messagesChanged();
  }

  protected override checkMessages(): void {
    checkProducts(this.layout, this.live, this.scales, this.fields);
  }

  override dispose(): Promise<void> {
    return this.layout.threads.close();
  }
}
