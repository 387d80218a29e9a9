// What every engine offers. An engine is named after where it runs and what it passes: `CpuFormulaEngine` is in
// cpu/formula-engine.ts, and `GpuTokenEngine` in gpu/token-engine.ts.
//
//   Passes                            reference   cpu                        gpu
//   a formula's messages              Formula     Formula                    Formula
//   tokens, for tables or colouring   Token       Coloring                   Token
//   reinforced colouring messages     Reinforced  Reinforced                 Reinforced
//   beliefs on any factor graph       Factor      Factor                     Factor
//
// engine-source.ts chooses among the first row, token-engines.ts among the next two, and factor-engines.ts among the last.
import type { Pace } from "../base/pace.js";
import type { Rule } from "./rule.js";

export type EngineName = "gpu" | "cpu" | "reference";

/**
 * - `flooding`: every message from the previous sweep's values
 * - `in-place`: blocks of clauses in a fixed order, each block seeing the new messages of those before it
 * - `sequential`: single clauses in a fresh random order each sweep
 * - `tree`: leaves inward, then outward; exact after one sweep, on forests only
 */
export type Schedule = "flooding" | "in-place" | "sequential" | "tree";

/**
 * What makes a variable strong enough to fix, and to stay fixed.
 * - `bias`: its |bias|, which soon makes the surveys trivial
 * - `certitude`: above all a small weight w for the other value, which spares the most clusters, and then a small
 *   weight z for neither. The strength is 1 / (1 + CERTITUDE_SPREAD·√(w + CERTITUDE_FREE_COST·z)), a form that
 *   spreads the best variables over many bins. For σ = 0.
 */
export type Ranking = "bias" | "certitude";

/** What can be changed while an engine keeps its messages. */
export interface Adjustment {
  readonly rho?: number;
  readonly ranking?: Ranking;
  /**
   * The power r, from 0 to 1, with which each variable's own leaning is fed back into its messages. In a formula they
   * are sent as if the lesser of its two products had been multiplied by their ratio to this power. For σ = 0.
   */
  readonly reinforcement?: number;
}

export interface EngineSettings<Own extends Rule = Rule> {
  readonly rule: Own;
  readonly schedule: Schedule;
  readonly seed: number;
  readonly pace: Pace;
  /** Makes the cpu engine for formulas reserve the memory that `readEtas`, `writeEtas` and `writeLiteralWeights` need. */
  readonly stepping?: boolean;
}

/** When an engine fixes and releases variables by itself between sweeps. */
export interface StepRule {
  /** Step once the total change is below this share of the free variables' summed |bias| … */
  readonly tolerance: number;
  /** … or after this many sweeps in any case. */
  readonly patience: number;
  /** The step size: the share of the free variables by which a step lowers their number, at least one variable. */
  readonly size: number;
  /** Variables released per variable fixed, from 0 to below 1: the r of Marino, Parisi and Ricci-Tersenghi. */
  readonly backtrackingRatio: number;
  /** End the batch once the polarisation is below this. */
  readonly trivialPolarisation: number;
}

/** Work that an engine does without any exchange with the host. */
export interface Batch {
  readonly sweeps: number;
  /** The weight of the old message in the new one. */
  readonly damping: number;
  /** End the batch once no message moves by this much. */
  readonly until?: number;
  /**
   * Lets the engine fix and release variables between sweeps. It may then reorder its clauses, so read no messages
   * until the next `restart`.
   */
  readonly step?: StepRule;
  /** Also compute the free entropy Φ, which costs about one sweep. */
  readonly measure?: boolean;
}

/** The state after a batch. */
export interface Report {
  /** Sweeps and edge updates in this batch. */
  readonly sweeps: number;
  readonly edgeUpdates: number;
  /** Whether `until` or `trivialPolarisation` ended the batch. */
  readonly halted: boolean;
  /** Steps since the engine was made, and sweeps since its assignment last changed. */
  readonly steps: number;
  readonly idle: number;
  /** Σ|Δη| and max |Δη| over the edges, in the last sweep. */
  readonly totalChange: number;
  readonly maxChange: number;
  /** The number of free variables, and their summed |bias|. */
  readonly free: number;
  readonly biasSum: number;
  /** The Bethe free entropy Φ in nats, if the batch asked for it; else 0. Under SP it is the complexity Σ. */
  readonly freeEntropy: number;
}

/** The polarisation: the mean |bias| of the free variables. */
export function polarisationOf({ biasSum, free }: Report): number {
  return biasSum / Math.max(1, free);
}

