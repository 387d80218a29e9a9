// The reference's state: one message for each edge of a formula, and for each literal the sum of its messages'
// logarithms. A clause's new messages follow from those sums by the equations of equations.ts.
import { assert } from "../../base/assert.js";
import type { Pace } from "../../base/pace.js";
import { FREE } from "../../problem/cnf/assignment.js";
import { logFactorOf, satisfying } from "../../problem/cnf/factor-graph.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { countDegrees } from "../../problem/cnf/simplify.js";
import type { Values } from "../engine.js";
import { traitsOf } from "../rule.js";
import type { Rule } from "../rule.js";
import { logNormaliser, ownWeights, sumsOfOthers, weights } from "./equations.js";
import type { Side, Weights } from "./equations.js";

/**
 * The least 1 − η. It is small enough to stand for 0 beside any weight that f64 can resolve, and large enough to have a
 * logarithm.
 */
export const EXACT_FLOOR = 1e-200;

/** A formula's messages in f64, and everything that follows from them. */
export class Messages {
  /** Shape [edges]: 1 − η. */
  readonly messages: Float64Array;
  /** Shape [2·variables]: over the clauses that hold each literal, Σ ln(1 − η) with its field, or the number of warnings. */
  private readonly sums: Float64Array;
  /** Shape [2·variables]: what rounding has dropped from each sum. */
  private readonly roundings: Float64Array;
  private readonly degrees: Float64Array;
  private readonly discrete: boolean;
  private fields: Float64Array | undefined;
  /** The power r of reinforcement, as in `Adjustment`. */
  reinforcement = 0;

  constructor(
    private readonly graph: FactorGraph,
    public rule: Rule,
    private readonly values: Values,
    private readonly floor = EXACT_FLOOR,
  ) {
    this.messages = new Float64Array(graph.literals.length).fill(1);
    this.sums = new Float64Array(2 * graph.variables);
    this.roundings = new Float64Array(2 * graph.variables);
    this.degrees = new Float64Array(2 * graph.variables);
    this.discrete = traitsOf(rule).discrete;
    if (graph.fields) this.setFields(graph.fields);
  }

  static async from(
    graph: FactorGraph,
    rule: Rule,
    values: Values,
    messages: Float64Array,
    pace: Pace,
    floor?: number,
  ): Promise<Messages> {
    const state = new Messages(graph, rule, values, floor);
    await state.valuesChanged(pace);
    await state.setAll(messages, pace);
    return state;
  }

  /** Replaces the factor graph's `fields`, and keeps the messages. */
  setFields(fields: Float64Array): void {
    this.fields = fields;
    this.sums.forEach((_, literal) => (this.sums[literal] = logFactorOf(fields, literal)));
    this.roundings.fill(0);
    this.graph.literals.forEach((literal, edge) => this.add(literal, this.term(edge)));
  }

  /** Asserts that each running sum is still the sum of its literal's terms. */
  checkSums(): void {
    const { fields } = this;
    const sums = this.sums.map((_, literal) => (fields ? logFactorOf(fields, literal) : 0));
    this.graph.literals.forEach((literal, edge) => (sums[literal] += this.term(edge)));
    sums.forEach((sum, literal) => {
      const gap = Math.abs(this.sums[literal] + this.roundings[literal] - sum);
      assert(gap <= 1e-9 * (1 - Math.min(0, sum)), "a literal's sum is that of its messages");
    });
  }

  /** Call after any change to the values, and before the first update. */
  async valuesChanged(pace: Pace): Promise<void> {
    if (traitsOf(this.rule).needsDegrees) await countDegrees(this.graph, this.values, this.degrees, pace);
  }

  set(edge: number, message: number): void {
    const literal = this.graph.literals[edge];
    this.add(literal, -this.term(edge));
    this.messages[edge] = this.discrete ? message : Math.max(message, this.floor);
    this.add(literal, this.term(edge));
  }

  setAll(messages: Float64Array, pace: Pace): Promise<void> {
    return pace.forEach(messages.length, (edge) => this.set(edge, messages[edge]));
  }

  /** The new 1 − η of each of a clause's edges, where η(a→i) = (1 − ε)·∏ δ(j→a) over the other variables j. */
  update(clause: number): number[] {
    const logDeltas = this.edgesOf(clause).map((edge) => this.logDelta(edge));
    const floor = this.discrete ? 0 : this.floor;
    return sumsOfOthers(logDeltas).map((logEta) =>
      Math.max(floor, -Math.expm1(this.logHardness(clause) + logEta)),
    );
  }

