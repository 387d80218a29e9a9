import { LEAK } from "../../generated/constants.js";
import type { Csp } from "../../problem/csp/csp.js";
import { extentOf } from "../../problem/csp/token-limits.js";
import { fullToken } from "../../problem/csp/tokens.js";
import { chooseValues, preferredValue } from "../choose-values.js";
import type { Adjustment, EngineName, EngineSettings, Values } from "../engine.js";
import { HostEngine } from "../host-engine.js";
import type { SweepResult } from "../host-engine.js";
import type { RhoRule } from "../rule.js";
import { createPassing, drawingRightMessages } from "./tokens/create.js";
import type { PassingAlgorithm } from "./tokens/create.js";
import type { Passing } from "./tokens/passing.js";
import { gammaObedience, normalise } from "./tokens/weights.js";

const obedienceAt = (rho: number): Passing["obedience"] => (rho === 1 ? undefined : gammaObedience(rho));

/** What an edge update costs, in updates of an edge of a formula: some arrays, and a sum over the other tokens. */
export function workPerTableEdge(csp: Csp): number {
  const { domain, scope } = extentOf(csp);
  return 2000 + 100 * 2 ** domain + 10 * 2 ** Math.max(0, scope - domain);
}

/**
 * Token passing behind the Engine interface, by flooding, for any tables. It is also the reference for the tuned
 * colouring engine and the shaders. A variable's bias is its largest weight for a single value, and ρ is γ.
 */
export class ReferenceTokenEngine extends HostEngine {
  override readonly workPerEdge: number;
  protected readonly values: Values;
  private readonly passing: Passing;
  private readonly stride: number;
  /** Shape [variables][stride]: the weight of each single value. */
  private readonly weights: Float64Array;

  /** `domains` are the tokens that the variables are held within while they are free. */
  constructor(
    readonly name: EngineName,
    csp: Csp,
    private readonly domains: ArrayLike<number>,
    algorithm: PassingAlgorithm,
    settings: EngineSettings<RhoRule>,
  ) {
    super(csp.domains.length, settings.pace);
    this.passing = createPassing(csp, algorithm, obedienceAt(settings.rule.rho));
    this.values = new Uint32Array(csp.domains.length);
    this.workPerEdge = workPerTableEdge(csp);
    this.stride = extentOf(csp).domain;
    this.weights = new Float64Array(csp.domains.length * this.stride);
  }

  get bytes(): number {
    return this.passing.right.reduce((sum, message) => sum + 2 * message.byteLength, 0);
  }

  private tokenOf(variable: number): number {
    return this.values[variable] === 0 ? this.domains[variable] : 1 << (this.values[variable] - 1);
  }

  /** A message with a little weight moved to the full token. */
  private leaked(edge: number, message: Float64Array): Float64Array {
    const full = this.passing.messageFrom(edge, (_a, b) => Number(b === this.passing.tokensAt(edge) - 1));
    normalise(full);
    return normalise(message) === 0
      ? full
      : message.map((weight, state) => (1 - LEAK) * weight + LEAK * full[state]);
  }

  protected async sweep(damping: number): Promise<SweepResult> {
    const { passing } = this;
    let [totalChange, maxChange] = [0, 0];
    await this.each(this.values.length, (variable) => {
      passing.allowed[variable] = this.tokenOf(variable);
      passing.updateVariable(variable);
    });
    await this.each(passing.right.length, (edge) => {
      const old = passing.right[edge];
      passing.right[edge] = this.leaked(edge, passing.computeRight(edge)).map(
        (weight, state) => (1 - damping) * weight + damping * old[state],
      );
      const change = old.reduce(
        (sum, weight, state) => sum + Math.abs(weight - passing.right[edge][state]) / 2,
        0,
      );
      totalChange += change;
      maxChange = Math.max(maxChange, change);
    });
    await this.refresh();
    const biasSum = (await this.readBiases()).reduce(
      (sum, bias, variable) => sum + (this.values[variable] === 0 ? bias : 0),
      0,
    );
    return { totalChange, maxChange, biasSum, edges: passing.right.length };
  }

  /** A variable's weights over all of its tokens, as if it were free. */
  summary(variable: number): Float64Array {
    const { weights } = this.passing.summarise(variable, this.domains[variable]);
    normalise(weights);
    return weights;
  }

  private refresh(): Promise<void> {
    return this.each(this.values.length, (variable) => {
      const summary = this.summary(variable);
      for (let value = 0; 1 << value < summary.length; value++)
        this.weights[variable * this.stride + value] = summary[1 << value];
    });
  }

  /** The free entropy, for a colouring only. `CpuColoringEngine` has the equation. */
  protected async freeEntropy(): Promise<number> {
    const { passing, stride } = this;
    let sum = 0;
    await this.each(this.values.length, (variable) => {
      const { weights, logScale } = passing.summarise(variable, this.tokenOf(variable));
      sum += logScale + Math.log(normalise(weights));
    });
    await this.each(passing.right.length / 2, (edge) => {
      const forbidding = (color: number, end: number): number =>
        passing.right[2 * edge + end][fullToken(stride) ^ (1 << color)];
      let clash = 0;
      for (let color = 0; color < stride; color++) clash += forbidding(color, 0) * forbidding(color, 1);
      sum -= Math.log(1 - clash / (1 - LEAK));
    });
    return sum;
  }

  protected choose(fix: number, release: number): Promise<void> {
    return Promise.resolve(chooseValues(this.values, this.weights, this.stride, fix, release));
  }

  protected async drawMessages(seed: number): Promise<void> {
    const { right } = this.passing;
    await this.pace.finish(drawingRightMessages(this.passing, seed));
    await this.each(right.length, (edge) => (right[edge] = this.leaked(edge, right[edge])));
    return this.refresh();
  }

  adjust({ rho }: Adjustment): Promise<void> {
    if (rho !== undefined) this.passing.obedience = obedienceAt(rho);
    return this.refresh();
  }

  readStrengths(): Promise<Float64Array> {
    return Promise.resolve(this.weights.slice());
  }

  readBiases(): Promise<Float64Array> {
    const { weights, stride } = this;
    return Promise.resolve(
      new Float64Array(this.values.length).map(
        (_, variable) => weights[variable * stride + preferredValue(weights, stride, variable) - 1],
      ),
    );
  }

  readMessages(): Promise<Float64Array> {
    return Promise.resolve(Float64Array.from(this.passing.right.flatMap((message) => [...message])));
  }

  writeMessages(messages: Float64Array): Promise<void> {
    let at = 0;
    for (const message of this.passing.right) message.set(messages.subarray(at, (at += message.length)));
    return this.refresh();
  }
}
