import type { Pace } from "../../base/pace.js";
import { FACTOR_FLOOR } from "../../generated/constants.js";
import * as map from "../../generated/factors-map.js";
import { factorsPerPause } from "../../problem/factors/model.js";
import type { Model } from "../../problem/factors/model.js";
import type { Batch, Report } from "../engine.js";
import { largestIn, normalized, runSweeps } from "../factor-engine.js";
import type { Changes, FactorEngine, Semiring } from "../factor-engine.js";
import { layOut, slotOf } from "./factor-layout.js";
import type { FactorLayout } from "./factor-layout.js";

/** Belief propagation on a factor graph, in WebAssembly SIMD on every thread. */
export class CpuFactorEngine implements FactorEngine {
  readonly name = "cpu";
  readonly workPerEdge = 1;

  private constructor(
    private readonly model: Model,
    private readonly semiring: Semiring,
    private readonly layout: FactorLayout,
    private readonly pace: Pace,
  ) {}

  static async create(
    model: Model,
    semiring: Semiring,
    threads: number,
    pace: Pace,
  ): Promise<CpuFactorEngine> {
    return new CpuFactorEngine(model, semiring, await layOut(model, threads, pace), pace);
  }

  run(batch: Batch): Promise<Report> {
    return runSweeps(batch, this.model.edges, this.pace, (damping) => this.sweep(damping));
  }

  private async sweep(damping: number): Promise<Changes> {
    const { memory, pieces } = this.layout;
    memory.floats[map.DAMPING / 4] = damping;
    await memory.run(
      this.semiring === "sum" ? map.TASK_SUM_PRODUCT : map.TASK_MAX_PRODUCT,
      pieces,
      this.pace,
    );
    await this.updateBeliefs();
    let [totalChange, maxChange] = [0, 0];
    for (let piece = 0, at = memory.get(map.PIECES); piece < pieces; piece++, at += map.PIECE_BYTES) {
      totalChange += memory.doubles[(at + map.TOTAL_CHANGE) / 8];
      maxChange = Math.max(maxChange, memory.doubles[(at + map.MAX_CHANGE) / 8]);
    }
    return { totalChange, maxChange };
  }

  private updateBeliefs(): Promise<void> {
    return this.layout.memory.run(map.TASK_BELIEFS, this.layout.variableItems, this.pace);
  }

  async writePriors(logPriors: Float64Array): Promise<void> {
    const { variables, offsets, domains } = this.model;
    const { memory } = this.layout;
    let [mantissa, exponent] = [memory.get(map.PRIOR_MANTISSAS) / 4, memory.get(map.PRIOR_EXPONENTS) / 4];
    await this.pace.forEach(variables, (variable) => {
      const top = largestIn(logPriors, offsets[variable], offsets[variable + 1]);
      for (let value = 0; value < slotOf(domains[variable]); value++) {
        const log = value < domains[variable] ? logPriors[offsets[variable] + value] - top : -Infinity;
        const whole = Math.max(map.ZERO_EXPONENT, Math.floor(log * Math.LOG2E));
        memory.words[exponent++] = whole;
        memory.floats[mantissa++] =
          whole === map.ZERO_EXPONENT || log === 0 ? 1 : Math.exp(log - whole * Math.LN2);
      }
    });
    await this.updateBeliefs();
  }

  async readBeliefs(): Promise<Float64Array> {
    const { model, pace } = this;
    const { memory } = this.layout;
    const beliefs = new Float64Array(model.logPriors.length);
    let slot = memory.get(map.BELIEFS) / 4;
    await pace.forEach(model.variables, (variable) => {
      const size = model.domains[variable];
      for (let value = 0; value < size; value++)
        beliefs[model.offsets[variable] + value] = memory.floats[slot + value];
      slot += slotOf(size);
    });
    return pace.finish(normalized(model, beliefs));
  }

  async writeMessages(messages: Float64Array): Promise<void> {
    const { floats } = this.layout.memory;
    await this.eachWeight((stored, general) => (floats[stored] = Math.max(FACTOR_FLOOR, messages[general])));
    await this.updateBeliefs();
  }

  async readMessages(): Promise<Float64Array> {
    const { floats } = this.layout.memory;
    const messages = new Float64Array(this.model.messageLength);
    await this.eachWeight((stored, general) => (messages[general] = floats[stored]));
    return messages;
  }

  /** Visits each weight of each message, with its index in the memory and its index in `readMessages`. */
  private async eachWeight(visit: (stored: number, general: number) => void): Promise<void> {
    for (const { group, messages } of this.layout.groups) {
      let [stored, general] = [messages / 4, group.firstMessage];
      const visitFactor = (): void => {
        for (const size of group.sizes) {
          for (let value = 0; value < size; value++) visit(stored + value, general++);
          stored += slotOf(size);
        }
      };
      await this.pace.forEach(group.count, visitFactor, factorsPerPause(group.width));
    }
  }

  dispose(): Promise<void> {
    return this.layout.memory.close();
  }
}