  /** Warnings towards true less warnings towards false. */
  localField(variable: number): number {
    return this.sums[2 * variable] - this.sums[2 * variable + 1];
  }

  /** A variable's weights: `first` for true, `second` for false, and `free`. */
  weightsOf(variable: number): Weights {
    return this.weigh(2 * variable + 1);
  }

  bias(variable: number): number {
    const { first, second } = this.weightsOf(variable);
    return first - second;
  }

  /**
   * A clause's term of the free entropy: ln[∏(U + S − ρUS) − (1 − ε)·∏U(1 − ρS)] over its free variables, less ln(T + F
   * − ρTF) for each.
   */
  clauseTerm(clause: number): number {
    const edges = this.edgesOf(clause);
    const { rho } = traitsOf(this.rule);
    const logViolated = edges.reduce((sum, edge) => sum + this.logDelta(edge), this.logHardness(clause));
    let term = Math.log(Math.max(this.floor, -Math.expm1(logViolated)));
    for (const edge of edges) {
      const literal = this.graph.literals[edge];
      if (this.values[literal >> 1] !== FREE) continue;
      term += logNormaliser(rho, this.side(literal, edge).log, this.side(literal ^ 1).log);
      term -= this.variableTerm(literal >> 1);
    }
    return term;
  }

  /**
   * A free variable's term of the free entropy, ln(T + F − ρTF). Together with the clauses' terms, a variable of degree
   * d counts 1 − d times.
   */
  variableTerm(variable: number): number {
    if (this.values[variable] !== FREE) return 0;
    return logNormaliser(
      traitsOf(this.rule).rho,
      this.side(2 * variable + 1).log,
      this.side(2 * variable).log,
    );
  }

  /** ln(1 − ε). */
  private logHardness(clause: number): number {
    const { softness, offsets } = this.graph;
    return Math.log1p(-(softness?.[offsets[clause]] ?? 0));
  }

  /** ln δ(i→a): the weight of "i fails to satisfy a". */
  private logDelta(edge: number): number {
    const literal = this.graph.literals[edge];
    const value = this.values[literal >> 1];
    if (value !== FREE) return value === satisfying(literal) ? -Infinity : 0;
    const { first: delta, second, free } = this.weigh(literal, edge);
    return delta < 0.5 ? Math.log(delta) : Math.log1p(-(second + free));
  }

  /** The rule itself: the weights of a literal being false, true and neither, without the message on one edge. */
  private weigh(literal: number, without?: number): Weights {
    const { rule } = this;
    switch (rule.kind) {
      case "warning": {
        const omitted = without === undefined ? 0 : this.term(without);
        const field = this.sums[literal] - omitted - this.sums[literal ^ 1];
        return { first: Number(field < 0), second: Number(field > 0), free: Number(field === 0) };
      }
      case "rho": {
        const r = without === undefined ? 0 : this.reinforcement;
        return weights(rule.rho, 0, this.reinforced(literal, r, without), this.reinforced(literal ^ 1, r));
      }
      case "sigma":
        return weights(rule.rho, rule.sigma, this.side(literal, without), this.side(literal ^ 1));
      case "own":
        return ownWeights(rule, this.side(literal, without), this.side(literal ^ 1), (literal & 1) === 1);
    }
  }

  /**
   * The logarithm of a literal's product, which leaves out the edge `without`, and the number of unsatisfied clauses
   * that hold the literal.
   */
  private side(literal: number, without?: number): Side {
    const omitted = without === undefined ? 0 : this.term(without);
    return {
      log: Math.min(0, this.sums[literal] - omitted + this.roundings[literal]),
      count: this.degrees[literal],
    };
  }

  /** As `side`, but the lesser of a variable's two products is multiplied by their ratio to the power r. */
  private reinforced(literal: number, r: number, without?: number): Side {
    const { log, count } = this.side(literal, without);
    return { log: log + r * Math.min(0, this.sums[literal] - this.sums[literal ^ 1]), count };
  }

  private term(edge: number): number {
    return this.discrete ? 1 - this.messages[edge] : Math.log(this.messages[edge]);
  }

  /** Adds a term to a literal's sum by Knuth's two-sum, so that sums do not drift as messages are replaced. */
  private add(literal: number, term: number): void {
    const before = this.sums[literal];
    const after = before + term;
    const added = after - before;
    this.roundings[literal] += before - (after - added) + (term - added);
    this.sums[literal] = after;
  }

  private edgesOf(clause: number): number[] {
    const edges: number[] = [];
    for (let edge = this.graph.offsets[clause]; edge < this.graph.offsets[clause + 1]; edge++)
      edges.push(edge);
    return edges;
  }
}
