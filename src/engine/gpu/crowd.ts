// Sweeps many small formulas together. One small formula cannot fill a GPU, and would wait for a readback after every few
// sweeps. So each formula gets a stand-in for an engine, and goes through its usual stages at its own pace. The batches
// that the stand-ins ask for at about the same time become one graph and one dispatch of shaders/sat/crowd.wgsl.
import { nextTask } from "#platform";
import { sum } from "../../base/arrays.js";
import { MESSAGE_FLOOR } from "../../generated/constants.js";
import { SHADERS } from "../../generated/shaders.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import type { Batch, EngineSettings, Propagator, Report, Values } from "../engine.js";
import { traitsOf } from "../rule.js";
import { startingMessages } from "../starting-message.js";
import { impossibleFigures, SCALE } from "./device-loop.js";
import { borrowGpu } from "./device.js";
import type { Gpu } from "./device.js";
import { Session } from "./session.js";
import type { Traffic } from "./session.js";
import { MOST_WORKGROUPS } from "./shape.js";
import { Struct } from "./wgsl.js";

const TASK = new Struct(SHADERS["sat/crowd"], "Task");
const FIGURES = new Struct(SHADERS["sat/crowd"], "Figures");
const FIGURE_WORDS = FIGURES.bytes / 4;

/**
 * The largest formula that joins a crowd. Within these limits, a workgroup's loops stay below the 30,000 turns after
 * which some drivers end a shader.
 */
const MOST = { size: 60_000, clauseLength: 64 };
/** The most edges and variables in one dispatch, which keeps it short enough for the system's watchdog. */
const ROOM = { hardware: 2 ** 21, software: 2 ** 18 };

const sizeOf = ({ literals, variables }: FactorGraph): number => literals.length + variables;

/** A formula in a crowd. Between batches, its messages are on the host. */
class Member implements Propagator {
  readonly name = "gpu";
  readonly workPerEdge = 1;
  /** Shape [edges]: each −ln(1 − η) · SCALE. */
  readonly terms: Uint32Array;
  readonly values: Values;

  constructor(
    readonly graph: FactorGraph,
    readonly settings: EngineSettings,
    private readonly request: (member: Member, batch: Batch) => Promise<Report>,
  ) {
    const { offsets, clauses, literals, variables } = graph;
    const draw = startingMessages(settings.seed, settings.rule);
    this.values = new Uint32Array(variables);
    this.terms = new Uint32Array(literals.length);
    for (let clause = 0, edge = 0; clause < clauses; clause++) {
      for (const length = offsets[clause + 1] - edge; edge < offsets[clause + 1]; edge++)
        this.terms[edge] = Math.round(-SCALE * Math.log(Math.max(MESSAGE_FLOOR, draw(edge, length))));
    }
  }

  async run(batch: Batch): Promise<Report> {
    const report = await this.request(this, batch);
    await this.settings.pace.yield();
    return report;
  }

  writeValues(values: Values): Promise<void> {
    return Promise.resolve(this.values.set(values));
  }

  readMessages(): Promise<Float64Array> {
    return Promise.resolve(new Float64Array(this.terms).map((term) => Math.exp(-term / SCALE)));
  }

  dispose(): Promise<void> {
    return Promise.resolve();
  }
}

interface Request {
  readonly member: Member;
  readonly batch: Batch;
  resolve(report: Report): void;
  reject(error: unknown): void;
}

/** The buffers `tasks`, `wiring` and `state` of shaders/sat/crowd.wgsl. */
function pack(requests: readonly Request[]): {
  tasks: Uint32Array;
  wiring: Uint32Array;
  state: Uint32Array;
  variables: number;
} {
  const graphs = requests.map(({ member }) => member.graph);
  const tasks = new Uint32Array((requests.length * TASK.bytes) / 4);
  const wiring = new Uint32Array(sum(graphs.map((graph) => graph.offsets.length + sizeOf(graph))));
  const state = new Uint32Array(sum(graphs.map(({ literals }) => FIGURE_WORDS + literals.length)));
  let [wiringAt, stateAt, firstVariable] = [0, 0, 0];
  for (const [index, { member, batch }] of requests.entries()) {
    const { variables, clauses, offsets, literals } = member.graph;
    const { sweeps, damping, until, measure = false } = batch;
    const places = { variables, clauses, edges: literals.length, wiringAt, stateAt, firstVariable };
    const task = {
      ...places,
      rho: traitsOf(member.settings.rule).rho,
      sweeps,
      damping,
      until,
      measure: Number(measure),
    };
    tasks.set(new Uint32Array(TASK.pack(task)), (index * TASK.bytes) / 4);
    for (const part of [offsets, literals, member.values])
      wiring.set(part, (wiringAt += part.length) - part.length);
    state.set(member.terms, stateAt + FIGURE_WORDS);
    stateAt += FIGURE_WORDS + literals.length;
    firstVariable += variables;
  }
  return { tasks, wiring, state, variables: firstVariable };
}

