import type { Adjustment, Batch, Engine, Report, Values } from "../engine.js";
import type { DeviceLoop, Passes } from "./device-loop.js";
import type { Session } from "./session.js";

/**
 * An estimate of what an edge update costs on a GPU, where it costs 1 on a core. The searches that take turns with the
 * sweeps run on the host, and at 1 their least share of the work would take as long as the sweeps themselves.
 */
export const DEVICE_WORK_PER_EDGE = 1 / 16;

/** What the WebGPU engines have in common. An engine owns its session, and disposes of it. */
export abstract class DeviceEngine<Own extends Passes> implements Engine {
  readonly name = "gpu";
  readonly workPerEdge: number = DEVICE_WORK_PER_EDGE;

  protected constructor(
    protected readonly session: Session,
    protected readonly loop: DeviceLoop<Own>,
  ) {}

  /** Makes an engine, or frees its buffers if anything fails. */
  protected static async start<Kind extends Engine>(
    session: Session,
    make: () => Promise<Kind>,
  ): Promise<Kind> {
    try {
      return await make();
    } catch (error) {
      await session.dispose();
      throw error;
    }
  }

  get bytes(): number {
    return this.session.bytes;
  }

  run(batch: Batch): Promise<Report> {
    return this.loop.run(batch);
  }

  select(fix: number, release: number): Promise<void> {
    return this.loop.select(fix, release);
  }

  adjust(adjustment: Adjustment): Promise<void> {
    return Promise.resolve(this.loop.adjust(adjustment));
  }

  readValues(): Promise<Values> {
    return this.loop.readValues();
  }

  writeValues(values: Values): Promise<void> {
    return Promise.resolve(this.loop.writeValues(values));
  }

  readBiases(): Promise<Float32Array> {
    return this.loop.readBiases();
  }

  dispose(): Promise<void> {
    return this.session.dispose();
  }

  abstract dropSatisfied(support: number): Promise<void>;
  abstract restart(seed: number): Promise<void>;
  abstract readMessages(): Promise<Float64Array>;
  abstract writeMessages(messages: Float64Array): Promise<void>;
}
