// The plan of a scan: its settings, and the numbered runs that they call for.
import { optionError, OPTIONS } from "../../base/options.js";
import type { Choice } from "../../base/options.js";
import { deriveSeed } from "../../base/random.js";
import type { EnsembleOptions } from "../../problem/cnf/random-ksat.js";
import { coloringFamily } from "../../solvers/coloring/family.js";
import type { RandomFamily } from "../../solvers/random-family.js";
import { kSatFamily } from "../../solvers/sat/family.js";

/** Everything that decides a scan's results. It is stored with each run, in this order of keys. */
export interface Plan extends EnsembleOptions {
  /** Exactly one of these is present: random k-SAT, or colouring of random graphs. */
  readonly k?: number;
  readonly colors?: number;
  /** Set if the runs are exact decimations. The strategies are then the names of variants, which hold every setting. */
  readonly decimate?: true;
  /** Variables or vertices, and clauses per variable or mean degrees. */
  readonly sizes: readonly number[];
  readonly densities: readonly number[];
  readonly samples: number;
  /** `MEASURE_ONLY` alone if nothing is solved. */
  readonly strategies: readonly string[];
  readonly seed: number;
  readonly engine: Choice<"engine">;
  readonly threads: number;
  /** The time limit of each run, in seconds. */
  readonly time: number;
  readonly rho?: number;
  readonly sigma?: number;
  readonly damping?: number;
}

/** The field by which a plan names each kind of problem. */
const KINDS = { k: kSatFamily, colors: coloringFamily };

/** The kind that a plan or a command's flags name. By default it is k-SAT. */
export function kindOf(fields: Partial<Plan>): RandomFamily {
  const [field = "k", other] = (Object.keys(KINDS) as (keyof typeof KINDS)[]).filter(
    (name) => fields[name] !== undefined,
  );
  if (other) throw optionError(other, "give -k for formulas or --colors for graphs, not both");
  return KINDS[field](fields[field] ?? OPTIONS.k.default, fields);
}

/** The strategy of a run that measures Σ and solves nothing. */
export const MEASURE_ONLY = "none";
const MOST_RUNS = 10_000_000;

export interface PlannedRun {
  /** The run's number, from 0, in the plan's order. */
  readonly run: number;
  readonly size: number;
  readonly density: number;
  readonly sample: number;
  readonly strategy: string;
  /** The seed that draws the problem and drives the solver. */
  readonly seed: number;
}

export function runCount({ sizes, densities, samples, strategies }: Plan): number {
  return sizes.length * densities.length * samples * strategies.length;
}

/**
 * The run with a given number. Samples vary slowest, so that a scan which is cut short still covers the whole curve. A
 * run's seed depends on neither the strategy nor the rest of the plan, so all strategies meet the same problems, and so
 * does a finer scan.
 */
export function plannedRun({ sizes, densities, strategies, seed }: Plan, run: number): PlannedRun {
  const problem = Math.floor(run / strategies.length);
  const density = densities[problem % densities.length];
  const size = sizes[Math.floor(problem / densities.length) % sizes.length];
  const sample = 1 + Math.floor(problem / densities.length / sizes.length);
  const strategy = strategies[run % strategies.length];
  return {
    run,
    size,
    density,
    sample,
    strategy,
    seed: [size, Math.round(density * 1e6), sample].reduce((a, b) => deriveSeed(a, b), seed),
  };
}

/** A run's number in the plan, or −1 if the plan does not have the run. */
export function numberIn(
  { sizes, densities, samples, strategies }: Plan,
  { size, density, sample, strategy }: PlannedRun,
): number {
  const places = [sizes.indexOf(size), densities.indexOf(density), strategies.indexOf(strategy)];
  if (places.includes(-1) || sample > samples) return -1;
  return (
    (((sample - 1) * sizes.length + places[0]) * densities.length + places[1]) * strategies.length + places[2]
  );
}

/** Names a run, whichever plan of a scan it was made under. */
export function keyOf({ size, density, sample, strategy }: PlannedRun): string {
  return `size ${size}, density ${density}, sample ${sample}, ${strategy}`;
}

/**
 * The first setting that keeps two plans from being parts of one scan. Their sizes, densities, samples and strategies
 * may differ.
 */
export function clashOf(a: Plan, b: Plan): string | undefined {
  const names = Object.keys({ ...a, ...b }) as (keyof Plan)[];
  const name = names.find(
    (own) => !["sizes", "densities", "samples", "strategies"].includes(own) && a[own] !== b[own],
  );
  return (
    name &&
    `${name} is ${String(a[name] ?? "not given")} in one and ${String(b[name] ?? "not given")} in the other`
  );
}

export function checkRunCount(plan: Plan): void {
  if (runCount(plan) > MOST_RUNS)
    throw optionError("samples", `${runCount(plan)} runs is past the limit of ${MOST_RUNS}`);
}