function reportOf({ member, batch }: Request, figures: Record<string, number>): Report {
  const { sweeps, maxChange, changeLow, changeHigh, entropyLow, entropyHigh } = figures;
  const halted = sweeps > 0 && maxChange < Math.fround(batch.until ?? 0);
  if (!(halted ? sweeps <= batch.sweeps : sweeps === batch.sweeps) || !Number.isFinite(maxChange))
    throw impossibleFigures();
  return {
    sweeps,
    halted,
    maxChange,
    edgeUpdates: sweeps * member.terms.length,
    steps: 0,
    idle: sweeps,
    free: 0,
    biasSum: 0,
    totalChange: (changeHigh * 2 ** 32 + changeLow) / SCALE,
    freeEntropy: ((entropyHigh | 0) * 2 ** 32 + entropyLow) / SCALE,
  };
}

export class Crowd {
  /** @internal */
  readonly traffic: Traffic = { dispatches: 0, readbacks: 0, bytesRead: 0, waitSeconds: 0 };
  /** The edges and variables that are worth having at work at once. */
  readonly room: number;
  private readonly gpu: Gpu;
  private readonly waiting: Request[] = [];
  private serving = false;

  /** The crowd uses the caller's device, and never closes it. */
  constructor(device: GPUDevice) {
    this.gpu = borrowGpu(device);
    this.room = ROOM[this.gpu.software ? "software" : "hardware"];
  }

  /** Whether a formula with so many edges and variables together is small enough. */
  static takes(size: number): boolean {
    return size <= MOST.size;
  }

  /** A stand-in for a formula's engine, or undefined if the formula or the rule needs an engine of its own. */
  admit(graph: FactorGraph, settings: EngineSettings): Propagator | undefined {
    const plain =
      settings.rule.kind === "rho" && settings.schedule === "flooding" && !graph.fields && !graph.softness;
    if (!plain || !Crowd.takes(sizeOf(graph)) || graph.longest > MOST.clauseLength) return undefined;
    return new Member(graph, settings, this.request);
  }

  private readonly request = (member: Member, batch: Batch): Promise<Report> =>
    new Promise((resolve, reject) => {
      this.waiting.push({ member, batch, resolve, reject });
      if (!this.serving) void this.serve();
    });

  private async serve(): Promise<void> {
    const { waiting } = this;
    for (this.serving = true; waiting.length > 0;) {
      // Waits for as long as more requests arrive: the members of the last dispatch are working out their next batches.
      for (let seen = 0; seen < waiting.length; await nextTask()) seen = waiting.length;
      let [count, size] = [0, 0];
      while (count < Math.min(waiting.length, MOST_WORKGROUPS) && size < this.room)
        size += sizeOf(waiting[count++].member.graph);
      const requests = waiting.splice(0, count);
      await this.dispatch(requests).catch((error: unknown) =>
        requests.forEach((request) => request.reject(error)),
      );
    }
    this.serving = false;
  }

  private async dispatch(requests: readonly Request[]): Promise<void> {
    const session = new Session(this.gpu, this.traffic);
    try {
      const { tasks, wiring, state, variables } = pack(requests);
      const buffers = {
        tasks: session.filled("tasks", tasks),
        wiring: session.filled("wiring", wiring),
        state: session.filled("state", state),
        sums: session.buffer("sums", 16 * variables),
        products: session.buffer("products", 8 * variables),
      };
      const grid = { workgroups: requests.length, visits: state.length };
      await session.submit([session.kernel({ label: "crowd", shader: "sat/crowd" }, buffers, () => grid)]);
      const bytes = await session.read(buffers.state, state.byteLength);
      let at = 0;
      for (const request of requests) {
        const { terms } = request.member;
        terms.set(new Uint32Array(bytes, at + FIGURES.bytes, terms.length));
        request.resolve(reportOf(request, FIGURES.unpack(bytes.slice(at, at + FIGURES.bytes))));
        at += FIGURES.bytes + terms.byteLength;
      }
    } finally {
      await session.dispose();
    }
  }
}