/** Shape [variables]: each variable's value from 1, or 0 while it is free. For a formula, as in `Assignment`. */
export type Values = Uint32Array;

/** A support below any bias, with which `dropSatisfied` locks every fixed variable. */
export const ANY_SUPPORT = -2;

/** Owns messages, and sweeps over them. Calls must not overlap. */
export interface Runner {
  readonly name: EngineName;
  /** What one edge update costs, in updates of an edge of a formula. */
  readonly workPerEdge: number;
  run(batch: Batch): Promise<Report>;
  dispose(): Promise<void>;
}

/** A runner whose messages start at random, and whose variables each have a bias. */
export interface Sweeper extends Runner {
  /** Changes the rule or the ranking, and leaves the messages as they are. */
  adjust(adjustment: Adjustment): Promise<void>;
  /** Draws new messages, brings back dropped clauses and unlocks every variable. The fixed values stay. */
  restart(seed: number): Promise<void>;
  readValues(): Promise<Values>;
  /**
   * Each variable's bias, in an array that the caller may keep. A fixed variable's bias is what its clauses would want
   * of it, unless it is locked.
   */
  readBiases(): Promise<Float32Array | Float64Array>;
  /** For a formula, shape [edges]: each 1 − η, which keeps its precision when η is near 1. */
  readMessages(): Promise<Float64Array>;
}

/** A sweeper that also has a partial assignment, for decimation. */
export interface Engine extends Sweeper {
  /** The bytes of memory that the engine's sweeps work on. */
  readonly bytes: number;
  /** In one step, fixes the `fix` most biased free variables and frees the `release` least supported. */
  select(fix: number, release: number): Promise<void>;
  /**
   * Locks the fixed variables whose bias towards their value is `support` or more, and stops updating the clauses
   * that they satisfy. A locked variable is never released. Until `restart`, write no values and no messages.
   * Under `sequential` and `tree`, and for variables of many values, it does nothing.
   */
  dropSatisfied(support: number): Promise<void>;
  writeValues(values: Values): Promise<void>;
  writeMessages(messages: Float64Array): Promise<void>;
}

/** The part of a formula's engine that is needed to reach one fixed point and read it. */
export type Propagator = Runner & Pick<Engine, "writeValues" | "readMessages">;

/** An engine whose problem is a formula. */
export interface FormulaEngine extends Engine {
  /**
   * Shape [variables][3]: each variable's weights for true, false and free, which sum to 1. A fixed variable's weights
   * are what its clauses want of it, as if it were free; a locked variable's mean nothing. Small weights keep their
   * relative precision. The result is `into`, if that is given, which spares the time to allocate an array.
   */
  readWeights(into?: Float64Array): Promise<Float64Array>;
}

export type Floats = Float32Array | Float64Array;

/** A formula engine whose state a user reads and writes between sweeps. No clause may have been dropped. */
export interface SteppedEngine extends FormulaEngine {
  /** Fills `into`, of shape [edges], with each η. */
  readEtas(into: Floats): Promise<void>;
  /**
   * Sets each η. Returns false, and changes nothing, if some η is outside [0, 1], or is not 0 or 1 under a discrete
   * rule.
   */
  writeEtas(etas: Floats): Promise<boolean>;
  /**
   * Replaces the factor graph's `fields` by the logarithms of `weights`, of shape [2·variables], and keeps the messages.
   * The engine may read the array until the next such call. Not for a discrete rule.
   */
  writeLiteralWeights(weights: Float64Array): Promise<void>;
}

/** With so many edges, a second thread has just paid for its start by the end of a decimation. */
const EDGES_FOR_TWO_THREADS = 100_000;
const EDGES_PER_SQUARED_THREAD = EDGES_FOR_TWO_THREADS / 4;

/**
 * The threads that a cpu engine can keep busy. Each thread costs the host a few milliseconds, so the best number grows
 * as the root of the edges.
 */
export function threadsWorth(edges: number): number {
  return Math.sqrt(edges / EDGES_PER_SQUARED_THREAD);
}

/** Draws a new engine's first messages, and disposes of the engine if that fails. */
export async function started<Kind extends Sweeper>(engine: Kind, { seed }: { seed: number }): Promise<Kind> {
  try {
    await engine.restart(seed);
    return engine;
  } catch (error) {
    await engine.dispose();
    throw error;
  }
}

export function countFree(values: Values): number {
  let free = 0;
  for (let variable = 0; variable < values.length; variable++) free += values[variable] === 0 ? 1 : 0;
  return free;
}
