// probSAT (Balint and Schöning, "Choosing Probability Distributions for Stochastic Local Search and the Role
// of Make versus Break"): pick a violated clause, and flip one of its variables with a probability that falls
// with the number of clauses that the flip would break. The flips themselves are in assembly/probsat/.
import { range, sum } from "../../base/arrays.js";
import { assert, checks } from "../../base/assert.js";
import { RANGE_SIZE } from "../../base/pace.js";
import type { Pace } from "../../base/pace.js";
import { deriveSeed } from "../../base/random.js";
import { Allocator, recordAt } from "../../base/threads.js";
import type { Script, Threads } from "../../base/threads.js";
import { PROBSAT_KERNELS } from "../../generated/probsat-kernels.js";
import type { Assignment } from "../../problem/cnf/assignment.js";
import { meanLengthOf } from "../../problem/cnf/factor-graph.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import * as map from "../../generated/probsat-map.js";
import { checkWalker } from "./probsat-check.js";
import type { Walker } from "./walker.js";

/**
 * A flip's weight falls with its break count: as a power law for 3-SAT, and for longer clauses as an exponential with
 * these bases, for k = 4 to 7. The bases for a large formula are the paper's.
 */
const BASES = { large: [2.85, 3.7, 5.1, 5.4], small: [3.1, 4.1, 5.5, 6.2] };
/** A formula with fewer variables than this counts as small. */
const SMALL_BELOW = 1000;
/**
 * In a small formula of long clauses, few clauses are violated at a time, and many flips would only undo the last flip.
 * Such a flip has `penalty` added to its break count. With the larger bases, this saved a fifth of the flips for k = 5
 * and a third for k = 7 at the threshold. The rule is configuration checking (Cai and Su), for the case in which all
 * variables are neighbours.
 */
const UNDOING = { fromLength: 5, penalty: 3 };

function flipRule(graph: FactorGraph): { weights: number[]; undoPenalty: number } {
  const k = Math.round(meanLengthOf(graph));
  const small = graph.variables < SMALL_BELOW;
  const base = BASES[small ? "small" : "large"][Math.min(k, 7) - 4];
  const weights = range(map.MOST_BREAKS + 1).map((breaks) =>
    k <= 3 ? (0.9 + breaks) ** -2.06 : base ** -breaks,
  );
  return { weights, undoPenalty: small && k >= UNDOING.fromLength ? UNDOING.penalty : 0 };
}

/** For each set of a SIMD vector's four lanes, the byte shuffle that moves those lanes to the front. */
const PACKINGS = range(16).flatMap((lanes) => {
  const chosen = range(4).filter((lane) => (lanes >> lane) & 1);
  return range(4).map((place) => 0x03020100 + 0x04040404 * (chosen[place] ?? 0));
});

/** The work of visiting a clause and of choosing a flip, when all their data are in a core's cache and when none are. */
const COST = { cached: { visit: 0.48, flip: 18 }, uncached: { visit: 1.2, flip: 190 } };
/**
 * The numbers of clauses in use at which COST.cached and COST.uncached apply. The walk keeps returning to about
 * `perViolation` clauses around each violated clause, and those count as in use.
 */
const IN_USE = { cached: 1e4, uncached: 1e6, perViolation: 1000 };
/** Walkers are added only while their states together take no more than this many bytes. */
const WALKERS_BYTES = 2 ** 28;
/**
 * A walker updates its best values from a trail of the flips made since. The trail has one entry for this many
 * variables, because copying all values is faster than following a longer trail.
 */
const VARIABLES_PER_TRAIL_ENTRY = 16;
/** The value of FEWEST until a walker has counted its violated clauses. */
const NO_COUNT = 2 ** 32 - 1;

export interface ProbSatOptions {
  readonly seed: number;
  /** The most threads that `advance` may be given. Each thread has a walker of its own. */
  readonly threads?: number;
  /** Whether `preferences` will be used. */
  readonly preferences?: boolean;
}

/** Independent walks over complete assignments of a formula that has no empty clause. */
export class ProbSat implements Walker {
  /** The number of walkers that have been given values. */
  private walkers = 0;
  private flipsTaken = 0;

