import type { FactorGraph } from "../../problem/factor-graph.js";
import { groupClauses } from "../clause-groups.js";
import type { EngineSettings } from "../engine.js";
import { startingMessage } from "../starting-message.js";
import { DeviceEngine } from "./device-engine.js";
import { DeviceLoop, SCALE } from "./device-loop.js";
import { satPasses } from "./sat-passes.js";
import type { SatPasses } from "./sat-passes.js";
import type { Session } from "./session.js";
import { cutShards, forEachEdge } from "./shards.js";

/** The in-place schedule floods this many blocks of clauses in turn. More save few sweeps and cost variable passes. */
const IN_PLACE_BLOCKS = 3;

/** The WebGPU engine for formulas. */
export class GpuEngine extends DeviceEngine<SatPasses> {
  private constructor(
    session: Session,
    loop: DeviceLoop<SatPasses>,
    private readonly settings: EngineSettings,
  ) {
    super(session, loop);
  }

  static create(graph: FactorGraph, settings: EngineSettings, session: Session): Promise<GpuEngine> {
    const { rule, schedule, seed, pace } = settings;
    return DeviceEngine.start(session, seed, async () => {
      const params = { variables: graph.variables, rho: rule.rho, sigma: rule.sigma };
      // The clauses are sorted while the loop's own shaders compile.
      const loop = await DeviceLoop.create(session, params, pace, async (buffers) => {
        const blocks = schedule === "in-place" ? IN_PLACE_BLOCKS : 1;
        const shards = cutShards(await groupClauses(graph, pace), session.gpu.bindingBytes, blocks);
        return satPasses(session, graph, shards, settings, buffers);
      });
      return new GpuEngine(session, loop, settings);
    });
  }

  async dropSatisfied(): Promise<void> {
    this.session.submit(await this.loop.passes.drop());
  }

  restart(seed: number): Promise<void> {
    return this.load((edge) => startingMessage(edge, seed, this.settings.rule));
  }

  async readMessages(): Promise<Float64Array> {
    const messages = new Float64Array(this.loop.passes.edges);
    const { warnings } = this.settings.rule;
    for (const [index, shard] of this.loop.passes.shards.entries()) {
      const stored = new Uint32Array(
        await this.session.read(this.loop.passes.shardBuffers[index].messages, 4 * shard.edges),
      );
      forEachEdge(shard, (place, edge) => {
        messages[edge] = warnings ? Number(stored[place] === 0) : Math.exp(-stored[place] / SCALE);
      });
    }
    return messages;
  }

  writeMessages(messages: Float64Array): Promise<void> {
    return this.load((edge) => messages[edge]);
  }

  /** Uploads every clause with the given 1 − η. The load pass turns these floats into stored terms. */
  private async load(messageOf: (edge: number) => number): Promise<void> {
    const { session } = this;
    for (const [index, shard] of this.loop.passes.shards.entries()) {
      const buffers = this.loop.passes.shardBuffers[index];
      session.write(buffers.shard, Uint32Array.of(shard.clauses, shard.length));
      let offset = 0;
      for (const { literals } of shard.parts) {
        session.write(buffers.literals, literals, offset);
        offset += literals.byteLength;
      }
      const messages = new Float32Array(shard.edges);
      forEachEdge(shard, (place, edge) => {
        messages[place] = messageOf(edge);
      });
      session.write(buffers.messages, messages);
      await this.settings.pace.breathe();
    }
    session.submit(this.loop.passes.load);
    this.loop.restarted();
  }
}
