// Reinforced BP for colouring, after Braunstein and Zecchina, "Learning by Message Passing in Networks of Discrete
// Synapses". The vertices take turns in order. With a small fixed field h, a vertex's prior is u(c) = h(c) · b(c)^r,
// and its belief becomes
//   b(c) ∝ u(c) · ∏ (1 − m(c)), over the messages from its neighbours.
// Its message m to a neighbour is the same without that neighbour's factor.
//
// Surveys are reinforced as if each colour stayed open to the vertex with the chance u(c) / max u. So a set T of colours
// is open with the chance G(T) = ∏_{c∈T} u(c) / max u · ∏ (1 − Σ_{c∈T} η(c)), and b(c) ∝ G({c}). The message η is that
// of cpu/coloring-engine.ts.
import { range, sum } from "../../base/arrays.js";
import { LEAST_FACTOR, LEAST_WEIGHT } from "../../generated/constants.js";
import { repliesOf } from "../../problem/graph/adjacency.js";
import { VISITS_PER_YIELD } from "../host-engine.js";
import type { SweepResult } from "../host-engine.js";
import { HostReinforcedEngine, passesSurveys } from "../reinforced.js";

/**
 * What differs between beliefs and surveys. Both keep a product G for some sets of colours, with the sets of one colour
 * first.
 */
interface Messages {
  readonly sets: readonly number[][];
  factor(message: number[], set: number[]): number;
  fromProducts(G: number[], rho: number): number[];
}

function normalised(weights: number[]): number[] {
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

function beliefsOf(colors: number): Messages {
  return {
    sets: range(colors).map((c) => [c]),
    factor: (message, [c]) => message[c],
    fromProducts: (G) => normalised(G).map((m) => Math.max(1 - m, LEAST_FACTOR)),
  };
}

const SURVEYS: Messages = {
  sets: [[0], [1], [2], [0, 1], [0, 2], [1, 2], [0, 1, 2]],
  factor: (message, set) => sum(message.filter((_, c) => !set.includes(c))),
  fromProducts([G0, G1, G2, G01, G02, G12, G012], rho) {
    const forced = [
      G0 - rho * (G01 + G02 - G012),
      G1 - rho * (G01 + G12 - G012),
      G2 - rho * (G02 + G12 - G012),
    ];
    const survey = normalised(
      [...forced, rho * (G01 + G02 + G12 - 2 * G012)].map((weight) => Math.max(weight, 0)),
    );
    return survey.map((weight, c) => (1 - LEAST_FACTOR) * weight + (c === 3 ? LEAST_FACTOR : 0));
  },
};

export class ReferenceReinforcedEngine extends HostReinforcedEngine {
  readonly name = "reference";
  protected readonly messages = new Float64Array(this.problem.graph.arcs.length * this.width);
  protected readonly beliefs = new Float64Array(this.problem.graph.variables * this.width);
  protected readonly fields = new Float32Array(this.beliefs.length);
  private readonly replies = repliesOf(this.problem.graph);

  protected async sweep(damping: number): Promise<SweepResult> {
    const { messages, beliefs, fields, replies, width, rho, reinforcement: r } = this;
    const { graph, colors } = this.problem;
    const kind = passesSurveys(colors) ? SURVEYS : beliefsOf(colors);
    const result = { totalChange: 0, maxChange: 0, biasSum: 0, edges: replies.length };
    const factorsAt = (place: number): number[] => {
      const reply = Array.from(messages.subarray(replies[place] * width, (replies[place] + 1) * width));
      return kind.sets.map((set) => kind.factor(reply, set));
    };

    const update = (vertex: number): void => {
      const [at, first, end] = [vertex * width, graph.offsets[vertex], graph.offsets[vertex + 1]];
      const u = range(colors).map((c) => fields[at + c] * Math.max(beliefs[at + c], LEAST_WEIGHT) ** r);
      const most = u.reduce((a, b) => Math.max(a, b));
      let G = kind.sets.map((set) => set.reduce((product, c) => (product * u[c]) / most, 1));
      for (let place = first; place < end; place++)
        G = normalised(factorsAt(place).map((factor, set) => G[set] * factor));
      const b = normalised(G.slice(0, colors));
      beliefs.fill(0, at, at + width).set(b, at);
      result.biasSum += b.reduce((a, weight) => Math.max(a, weight));

      for (let place = first; place < end; place++) {
        const cavity = factorsAt(place).map((factor, set) => G[set] / factor);
        const fresh = kind.fromProducts(cavity, rho);
        for (let lane = 0; lane < width; lane++) {
          const step = (1 - damping) * ((fresh.at(lane) ?? 1) - messages[place * width + lane]);
          messages[place * width + lane] += step;
          result.totalChange += Math.abs(step) / 2;
          result.maxChange = Math.max(result.maxChange, Math.abs(step));
        }
      }
    };
    await this.pace.forEach(graph.variables, update, VISITS_PER_YIELD);
    return result;
  }
}
