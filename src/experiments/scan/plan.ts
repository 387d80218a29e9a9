import { quote } from "../../base/errors.js";
import { checkOption, optionError, OPTIONS } from "../../base/options.js";
import type { Choice, OptionName } from "../../base/options.js";
import { deriveSeed } from "../../base/random.js";
import type { EnsembleOptions } from "../../problem/cnf/random-ksat.js";
import { coloringKind } from "../../solvers/coloring/kind.js";
import type { ProblemKind } from "../../solvers/problem-kind.js";
import { kSatKind } from "../../solvers/sat/kind.js";

/** Everything that decides a scan's results. It is stored with each run, in this order of keys. */
export interface Plan extends EnsembleOptions {
  /** Exactly one of these is present: random k-SAT, or colouring of random graphs. */
  readonly k?: number;
  readonly colors?: number;
  /** Variables or vertices, and clauses per variable or mean degrees. */
  readonly sizes: readonly number[];
  readonly densities: readonly number[];
  readonly samples: number;
  /** `MEASURE_ONLY` alone if nothing is solved. */
  readonly strategies: readonly string[];
  readonly seed: number;
  readonly engine: Choice<"engine">;
  readonly threads: number;
  /** The limit of each run. */
  readonly time: number;
  readonly rho?: number;
  readonly sigma?: number;
  readonly damping?: number;
}

/** The field by which a plan names each kind of problem. */
const KINDS = { k: kSatKind, colors: coloringKind };

/** The kind that a plan or a command's flags name. By default it is k-SAT. */
export function kindOf(fields: Partial<Plan>): ProblemKind {
  const [field = "k", other] = (Object.keys(KINDS) as (keyof typeof KINDS)[]).filter(
    (name) => fields[name] !== undefined,
  );
  if (other) throw optionError(other, "give -k for formulas or --colors for graphs, not both");
  return KINDS[field](fields[field] ?? OPTIONS.k.default, fields);
}

export const MEASURE_ONLY = "none";
const MOST_RUNS = 10_000_000;

export interface PlannedRun {
  /** From 0, in the plan's order. */
  readonly run: number;
  readonly size: number;
  readonly density: number;
  readonly sample: number;
  readonly strategy: string;
  /** Draws the problem and drives the solver. */
  readonly seed: number;
}

export function runCount({ sizes, densities, samples, strategies }: Plan): number {
  return sizes.length * densities.length * samples * strategies.length;
}

/**
 * Samples vary slowest, so that a scan which is cut short still covers the whole curve. A seed depends on neither the
 * strategy nor the rest of the plan: strategies meet the same problems, and so does a finer scan.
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

export interface Shard {
  /** From 1. */
  readonly index: number;
  readonly count: number;
}

/** The turn rotates, so that no shard is left with all the runs of one hard density. */
export function isInShard(run: number, { index, count }: Shard): boolean {
  return (run + Math.floor(run / count)) % count === index - 1;
}

/** The share named by `--shard`, else that of this task in a Slurm job array, else the whole. */
export function shardOf(text: string | undefined, env: Readonly<Record<string, string | undefined>>): Shard {
  if (text !== undefined) {
    const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
    if (!(index >= 1 && index <= count))
      throw optionError("shard", `shard must be I/N with I from 1 to N, not ${quote(text)}`);
    return { index, count };
  }
  if (env.SLURM_ARRAY_TASK_ID === undefined) return { index: 1, count: 1 };
  const slurm = (name: string, otherwise: number): number =>
    Number(env[`SLURM_ARRAY_TASK_${name}`] ?? otherwise);
  const [first, step] = [slurm("MIN", 0), slurm("STEP", 1)];
  const count = slurm("COUNT", (slurm("MAX", NaN) - first) / step + 1);
  const index = (slurm("ID", NaN) - first) / step + 1;
  if (
    !Number.isInteger(index) ||
    index < 1 ||
    index > count ||
    slurm("MAX", first + (count - 1) * step) !== first + (count - 1) * step
  ) {
    throw optionError("shard", "the Slurm job array is not an evenly spaced range, so give --shard I/N");
  }
  return { index, count };
}

/** A list such as "1000,2000" or "3.8:4.4:0.1". Each number is checked as the option `each`. */
export function parseNumbers(option: string, text: string, each: OptionName): number[] {
  const numbers = text.split(",").flatMap((item) => {
    const parts = item
      .split(":")
      .map((part) => (/^\s*[\d.]+(e[+-]?\d+)?\s*$/i.test(part) ? Number(part) : NaN));
    const [from, to = from, step = 1] = parts;
    const count = Math.floor((to - from) / step + 1e-9) + 1;
    if ((parts.length !== 1 && parts.length !== 3) || !(count >= 1 && count <= 10_000)) {
      throw optionError(
        option,
        `${option} must be numbers or ranges FROM:TO:STEP, separated by commas, not ${quote(item)}`,
      );
    }
    return Array.from({ length: count }, (_, index) => Number((from + index * step).toPrecision(12)));
  });
  for (const number of numbers) checkOption(each, number);
  return [...new Set(numbers)].sort((a, b) => a - b);
}

export function checkRunCount(plan: Plan): void {
  if (runCount(plan) > MOST_RUNS)
    throw optionError("samples", `${runCount(plan)} runs is past the limit of ${MOST_RUNS}`);
}
