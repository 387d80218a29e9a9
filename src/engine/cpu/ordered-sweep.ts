import { FREE } from "../../problem/cnf/assignment.js";
import { satisfying } from "../../problem/cnf/factor-graph.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import type { ClauseOrder } from "../clause-order.js";
import { MESSAGE_FLOOR } from "../engine.js";
import type { EngineSettings } from "../engine.js";
import type { Layout } from "./layout.js";
import * as map from "./memory-map.js";

const either = (a: number, b: number): number => a + (b - a * b);

/**
 * The schedules that update one clause at a time, which SIMD and threads cannot help. They work on the kernels'
 * f32 messages, but keep each literal's product as an f64 logarithm, which a hub cannot push out of range.
 */
export class OrderedSweep {
  /** Shape [edges]: where each edge's message lies in the kernels' memory. */
  private readonly places: Int32Array;
  private readonly logs: Float64Array;
  private readonly values: Uint32Array;
  private readonly degrees: Float32Array;

  constructor(
    private readonly graph: FactorGraph,
    private readonly settings: EngineSettings,
    private readonly layout: Layout,
    private readonly order: ClauseOrder,
  ) {
    this.places = new Int32Array(graph.literals.length);
    this.logs = new Float64Array(2 * graph.variables);
    this.values = layout.wordsAt(map.VALUES, graph.variables);
    this.degrees = layout.floatsAt(map.DEGREES, 2 * graph.variables);
  }

  /** Updates the messages alone, and returns their changes as stored. */
  async run(damping: number): Promise<{ residual: number; maxChange: number; edges: number }> {
    const { graph, places, logs } = this;
    const { floats } = this.layout.threads;
    logs.fill(0);
    this.layout.forEachEdge((place, literal, edge) => {
      places[edge] = place;
      logs[literal] += Math.log(floats[place]);
    });
    const before = Float32Array.from(places, (place) => floats[place]);
    const order = this.order();
    await this.settings.pace.inRanges(
      order.length,
      (start, end) => order.subarray(start, end).forEach((clause) => this.update(clause, damping)),
      1 << 14,
    );
    let [residual, maxChange] = [0, 0];
    before.forEach((old, edge) => {
      residual += Math.abs(floats[places[edge]] - old);
      maxChange = Math.max(maxChange, Math.abs(floats[places[edge]] - old));
    });
    return {
      residual,
      maxChange,
      edges: graph.literals.length * Math.round(order.length / Math.max(1, graph.clauses)),
    };
  }

  private update(clause: number, damping: number): void {
    const { graph, places, logs } = this;
    const { floats } = this.layout.threads;
    const first = graph.offsets[clause];
    const floor = this.settings.rule.warnings ? 0.5 : MESSAGE_FLOOR;
    const willing: number[] = [];
    const earlier = [0];
    for (let index = 0; first + index < graph.offsets[clause + 1]; index++) {
      willing.push(this.willingness(first + index));
      earlier.push(either(earlier[index], willing[index]));
    }
    for (let index = willing.length - 1, later = 0; index >= 0; later = either(later, willing[index--])) {
      const place = places[first + index];
      const old = floats[place];
      floats[place] = (1 - damping) * Math.max(floor, either(earlier[index], later)) + damping * old;
      logs[graph.literals[first + index]] += Math.log(floats[place] / old);
    }
  }

  /** 1 − δ, as in assembly/rules.ts. */
  private willingness(edge: number): number {
    const literal = this.graph.literals[edge];
    const value = this.values[literal >> 1];
    if (value !== FREE) return Number(value === satisfying(literal));
    const { floats } = this.layout.threads;
    const logU = Math.min(0, this.logs[literal] - Math.log(floats[this.places[edge]]));
    const logS = Math.min(0, this.logs[literal ^ 1]);
    const { warnings, sigma } = this.settings.rule;
    if (warnings) return Number(logU - logS < Math.LN2 / 2);
    const rho = floats[map.RHO / 4];
    const [U, S] = [Math.exp(logU), Math.exp(logS)];
    if (sigma === 0) return 1 / (1 + Math.exp(Math.min(logU - logS, 700)) * (1 - rho * S));
    const [u, s] = [this.degrees[literal], this.degrees[literal ^ 1]];
    const against = (1 - sigma) * U * (1 - rho * S) + sigma * (u * U + s * (1 - rho * S));
    const willing = (1 - sigma) * S + sigma * (s * S + u * (1 - rho * U) + rho * U * S * (u + s));
    return against + willing > 0 ? willing / (against + willing) : 0.5;
  }
}
