// Belief propagation on any factor graph. A factor a sends each of its variables i the message
//
//   m_a→i(x) ∝ ⊕ over the assignments of a's scope with x_i = x, of  f_a · ∏_{j≠i} n_j→a(x_j),
//
// where ⊕ is a sum for marginals and a maximum for the likeliest assignment. The cavity n_j→a is the belief of j, which is
// its prior times all of its messages, with the message from a divided out. A sweep floods: it computes every message
// from the beliefs, and then every belief from the messages.
//
// Each table, cavity and message is scaled so that its largest weight is 1, and is kept at or above a floor. So no
// division is by 0. Only priors and beliefs hold true zeros.
import { forEach } from "../base/pace.js";
import type { Pace, Pausing } from "../base/pace.js";
import { FACTOR_FLOOR } from "../generated/constants.js";
import { entriesOf } from "../problem/factors/model.js";
import type { FactorGroup, FactorModel } from "../problem/factors/model.js";
import type { Batch, Report, Runner } from "./engine.js";

/** What ⊕ is: `sum` for sum-product, and `max` for max-product. */
export type Semiring = "sum" | "max";

/** An engine starts with uniform messages, and needs `writePriors` before its first sweep. */
export interface FactorEngine extends Runner {
  /** Sets the priors, of shape [values], and keeps the messages. Every variable must have an entry above −∞. */
  writePriors(logPriors: Float64Array): Promise<void>;
  /** Sets the messages, of shape [messageLength] and ordered by group. No weight may be above 1. */
  writeMessages(messages: Float64Array): Promise<void>;
  readMessages(): Promise<Float64Array>;
  /** Shape [values]. Each variable's beliefs sum to 1. */
  readBeliefs(): Promise<Float64Array>;
}

/** How far a sweep has moved the messages. The change of a weight is relative to the larger of its old and new value. */
export type Changes = Pick<Report, "totalChange" | "maxChange">;

/** Runs a batch for an engine on the host. */
export async function runSweeps(
  { sweeps: limit, damping, until = 0 }: Batch,
  edges: number,
  pace: Pace,
  sweep: (damping: number) => Promise<Changes>,
): Promise<Report> {
  let changes = { totalChange: 0, maxChange: Infinity };
  let sweeps = 0;
  for (; sweeps < limit && changes.maxChange >= until; sweeps++) {
    changes = await sweep(damping);
    await pace.yield();
  }
  const withoutDecimation = { steps: 0, idle: sweeps, free: 0, biasSum: 0, freeEntropy: 0 };
  const halted = changes.maxChange < until;
  return { ...changes, ...withoutDecimation, sweeps, halted, edgeUpdates: sweeps * edges };
}

/** The length of `scaleWeights`' result. */
export function scaledLength({ kind, sizes }: FactorGroup): number {
  return kind === "table" ? entriesOf(sizes) : 2;
}

/**
 * Writes a factor's weights as the tuned engines hold them: its table, or a Potts pair's weights for equal and unequal
 * values, or a parity's weights for an even and an odd sum.
 */
export function scaleWeights(group: FactorGroup, index: number, into: Float32Array): void {
  const { kind, values } = group;
  const at = index * group.stride;
  if (kind === "parity") {
    into[0] = 1 - values[at];
    into[1] = values[at];
  } else if (kind === "potts") {
    const top = Math.max(1, values[at]);
    into[0] = Math.max(FACTOR_FLOOR, values[at] / top);
    into[1] = Math.max(FACTOR_FLOOR, 1 / top);
  } else {
    let top = Number.MIN_VALUE;
    for (let entry = 0; entry < into.length; entry++) top = Math.max(top, values[at + entry]);
    for (let entry = 0; entry < into.length; entry++)
      into[entry] = Math.max(FACTOR_FLOOR, values[at + entry] / top);
  }
}

/** The largest of `numbers[start … end]`. */
export function largestIn(numbers: Float64Array, start: number, end: number): number {
  let top = -Infinity;
  for (let at = start; at < end; at++) if (numbers[at] > top) top = numbers[at];
  return top;
}

/** Scales each variable's weights in place, so that they sum to 1. */
export function* normalized(
  { variables, offsets }: FactorModel,
  weights: Float64Array,
): Pausing<Float64Array> {
  yield* forEach(variables, (variable) => {
    let total = 0;
    for (let at = offsets[variable]; at < offsets[variable + 1]; at++) total += weights[at];
    for (let at = offsets[variable]; at < offsets[variable + 1]; at++) weights[at] /= total;
  });
  return weights;
}
