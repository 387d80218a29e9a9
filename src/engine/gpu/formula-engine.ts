import { checks } from "../../base/assert.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { groupByLength } from "../clause-groups.js";
import type { ClauseGroup } from "../clause-groups.js";
import type { Batch, EngineSettings, Floats, Report, SteppedEngine } from "../engine.js";
import { fromEtas, toEtas } from "../etas.js";
import { traitsOf, withRho } from "../rule.js";
import { weighProducts } from "../weigh-products.js";
import { DeviceEngine } from "./device-engine.js";
import { DeviceLoop, SCALE } from "./device-loop.js";
import { FormulaPasses } from "./formula-passes.js";
import { checkTwin, decimationPrograms, firstPrograms, measurePrograms } from "./formula-programs.js";
import { Drop } from "./formula-drop.js";
import { checkSums, readDegrees, readProducts } from "./formula-records.js";
import { placeSegment, uploadSegments } from "./segment-buffers.js";
import { cutSegments, formOf } from "./segments.js";
import type { Session } from "./session.js";

/**
 * The in-place schedule floods this many blocks of clauses in turn. More blocks would save few sweeps, and each costs a
 * pass over the variables.
 */
const IN_PLACE_BLOCKS = 3;

/** A support above any bias, with which a drop locks nothing. */
const NO_SUPPORT_SUFFICES = 2;

/** Writes the 1 − η of a segment's stored terms to each edge's place in `messages`. */
function unpackMessages(
  stored: Uint32Array,
  parts: readonly ClauseGroup[],
  discrete: boolean,
  messages: Float64Array,
): void {
  let place = 0;
  for (const { length, firstEdges } of parts) {
    for (let clause = 0; clause < firstEdges.length; clause++) {
      for (let edge = firstEdges[clause], end = edge + length; edge < end; edge++, place++)
        messages[edge] = discrete ? Number(stored[place] === 0) : Math.exp(-stored[place] / SCALE);
    }
  }
}

/** The WebGPU engine for formulas. */
export class GpuFormulaEngine extends DeviceEngine<FormulaPasses> implements SteppedEngine {
  /** The passes of a drop. They are made on first use, since only a decimation needs their buffers. */
  private drop: Drop | undefined;
  /** Whether a drop has sorted the clauses since they were loaded. */
  private sorted = false;

  private constructor(
    session: Session,
    loop: DeviceLoop<FormulaPasses>,
    private readonly graph: FactorGraph,
    private readonly settings: EngineSettings,
  ) {
    super(session, loop);
  }

  /** Starts to compile what the first sweeps need, for clauses of these lengths. */
  static prepare(session: Session, { rule, schedule }: EngineSettings, lengths: readonly number[]): void {
    session.prepare(firstPrograms(rule, lengths.map(formOf), schedule === "in-place"));
  }

  static create(graph: FactorGraph, settings: EngineSettings, session: Session): Promise<GpuFormulaEngine> {
    const { rule, schedule, seed, pace } = settings;
    return DeviceEngine.start(session, async () => {
      await checkTwin(session, rule);
      const { rho, sigma } = traitsOf(rule);
      const blocks = schedule === "in-place" ? IN_PLACE_BLOCKS : 1;
      const soft = graph.softness !== undefined;
      // With a word for each clause beside its literals, a segment may take twice the room.
      const room = session.gpu.bindingBytes / (soft ? 2 : 1);
      const cut = cutSegments(await groupByLength(graph, pace), room, blocks);
      session.prepare(firstPrograms(rule, cut, blocks > 1));
      const loop = new DeviceLoop(
        session,
        { slots: graph.variables, rho, sigma },
        pace,
        (buffers, overSlots) => {
          const segments = cut.map((segment) => placeSegment(session, segment, soft));
          return new FormulaPasses(session, graph, segments, rule, buffers, overSlots);
        },
      );
      const engine = new GpuFormulaEngine(session, loop, graph, settings);
      await engine.restart(seed);
      return engine;
    });
  }

  override async run(batch: Batch): Promise<Report> {
    // Sorted clauses are swept faster, so a decimation opens with a drop that locks nothing.
    if (batch.step && !this.sorted) await this.dropSatisfied(NO_SUPPORT_SUFFICES);
    // The shaders that are needed after these sweeps can compile meanwhile. Only a decimation measures as it sweeps.
    const { rule } = this.settings;
    const { passes, params } = this.loop;
    const decimates = batch.step !== undefined || (batch.measure && batch.sweeps > 0);
    const report = await this.loop.run(batch, [
      ...(batch.measure ? measurePrograms(rule, passes.segments) : []),
      ...(decimates ? decimationPrograms(passes.segments) : []),
    ]);
    if (checks.thorough) await checkSums(this.session, passes, params.slots);
    return report;
  }

  override async readBiases(): Promise<Float32Array> {
    const biases = await super.readBiases();
    // These may be the first figures that a user's WGSL has given, so the device is asked whether that WGSL had a
    // fault.
    if (this.settings.rule.kind === "own") await this.loop.readControl();
    return biases;
  }

  dropSatisfied(support: number): Promise<void> {
    this.sorted = true;
    return (this.drop ??= new Drop(this.session, this.loop)).run(support);
  }

  restart(seed: number): Promise<void> {
    return this.load({ drawing: 1, seed });
  }

  async readWeights(into: Float64Array = new Float64Array(3 * this.graph.variables)): Promise<Float64Array> {
    const { passes, params } = this.loop;
    await this.loop.catchUp();
    const rule = withRho(this.settings.rule, params.rho);
    const { session, graph } = this;
    const { products, origins } = await readProducts(session, passes, params.slots, graph.variables);
    const degrees = traitsOf(rule).needsDegrees
      ? await readDegrees(session, passes, origins, graph.variables)
      : new Uint32Array(0);
    weighProducts(rule, products, degrees, into);
    return into;
  }

  async readMessages(): Promise<Float64Array> {
    const messages = new Float64Array(this.graph.literals.length);
    const { discrete } = traitsOf(this.settings.rule);
    for (const { buffers, edges, parts } of this.loop.passes.segments)
      unpackMessages(
        new Uint32Array(await this.session.read(buffers.messages, 4 * edges)),
        parts,
        discrete,
        messages,
      );
    return messages;
  }

  writeMessages(messages: Float64Array): Promise<void> {
    return this.load({}, messages);
  }

  readEtas(into: Floats): Promise<void> {
    return this.readMessages().then((messages) => toEtas(messages, into));
  }

  async writeEtas(etas: Floats): Promise<boolean> {
    const messages = new Float32Array(etas.length);
    if (!fromEtas(etas, traitsOf(this.settings.rule).discrete, messages)) return false;
    await this.load({}, messages);
    return true;
  }

  writeLiteralWeights(weights: Float64Array): Promise<void> {
    return this.loop.change({}, this.loop.passes.replaceFields(weights.map(Math.log)));
  }

  private async load(fields: Record<string, number>, messages?: Floats): Promise<void> {
    const { passes } = this.loop;
    this.sorted = false;
    await uploadSegments(this.session, this.graph, passes.segments, messages, this.settings.pace);
    await this.loop.restart(fields, passes.load());
  }
}
