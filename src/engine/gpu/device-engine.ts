import type { Adjustment, Batch, Engine, Report, Runner, Sweeper, Values } from "../engine.js";
import type { AdapterKind } from "./adapter-kind.js";
import type { DeviceLoop, Passes } from "./device-loop.js";
import type { Session } from "./session.js";

/**
 * Estimates of the work that an edge update counts for on a GPU, where it counts 1 on a core. The searches that take
 * turns with the sweeps run on the host. If an update counted 1, even their least share of the work would take as long
 * as a fast GPU's sweeps. An integrated GPU is worth no more than a few cores. A software adapter counts as a discrete
 * GPU.
 */
const WORK_PER_EDGE = { discrete: 1 / 16, integrated: 1 / 2 };

export function deviceWorkPerEdge({ discrete, software }: AdapterKind): number {
  return WORK_PER_EDGE[discrete || software ? "discrete" : "integrated"];
}

/** What the WebGPU engines have in common. An engine owns its session, and disposes of it. */
export abstract class DeviceRunner<Own extends Passes> implements Runner {
  readonly name = "gpu";
  readonly workPerEdge: number;

  /** `edgeCost` is the work of updating one edge of this problem, in updates of an edge of a formula. */
  protected constructor(
    protected readonly session: Session,
    protected readonly loop: DeviceLoop<Own>,
    edgeCost = 1,
  ) {
    this.workPerEdge = edgeCost * deviceWorkPerEdge(session.gpu);
  }

  /** Makes an engine, or frees its buffers if anything fails. */
  protected static async start<Kind extends Runner>(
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

  run(batch: Batch): Promise<Report> {
    return this.loop.run(batch);
  }

  dispose(): Promise<void> {
    return this.session.dispose();
  }
}

/** What the WebGPU engines whose variables have biases have in common. */
export abstract class DeviceSweeper<Own extends Passes> extends DeviceRunner<Own> implements Sweeper {
  adjust(adjustment: Adjustment): Promise<void> {
    return Promise.resolve(this.loop.adjust(adjustment));
  }

  readValues(): Promise<Values> {
    return this.loop.readValues();
  }

  readBiases(): Promise<Float32Array> {
    return this.loop.readBiases();
  }

  abstract restart(seed: number): Promise<void>;
  abstract readMessages(): Promise<Float64Array>;
}

/** What the WebGPU engines that fix and release variables have in common. */
export abstract class DeviceEngine<Own extends Passes> extends DeviceSweeper<Own> implements Engine {
  get bytes(): number {
    return this.session.bytes;
  }

  select(fix: number, release: number): Promise<void> {
    return this.loop.select(fix, release);
  }

  writeValues(values: Values): Promise<void> {
    return Promise.resolve(this.loop.writeValues(values));
  }

  abstract dropSatisfied(support: number): Promise<void>;
  abstract writeMessages(messages: Float64Array): Promise<void>;
}
