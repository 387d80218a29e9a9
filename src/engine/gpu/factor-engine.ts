import { CavityError } from "../../base/errors.js";
import type { Pace } from "../../base/pace.js";
import { FACTOR_FLOOR } from "../../generated/constants.js";
import { factorsPerPause } from "../../problem/factors/model.js";
import type { Model } from "../../problem/factors/model.js";
import { largestIn, normalized } from "../factor-engine.js";
import type { FactorEngine, Semiring } from "../factor-engine.js";
import { DeviceRunner } from "./device-engine.js";
import { DeviceLoop, impossibleFigures, SCALE } from "./device-loop.js";
import { whyUnfitForGpu } from "./factor-limits.js";
import { factorPasses, uploadPieces } from "./factor-passes.js";
import type { FactorPasses, Piece } from "./factor-passes.js";
import type { Session } from "./session.js";

/** The cost of a prior of 0. No sum of messages reaches this cost, and adding such a sum to it cannot overflow 64 bits. */
const ZERO_COST = 2 ** 62;

/** Belief propagation on a factor graph, on WebGPU. */
export class GpuFactorEngine extends DeviceRunner<FactorPasses> implements FactorEngine {
  private constructor(
    session: Session,
    loop: DeviceLoop<FactorPasses>,
    private readonly model: Model,
    private readonly pieces: readonly Piece[],
    private readonly pace: Pace,
  ) {
    super(session, loop);
  }

  static create(model: Model, semiring: Semiring, session: Session, pace: Pace): Promise<GpuFactorEngine> {
    return DeviceRunner.start(session, async () => {
      const fault = whyUnfitForGpu(model);
      if (fault) throw new CavityError("device", `${fault}; use the cpu engine`);
      const pieces = await pace.finish(uploadPieces(session, model));
      // The loop fixes no variable, and so needs no slot for any.
      const loop = new DeviceLoop(session, { slots: 0, rho: 0, sigma: 0 }, pace, (buffers) =>
        factorPasses(session, model, pieces, semiring, buffers),
      );
      return new GpuFactorEngine(session, loop, model, pieces, pace);
    });
  }

  async writePriors(logPriors: Float64Array): Promise<void> {
    const { variables, offsets } = this.model;
    const costs = new Uint32Array(2 * logPriors.length);
    await this.pace.forEach(variables, (variable) => {
      const top = largestIn(logPriors, offsets[variable], offsets[variable + 1]);
      for (let at = offsets[variable]; at < offsets[variable + 1]; at++) {
        const cost = Math.min(ZERO_COST, Math.round((top - logPriors[at]) * Math.LOG2E * SCALE));
        costs[2 * at] = cost;
        costs[2 * at + 1] = cost / 2 ** 32;
      }
    });
    this.session.write(this.loop.passes.priors, costs);
    await this.loop.restart({}, []);
  }

  async readBeliefs(): Promise<Float64Array> {
    await this.loop.catchUp();
    const bytes = await this.session.read(this.loop.passes.beliefs, 4 * this.model.logPriors.length);
    const beliefs = await this.pace.finish(normalized(this.model, new Float64Array(new Float32Array(bytes))));
    if (beliefs.includes(NaN)) throw impossibleFigures();
    return beliefs;
  }

  async writeMessages(messages: Float64Array): Promise<void> {
    for (const piece of this.pieces) {
      const floats = new Float32Array(piece.count * piece.group.width);
      await this.eachWeight(
        piece,
        (stored, general) => (floats[stored] = Math.max(FACTOR_FLOOR, messages[general])),
      );
      this.session.write(piece.buffers.messages, floats);
    }
    await this.loop.restart({}, []);
  }

  async readMessages(): Promise<Float64Array> {
    const messages = new Float64Array(this.model.messageLength);
    for (const piece of this.pieces) {
      const { buffers, count, group } = piece;
      const floats = new Float32Array(await this.session.read(buffers.messages, 4 * count * group.width));
      await this.eachWeight(piece, (stored, general) => (messages[general] = floats[stored]));
    }
    return messages;
  }

  /** Visits each weight of a piece's messages, with its index in the piece's buffer and its index in `readMessages`. */
  private eachWeight(
    { group, first, count }: Piece,
    visit: (stored: number, general: number) => void,
  ): Promise<void> {
    const { width, firstMessage } = group;
    const visitFactor = (index: number): void => {
      for (let at = 0; at < width; at++)
        visit(at * count + index, firstMessage + (first + index) * width + at);
    };
    return this.pace.forEach(count, visitFactor, factorsPerPause(width));
  }
}
