import { forEach } from "../../base/pace.js";
import type { Pace, Pausing } from "../../base/pace.js";
import { FACTOR_FLOOR } from "../../generated/constants.js";
import { entriesOf, factorsPerPause } from "../../problem/factors/model.js";
import type { FactorGroup, Model } from "../../problem/factors/model.js";
import type { Batch, Report } from "../engine.js";
import { largestIn, normalized, runSweeps } from "../factor-engine.js";
import type { Changes, FactorEngine, Semiring } from "../factor-engine.js";
import { computeMessages, logSum } from "./factor-equations.js";
import type { Exchange } from "./factor-equations.js";

/**
 * The floor of a message's logarithm. It is far below the logarithm of any product of real weights, and still finite,
 * so that a message can be divided out.
 */
const DEEP_FLOOR = -1e9;
/** Weights below the tuned engines' floor are not damped, since a damped weight would never arrive at 0. */
const LOG_UNDAMPED = Math.log(FACTOR_FLOOR);
/** A logarithm costs about as much as this many steps of a tuned kernel. */
const STEPS_PER_LOGARITHM = 8;

/** Visits each factor of a model. The exchange is working space for the factor's group. */
export function* eachFactor(model: Model, visit: (exchange: Exchange, index: number) => void): Pausing {
  for (const group of model.groups) {
    const [cavities, messages] = [new Float64Array(group.width), new Float64Array(group.width)];
    const exchange = { group, cavities, messages };
    const steps = STEPS_PER_LOGARITHM * (group.kind === "table" ? entriesOf(group.sizes) : group.width);
    yield* forEach(group.count, (index) => visit(exchange, index), factorsPerPause(steps));
  }
}

/** Belief propagation on a factor graph in double precision, and in logarithms, so that nothing underflows. */
export class ReferenceFactorEngine implements FactorEngine {
  readonly name = "reference";
  readonly workPerEdge = 1;
  private readonly logPriors: Float64Array;
  private readonly logMessages: Float64Array;
  /** Shape [values]: the logarithm of each prior times all its messages. */
  readonly logBeliefs: Float64Array;

  /** Given the tuned engines' floor as `logFloor`, the reference gives the figures that the tuned engines should give. */
  constructor(
    readonly model: Model,
    private readonly semiring: Semiring,
    private readonly pace: Pace,
    private readonly logFloor = DEEP_FLOOR,
  ) {
    this.logPriors = new Float64Array(model.logPriors.length);
    this.logBeliefs = new Float64Array(model.logPriors.length);
    this.logMessages = new Float64Array(model.messageLength);
  }

  run(batch: Batch): Promise<Report> {
    return runSweeps(batch, this.model.edges, this.pace, (damping) => this.pace.finish(this.sweep(damping)));
  }

  /** Sets the cavities of a factor from the present messages. Returns the sum of the logarithms that scaled them. */
  listen({ group, cavities }: Exchange, index: number): number {
    const { logBeliefs, logMessages } = this;
    let logScale = 0;
    this.eachEdge(group, index, (belief, message, start, size) => {
      for (let value = 0; value < size; value++)
        cavities[start + value] = logBeliefs[belief + value] - logMessages[message + value];
      logScale += this.scale(cavities, start, start + size);
    });
    return logScale;
  }

  private *sweep(damping: number): Pausing<Changes> {
    const { logMessages } = this;
    const plus = this.semiring === "sum" ? logSum : Math.max;
    const [logOfOld, logOfNew] = [Math.log(damping), Math.log(1 - damping)];
    let [totalChange, maxChange] = [0, 0];
    yield* eachFactor(this.model, (exchange, index) => {
      this.listen(exchange, index);
      computeMessages(exchange, index, plus, this.logFloor);
      this.eachEdge(exchange.group, index, (_belief, message, start, size) => {
        this.scale(exchange.messages, start, start + size);
        for (let value = 0; value < size; value++) {
          const old = logMessages[message + value];
          const target = exchange.messages[start + value];
          const isTiny = Math.max(old, target) < LOG_UNDAMPED;
          const damped = isTiny ? target : logSum(logOfNew + target, logOfOld + old);
          const change = -Math.expm1(-Math.abs(damped - old));
          logMessages[message + value] = damped;
          totalChange += change;
          maxChange = Math.max(maxChange, change);
        }
      });
    });
    yield* this.updateBeliefs();
    return { totalChange, maxChange };
  }

  private *updateBeliefs(): Pausing {
    const { logBeliefs, logMessages } = this;
    const multiplyIn = (belief: number, message: number, _start: number, size: number): void => {
      for (let value = 0; value < size; value++) logBeliefs[belief + value] += logMessages[message + value];
    };
    logBeliefs.set(this.logPriors);
    yield* eachFactor(this.model, ({ group }, index) => this.eachEdge(group, index, multiplyIn));
  }

  /** Visits each edge of a factor, with its places among the beliefs, among the messages and in an `Exchange`. */
  private eachEdge(
    { sizes, scopes, firstMessage, width }: FactorGroup,
    index: number,
    visit: (belief: number, message: number, start: number, size: number) => void,
  ): void {
    for (let position = 0, start = 0; position < sizes.length; start += sizes[position++]) {
      const belief = this.model.offsets[scopes[index * sizes.length + position]];
      visit(belief, firstMessage + index * width + start, start, sizes[position]);
    }
  }

  /** Makes the largest weight 1, and keeps the others at or above the floor. Returns the logarithm of the divisor. */
  private scale(logs: Float64Array, start: number, end: number): number {
    const top = largestIn(logs, start, end);
    for (let at = start; at < end; at++) logs[at] = Math.max(this.logFloor, logs[at] - top);
    return top;
  }

  writePriors(logPriors: Float64Array): Promise<void> {
    this.logPriors.set(logPriors);
    return this.pace.finish(this.updateBeliefs());
  }

  async writeMessages(messages: Float64Array): Promise<void> {
    const { logMessages, logFloor } = this;
    await this.pace.forEach(
      messages.length,
      (at) => (logMessages[at] = Math.max(logFloor, Math.log(messages[at]))),
    );
    await this.pace.finish(this.updateBeliefs());
  }

  async readMessages(): Promise<Float64Array> {
    const messages = new Float64Array(this.logMessages.length);
    await this.pace.forEach(messages.length, (at) => (messages[at] = Math.exp(this.logMessages[at])));
    return messages;
  }

  async readBeliefs(): Promise<Float64Array> {
    const { logBeliefs, model, pace } = this;
    const beliefs = new Float64Array(logBeliefs.length);
    await pace.forEach(model.variables, (variable) => {
      const [start, end] = [model.offsets[variable], model.offsets[variable + 1]];
      const top = largestIn(logBeliefs, start, end);
      for (let at = start; at < end; at++) beliefs[at] = Math.exp(logBeliefs[at] - top);
    });
    return pace.finish(normalized(model, beliefs));
  }

  dispose(): Promise<void> {
    return Promise.resolve();
  }
}