  private constructor(
    private readonly graph: FactorGraph,
    private readonly memory: Threads,
    private readonly seed: number,
  ) {}

  static async create(
    graph: FactorGraph,
    start: Assignment,
    options: ProbSatOptions,
    pace: Pace,
  ): Promise<ProbSat> {
    const walk = new ProbSat(graph, await ProbSat.allocate(graph, options), options.seed);
    await walk.loadFormula(pace);
    walk.restart(start);
    return walk;
  }

  private static allocate(
    graph: FactorGraph,
    { threads = 1, preferences }: ProbSatOptions,
  ): Promise<Threads> {
    const { variables, clauses, literals, longest } = graph;
    const countBits = Math.max(2, 32 - Math.clz32(longest));
    const stateBytes = 4 * (variables + 1) <= 2 ** (32 - countBits) ? 4 : 8;
    const trailLength = Math.ceil(variables / VARIABLES_PER_TRAIL_ENTRY);
    const ownBytes = (stateBytes + 4) * clauses + 7 * variables;
    const walkers = Math.max(1, Math.min(threads, Math.floor(WALKERS_BYTES / ownBytes)));
    const memory = new Allocator(walkers);
    memory.set(map.VARIABLES, variables);
    memory.set(map.CLAUSES, clauses);
    memory.set(map.STATE_BYTES, stateBytes);
    memory.set(map.COUNT_BITS, countBits);
    memory.allocate(map.OFFSETS, 4 * clauses + 4);
    memory.allocate(map.LITERALS, literals.byteLength);
    memory.allocate(map.FIRST_OCCURRENCES, 8 * variables + 8);
    memory.allocate(map.OCCURRENCES, literals.byteLength);
    memory.allocate(map.WEIGHTS, 8 * map.MOST_BREAKS + 8);
    memory.allocate(map.PACKINGS, 4 * PACKINGS.length);
    if (preferences) memory.allocate(map.PREFERENCES, 8 * variables);
    for (const record of range(walkers).map(recordAt)) {
      memory.allocate(record + map.VALUES, variables);
      memory.allocate(record + map.BEST_VALUES, variables);
      memory.allocate(record + map.STATES, stateBytes * clauses);
      memory.allocate(record + map.BREAKS, 4 * variables + 4);
      memory.allocate(record + map.LIST, 4 * clauses + 4);
      memory.allocate(record + map.TRAIL, 4 * trailLength + 4);
      memory.allocate(record + map.SCRATCH, Math.max(8 * longest, 4 * map.CHUNK + 16));
      memory.set(record + map.TRAIL_LENGTH, trailLength);
    }
    const script = async (): Promise<Script> =>
      (await import("../../generated/probsat-script.js")).instantiate;
    return memory.start("the local search", { ...PROBSAT_KERNELS, script });
  }

  private async loadFormula(pace: Pace): Promise<void> {
    const { memory, graph } = this;
    memory.words.set(graph.offsets, memory.get(map.OFFSETS) / 4);
    memory.words.set(graph.literals, memory.get(map.LITERALS) / 4);
    const { weights, undoPenalty } = flipRule(graph);
    memory.doubles.set(weights, memory.get(map.WEIGHTS) / 8);
    memory.set(map.UNDO_PENALTY, undoPenalty);
    memory.words.set(PACKINGS, memory.get(map.PACKINGS) / 4);
    for (const [task, count] of [
      [map.TASK_COUNT_OCCURRENCES, graph.clauses],
      [map.TASK_SUM_OCCURRENCES, 2 * graph.variables + 1],
      [map.TASK_LIST_OCCURRENCES, graph.clauses],
    ]) {
      for (let start = 0; start < count; start += RANGE_SIZE) {
        memory.set(map.RANGE_START, start);
        memory.set(map.RANGE_END, Math.min(count, start + RANGE_SIZE));
        await memory.run(task, 1);
        await pace.yield();
      }
    }
  }

  get threads(): number {
    return this.memory.count;
  }

  takeFlips(): number {
    const flips = sum(this.memory.results(map.FLIPS)) - this.flipsTaken;
    this.flipsTaken += flips;
    return flips;
  }

  get violated(): number {
    return this.memory.get(this.leader + map.VIOLATED);
  }

