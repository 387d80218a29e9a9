import { deviceWait } from "#platform";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { groupClauses } from "../clause-groups.js";
import type { Batch, EngineSettings, Report } from "../engine.js";
import { traitsOf } from "../rule.js";
import { startingMessages } from "../starting-message.js";
import { DeviceEngine } from "./device-engine.js";
import { DeviceLoop, SCALE } from "./device-loop.js";
import { satPasses } from "./formula-passes.js";
import type { SatPasses } from "./formula-passes.js";
import { placeSegment, uploadSegments } from "./segment-buffers.js";
import { cutSegments, forEachEdge } from "./segments.js";
import type { Session } from "./session.js";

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
      const { rho, sigma } = traitsOf(rule);
      const params = { variables: graph.variables, rho, sigma };
      // The clauses are sorted and uploaded while the shaders compile.
      const loop = await DeviceLoop.create(session, params, pace, async (buffers) => {
        const blocks = schedule === "in-place" ? IN_PLACE_BLOCKS : 1;
        const cut = cutSegments(await groupClauses(graph, pace), session.gpu.bindingBytes, blocks);
        const segments = cut.map((segment) => placeSegment(session, segment));
        const passes = satPasses(session, graph, segments, settings, buffers);
        const uploading = uploadSegments(session, graph, segments, startingMessages(seed, rule), pace);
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
    return this.load(startingMessages(seed, this.settings.rule));
  }

  async readMessages(): Promise<Float64Array> {
    const messages = new Float64Array(this.loop.passes.edges);
    const { discrete } = traitsOf(this.settings.rule);
    for (const segment of this.loop.passes.segments) {
      const stored = new Uint32Array(await this.session.read(segment.buffers.messages, 4 * segment.edges));
      forEachEdge(segment, (place, edge) => {
        messages[edge] = discrete ? Number(stored[place] === 0) : Math.exp(-stored[place] / SCALE);
      });
    }
    return messages;
  }

  writeMessages(messages: Float64Array): Promise<void> {
    return this.load((edge) => messages[edge]);
  }

  private async load(messageOf: (edge: number, length: number) => number): Promise<void> {
    await uploadSegments(this.session, this.graph, this.loop.passes.segments, messageOf, this.settings.pace);
    this.uploaded();
  }

  private uploaded(): void {
    this.session.submit(this.loop.passes.load);
    this.loop.restarted();
  }
}
