import { CERTITUDE_FREE_COST, CERTITUDE_SPREAD } from "../../generated/constants.js";
import { FALSE, FREE, TRUE } from "../../problem/cnf/assignment.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { isSatisfied } from "../../problem/cnf/simplify.js";
import { clauseOrder } from "../clause-order.js";
import type { ClauseOrder } from "../clause-order.js";
import { countFree, started } from "../engine.js";
import type { Adjustment, EngineSettings, Floats, Ranking, SteppedEngine, Values } from "../engine.js";
import { fromEtas, toEtas } from "../etas.js";
import { HostEngine } from "../host-engine.js";
import type { SweepResult } from "../host-engine.js";
import { traitsOf, withRho } from "../rule.js";
import { startingMessages } from "../starting-message.js";
import { Messages } from "./messages.js";
import { sweepClauses } from "./sweep.js";

/** The textbook engine, against which the cpu and gpu engines are checked. It is written to be read, not to be fast. */
export class ReferenceFormulaEngine extends HostEngine implements SteppedEngine {
  readonly name = "reference";
  protected readonly values: Values;
  private readonly state: Messages;
  private readonly dropped: Uint8Array;
  /** The values of the locked variables alone. */
  private readonly lockedValues: Values;
  private ranking: Ranking = "bias";

  private constructor(
    private readonly graph: FactorGraph,
    private readonly settings: EngineSettings,
    private readonly order: ClauseOrder | undefined,
    floor?: number,
  ) {
    super(graph.variables, settings.pace);
    this.values = new Uint32Array(graph.variables);
    this.state = new Messages(graph, settings.rule, this.values, floor);
    this.lockedValues = new Uint32Array(graph.variables);
    this.dropped = new Uint8Array(graph.clauses);
  }

  /** `floor` is the least 1 − η, for comparisons with an engine that has one. */
  static async create(
    graph: FactorGraph,
    settings: EngineSettings,
    floor?: number,
  ): Promise<ReferenceFormulaEngine> {
    const engine = new ReferenceFormulaEngine(graph, settings, await clauseOrder(graph, settings), floor);
    await engine.valuesChanged();
    return started(engine, settings);
  }

  get bytes(): number {
    const { variables, literals, offsets } = this.graph;
    // Three copies of the messages during a sweep, and three f64 per literal.
    return 24 * literals.length + 48 * variables + literals.byteLength + offsets.byteLength;
  }

  protected async sweep(damping: number): Promise<SweepResult> {
    const { graph, state } = this;
    const sweep = { damping, order: this.order?.(), dropped: this.dropped };
    const changes = await sweepClauses(graph, state, sweep, this.pace);
    let biasSum = 0;
    await this.each(graph.variables, (variable) => {
      if (this.values[variable] === FREE) biasSum += Math.abs(state.bias(variable));
    });
    return { ...changes, biasSum };
  }

  protected async freeEntropy(): Promise<number> {
    let sum = 0;
    await this.each(this.graph.clauses, (clause) => (sum += this.state.clauseTerm(clause)));
    await this.each(this.graph.variables, (variable) => (sum += this.state.variableTerm(variable)));
    return sum;
  }

  protected async choose(fix: number, release: number): Promise<void> {
    const { values } = this;
    const strengths = await this.readStrengths();
    const support = (variable: number): number => (values[variable] === TRUE ? 1 : -1) * strengths[variable];
    const all = Array.from(values.keys());
    const free = all
      .filter((variable) => values[variable] === FREE)
      .sort((a, b) => Math.abs(strengths[b]) - Math.abs(strengths[a]));
    const fixed = all
      .filter((variable) => values[variable] !== this.lockedValues[variable])
      .sort((a, b) => support(a) - support(b));
    for (const variable of free.slice(0, fix)) values[variable] = strengths[variable] < 0 ? FALSE : TRUE;
    for (const variable of fixed.slice(0, release)) values[variable] = FREE;
  }

  protected override valuesChanged(): Promise<void> {
    return this.state.valuesChanged(this.pace);
  }

  protected drawMessages(seed: number): Promise<void> {
    const messageOf = startingMessages(seed, this.settings.rule);
    this.dropped.fill(0);
    this.lockedValues.fill(FREE);
    const { clauses, offsets } = this.graph;
    return this.each(clauses, (clause) => {
      for (let edge = offsets[clause]; edge < offsets[clause + 1]; edge++)
        this.state.set(edge, messageOf(edge, offsets[clause + 1] - offsets[clause]));
    });
  }

  adjust({
    rho,
    ranking = this.ranking,
    reinforcement = this.state.reinforcement,
  }: Adjustment): Promise<void> {
    this.state.reinforcement = reinforcement;
    this.state.rule = withRho(this.state.rule, rho);
    this.ranking = ranking;
    return Promise.resolve();
  }

  /** Shape [variables]: what the variables are ranked by, with the sign of the bias. */
  async readStrengths(): Promise<Float64Array> {
    const biases = await this.readBiases();
    if (this.ranking === "bias") return biases;
    return biases.map((bias, variable) => {
      const { first, second } = this.state.weightsOf(variable);
      const cost = Math.min(first, second) + CERTITUDE_FREE_COST * Math.max(0, 1 - first - second);
      return (bias < 0 ? -1 : 1) / (1 + CERTITUDE_SPREAD * Math.sqrt(cost));
    });
  }

  protected override async lockAndDrop(support: number): Promise<number> {
    if (this.order) return 0;
    const { graph, values, lockedValues } = this;
    (await this.readBiases()).forEach((bias, variable) => {
      if ((values[variable] === TRUE ? bias : -bias) >= support) lockedValues[variable] = values[variable];
    });
    await this.each(graph.clauses, (clause) => {
      if (!isSatisfied(graph, lockedValues, clause)) return;
      this.dropped[clause] = 1;
      for (let edge = graph.offsets[clause]; edge < graph.offsets[clause + 1]; edge++)
        this.state.set(edge, 1);
    });
    return graph.variables - countFree(lockedValues);
  }

  async readBiases(): Promise<Float64Array> {
    const biases = new Float64Array(this.graph.variables);
    await this.each(biases.length, (variable) => (biases[variable] = this.state.bias(variable)));
    return biases;
  }

  async readWeights(into: Float64Array = new Float64Array(3 * this.graph.variables)): Promise<Float64Array> {
    await this.each(this.graph.variables, (variable) => {
      const { first, second, free } = this.state.weightsOf(variable);
      into.set([first, second, free], 3 * variable);
    });
    return into;
  }

  readMessages(): Promise<Float64Array> {
    return Promise.resolve(this.state.messages.slice());
  }

  writeMessages(messages: Float64Array): Promise<void> {
    return this.state.setAll(messages, this.pace);
  }

  readEtas(into: Floats): Promise<void> {
    return Promise.resolve(toEtas(this.state.messages, into));
  }

  async writeEtas(etas: Floats): Promise<boolean> {
    const messages = new Float64Array(etas.length);
    if (!fromEtas(etas, traitsOf(this.settings.rule).discrete, messages)) return false;
    await this.writeMessages(messages);
    return true;
  }

  writeLiteralWeights(weights: Float64Array): Promise<void> {
    return Promise.resolve(this.state.setFields(weights.map(Math.log)));
  }

  protected override checkMessages(): void {
    this.state.checkSums();
  }
}
