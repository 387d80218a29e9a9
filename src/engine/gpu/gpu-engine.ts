import { deviceWait } from "#platform";
import type { FactorGraph } from "../../problem/factor-graph.js";
import { groupClauses } from "../clause-groups.js";
import type { ClauseGroup } from "../clause-groups.js";
import type { Batch, EngineSettings, Report } from "../engine.js";
import { startingMessage } from "../starting-message.js";
import { DeviceEngine } from "./device-engine.js";
import { DeviceLoop, SCALE } from "./device-loop.js";
import { satPasses } from "./sat-passes.js";
import type { SatPasses } from "./sat-passes.js";
import type { Session } from "./session.js";
import { cutShards, forEachEdge } from "./shards.js";

/** The in-place schedule floods this many blocks of clauses in turn. More save few sweeps and cost variable passes. */
const IN_PLACE_BLOCKS = 3;

/** Edges go to the device through one pair of arrays of this size. */
const UPLOAD_EDGES = 1 << 16;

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
    return DeviceEngine.start(session, seed, async () => {
      const params = { variables: graph.variables, rho: rule.rho, sigma: rule.sigma };
      // The clauses are sorted while the loop's own shaders compile.
      const loop = await DeviceLoop.create(session, params, pace, async (buffers) => {
        const blocks = schedule === "in-place" ? IN_PLACE_BLOCKS : 1;
        const shards = cutShards(await groupClauses(graph, pace), session.gpu.bindingBytes, blocks);
        return satPasses(session, graph, shards, settings, buffers);
      });
      return new GpuEngine(session, loop, graph, settings);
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
    const { session, graph } = this;
    const room = Math.max(UPLOAD_EDGES, graph.longest);
    const [literals, messages] = [new Int32Array(room), new Float32Array(room)];
    const fill = ({ length, firstEdges }: ClauseGroup, start: number, end: number): number => {
      const source = graph.literals;
      let place = 0;
      for (let clause = start; clause < end; clause++) {
        for (let edge = firstEdges[clause], last = edge + length; edge < last; edge++) {
          literals[place] = source[edge];
          messages[place++] = messageOf(edge);
        }
      }
      return place;
    };
    for (const [index, shard] of this.loop.passes.shards.entries()) {
      const buffers = this.loop.passes.shardBuffers[index];
      session.write(buffers.shard, Uint32Array.of(shard.clauses, shard.length));
      let offset = 0;
      for (const part of shard.parts) {
        const upload = (start: number, end: number): void => {
          const edges = fill(part, start, end);
          session.write(buffers.literals, literals.subarray(0, edges), offset);
          session.write(buffers.messages, messages.subarray(0, edges), offset);
          offset += 4 * edges;
        };
        await this.settings.pace.inRanges(part.firstEdges.length, upload, Math.floor(room / part.length));
      }
    }
    session.submit(this.loop.passes.load);
    this.loop.restarted();
  }
}