  get fewest(): number {
    const fewest = this.memory.get(this.leader + map.FEWEST);
    return fewest === NO_COUNT ? Infinity : fewest;
  }

  /** Shape [2·variables]: multiplies the weight of each flip by the entry of the literal that it makes true. */
  get preferences(): Float32Array {
    return new Float32Array(
      this.memory.words.buffer,
      this.memory.get(map.PREFERENCES),
      2 * this.graph.variables,
    );
  }

  /** A copy of the first walker's present values. */
  present(): Assignment {
    return this.valuesAt(recordAt(0) + map.VALUES).slice();
  }

  best(): Assignment {
    return this.valuesAt(this.leader + map.BEST_VALUES).slice();
  }

  /** Begins again from these values, and forgets the best values. */
  restart(values: Assignment): void {
    this.walkers = 0;
    this.addWalker(values);
  }

  async advance(work: number, threads: number): Promise<void> {
    this.prepare(work, threads);
    await this.memory.run(map.TASK_WALK, threads);
    this.checkWalkers(0, threads);
  }

  launch(work: number, helpers: number): () => Promise<void> {
    this.prepare(work, 1 + helpers);
    this.memory.post(map.TASK_WALK, 1, 1 + helpers);
    return async () => {
      await this.memory.join();
      this.checkWalkers(1, 1 + helpers);
    };
  }

  dispose(): Promise<void> {
    return this.memory.close();
  }

  /** Asserts the invariants of the walkers `first … end`, which must be at rest. */
  private checkWalkers(first: number, end: number): void {
    const { memory, graph } = this;
    for (let walker = first; walker < end; walker++) {
      const record = recordAt(walker);
      const listed = memory.get(record + map.LISTED);
      assert(
        memory.get(record + map.VIOLATED) <= listed && listed <= graph.clauses,
        "the list of violated clauses has an impossible length",
      );
      if (checks.thorough) checkWalker(graph, memory, record);
    }
  }

  /** Gives each thread a walker, and converts `work` into the visits to clauses that each walker may make. */
  private prepare(work: number, threads: number): void {
    while (this.walkers < threads) this.addWalker(this.valuesAt(recordAt(0) + map.VALUES));
    this.memory.startHelpers(threads);
    const inUse = Math.min(this.graph.clauses, IN_USE.perViolation * Math.max(1, this.violated));
    const scale = Math.log(inUse / IN_USE.cached) / Math.log(IN_USE.uncached / IN_USE.cached);
    const misses = Math.max(0, Math.min(1, scale)) ** 2;
    const costOf = (step: "visit" | "flip"): number =>
      (1 - misses) * COST.cached[step] + misses * COST.uncached[step];
    this.memory.set(map.VISITS, Math.ceil(work / costOf("visit")));
    this.memory.set(map.FLIP_VISITS, Math.round(costOf("flip") / costOf("visit")));
  }

  /** Starts the next walker from these values. Its first task counts the true literals of every clause. */
  private addWalker(values: Assignment): void {
    const { memory, graph } = this;
    const record = recordAt(this.walkers);
    this.valuesAt(record + map.VALUES).set(values);
    this.valuesAt(record + map.BEST_VALUES).set(values);
    const breaks = memory.get(record + map.BREAKS) / 4;
    memory.words.fill(0, breaks, breaks + graph.variables + 1);
    for (const field of [map.COUNTED, map.LISTED, map.VIOLATED, map.TRAIL_SIZE])
      memory.set(record + field, 0);
    memory.set(record + map.FEWEST, graph.clauses === 0 ? 0 : NO_COUNT);
    memory.set(
      record + map.RANDOM + 4,
      memory.get(record + map.RANDOM + 4) ^ deriveSeed(this.seed, this.walkers++),
    );
  }

  /** The record of the walker that has had the fewest violated clauses. A tie goes to the first such walker. */
  private get leader(): number {
    const fewestOf = (record: number): number => this.memory.get(record + map.FEWEST);
    return range(this.walkers)
      .map(recordAt)
      .reduce((best, record) => (fewestOf(record) < fewestOf(best) ? record : best));
  }

  private valuesAt(field: number): Uint8Array {
    return new Uint8Array(this.memory.words.buffer, this.memory.get(field), this.graph.variables);
  }
}
