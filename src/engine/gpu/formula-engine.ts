import { deviceWait } from "#platform";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { groupClauses } from "../clause-groups.js";
import type { Batch, EngineSettings, Report } from "../engine.js";
import { startingMessage } from "../starting-message.js";
import { DeviceEngine } from "./device-engine.js";
import { DeviceLoop, SCALE } from "./device-loop.js";
import { satPasses } from "./formula-passes.js";
import type { SatPasses } from "./formula-passes.js";
import type { Session } from "./session.js";
import { placeShard, uploadShards } from "./segment-buffers.js";
import { cutShards, forEachEdge } from "./segments.js";

/** The in-place schedule floods this many blocks of clauses in turn. More save few sweeps and cost variable passes. */
const IN_PLACE_BLOCKS = 3;

/** The WebGPU engine for formulas. */
export class GpuEngine extends DeviceEngine<SatPasses> {
  private compiling: Promise<unknown> | undefined;

  private constructor(
    session: Session,
    loop: DeviceLoop<SatPasses>,
    private readonly graph: FactorGraph,
    private readonly settings: EngineSettings,
  ) {
    super(session, loop);
  }

  static create(graph: FactorGraph, settings: EngineSettings, session: Session): Promise<GpuEngine> {
    const { rule, schedule, seed, pace } = settings;
    return DeviceEngine.start(session, async () => {
      const params = { variables: graph.variables, rho: rule.rho, sigma: rule.sigma };
      // The clauses are sorted and uploaded while the shaders compile.
      const loop = await DeviceLoop.create(session, params, pace, async (buffers) => {
        const blocks = schedule === "in-place" ? IN_PLACE_BLOCKS : 1;
        const cut = cutShards(await groupClauses(graph, pace), session.gpu.bindingBytes, blocks);
        const shards = cut.map((shard) => placeShard(session, shard));
        const passes = satPasses(session, graph, shards, settings, buffers);
        const uploading = uploadShards(
          session,
          graph,
          shards,
          (edge) => startingMessage(edge, seed, rule),
          pace,
        );
        // If one fails, the other must not outlive the session.
        await Promise.allSettled([passes, uploading]);
        await uploading;
        return passes;
      });
      const engine = new GpuEngine(session, loop, graph, settings);
      engine.uploaded();
      return engine;
    });
  }

  override run(batch: Batch): Promise<Report> {
    // A decimation will drop clauses, and those shaders can compile meanwhile. A failure shows on their first use.
    if (batch.step) this.compiling ??= this.loop.passes.drop().catch(() => undefined);
    return super.run(batch);
  }

  override async dispose(): Promise<void> {
    await this.compiling;
    return super.dispose();
  }

  async dropSatisfied(support: number): Promise<void> {
    this.loop.submitWith({ support }, await deviceWait(this.loop.passes.drop()));
  }

  restart(seed: number): Promise<void> {
    const { rule } = this.settings;
    return this.load((edge) => startingMessage(edge, seed, rule));
  }

  async readMessages(): Promise<Float64Array> {
    const messages = new Float64Array(this.loop.passes.edges);
    const { warnings } = this.settings.rule;
    for (const shard of this.loop.passes.shards) {
      const stored = new Uint32Array(await this.session.read(shard.buffers.messages, 4 * shard.edges));
      forEachEdge(shard, (place, edge) => {
        messages[edge] = warnings ? Number(stored[place] === 0) : Math.exp(-stored[place] / SCALE);
      });
    }
    return messages;
  }

  writeMessages(messages: Float64Array): Promise<void> {
    return this.load((edge) => messages[edge]);
  }

  private async load(messageOf: (edge: number) => number): Promise<void> {
    await uploadShards(this.session, this.graph, this.loop.passes.shards, messageOf, this.settings.pace);
    this.uploaded();
  }

  private uploaded(): void {
    this.session.submit(this.loop.passes.load);
    this.loop.restarted();
  }
}
