import { sum } from "../../base/arrays.js";
import { CavityError } from "../../base/errors.js";
import { clashOf, keyOf, kindOf, MEASURE_ONLY, plannedRun, runCount } from "./plan.js";
import type { Plan, PlannedRun } from "./plan.js";
import { lineStart, revisionsOf } from "./records.js";
import type { ScanRecord } from "./records.js";

/** The runs of one size, strategy and density. A figure that cannot be had is absent. */
export interface Row {
  readonly size: number;
  readonly strategy: string;
  readonly density: number;
  readonly runs: number;
  readonly solved?: number;
  /** The share solved, with its 95% Wilson interval. */
  readonly rate?: number;
  readonly rateLow?: number;
  readonly rateHigh?: number;
  /** The mean of Σ/N over the runs whose surveys converged, and its standard error. */
  readonly complexity?: number;
  readonly complexityError?: number;
  /** The runs whose surveys converged. */
  readonly converged: number;
  readonly medianSeconds: number;
  /** The mean of the last Σ/N of the others, which is no fixed point's. */
  readonly unconvergedComplexity?: number;
  /** Under maxsat: the mean of the violated clauses per variable, and its standard error. */
  readonly cost?: number;
  readonly costError?: number;
}

interface Crossing {
  readonly size: number;
  readonly density: number;
  readonly error?: number;
}

export interface Summary {
  /** For a scan that was extended, the smallest plan that holds all of its own. */
  readonly plan: Plan;
  /** The runs that each revision of the solver made. */
  readonly revisions: Record<string, number>;
  readonly threshold?: number;
  readonly runs: number;
  readonly duplicates: number;
  /** The runs that were made more than once, with different results. */
  readonly conflicts: string[];
  readonly missing: PlannedRun[];
  readonly rows: Row[];
  /** Where Σ falls through zero, for each size at which the scan shows it. */
  readonly crossings: Crossing[];
}

const Z = 1.959964;
/** A smaller |Σ/N| is the trivial fixed point, and no crossing. */
const TRIVIAL = 1e-7;

export function wilsonInterval(successes: number, trials: number): [number, number] {
  const centre = (successes + Z ** 2 / 2) / (trials + Z ** 2);
  const half = (Z / (trials + Z ** 2)) * Math.sqrt((successes * (trials - successes)) / trials + Z ** 2 / 4);
  return [successes === 0 ? 0 : centre - half, successes === trials ? 1 : centre + half];
}

function meanOf(values: number[]): { mean?: number; error?: number } {
  const { length } = values;
  const mean = sum(values) / length;
  const squares = sum(values.map((value) => (value - mean) ** 2));
  return {
    mean: length > 0 ? mean : undefined,
    error: length > 1 ? Math.sqrt(squares / (length - 1) / length) : undefined,
  };
}

function rowOf(records: ScanRecord[]): Row {
  const [{ size, strategy, density }] = records;
  const runs = records.length;
  const solved = records.filter(({ outcome }) => outcome === "sat").length;
  const [rateLow, rateHigh] = wilsonInterval(solved, runs);
  const sigmas = (converged: boolean): number[] =>
    records.flatMap((record) =>
      record.complexity !== null && record.converged === converged ? [record.complexity / size] : [],
    );
  const sigma = meanOf(sigmas(true));
  const costs = meanOf(records.flatMap(({ cost }) => (cost === undefined ? [] : [cost / size])));
  const times = records.map(({ seconds }) => seconds).sort((a, b) => a - b);
  return {
    size,
    strategy,
    density,
    runs,
    ...(strategy !== MEASURE_ONLY && { solved, rate: solved / runs, rateLow, rateHigh }),
    complexity: sigma.mean,
    complexityError: sigma.error,
    converged: records.filter(({ converged }) => converged).length,
    medianSeconds: (times[(runs - 1) >> 1] + times[runs >> 1]) / 2,
    unconvergedComplexity: meanOf(sigmas(false)).mean,
    cost: costs.mean,
    costError: costs.error,
  };
}

/** By the straight line through the last point above zero and the one after it, with their errors carried along. */
function crossingOf(curve: Row[]): Crossing[] {
  const points = curve.flatMap(({ complexity, ...row }) =>
    complexity === undefined ? [] : [{ ...row, complexity }],
  );
  const last = points.findLastIndex(({ complexity }) => complexity > TRIVIAL);
  if (last < 0 || last === points.length - 1 || points[last + 1].complexity > -TRIVIAL) return [];
  const [a, b] = points.slice(last);
  const [width, fall] = [b.density - a.density, a.complexity - b.complexity];
  const error =
    (width / fall ** 2) *
    Math.hypot(b.complexity * (a.complexityError ?? NaN), a.complexity * (b.complexityError ?? NaN));
  return [
    {
      size: a.size,
      density: a.density + (width * a.complexity) / fall,
      error: Number.isNaN(error) ? undefined : error,
    },
  ];
}

function groupBy(
  records: readonly ScanRecord[],
  keyFor: (record: ScanRecord) => string,
): Map<string, ScanRecord[]> {
  const groups = new Map<string, ScanRecord[]>();
  for (const record of records)
    if (!groups.get(keyFor(record))?.push(record)) groups.set(keyFor(record), [record]);
  return groups;
}

/** The plans, the largest first, in an order that does not depend on that of the records. */
function plansOf(records: readonly ScanRecord[]): Plan[] {
  const distinct = new Map(
    [...new Set(records.map(({ plan }) => plan))].map((plan) => [lineStart(plan), plan]),
  );
  const plans = [...distinct].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, plan]) => plan);
  const clash = plans.map((plan) => clashOf(plans[0], plan)).find(Boolean);
  if (clash)
    throw new CavityError(
      "input",
      `the runs come from different plans (${clash}): report on each scan by itself`,
    );
  return plans.sort((a, b) => runCount(b) - runCount(a));
}

function unionOf(plans: Plan[]): Plan {
  const all = (name: "sizes" | "densities"): number[] =>
    [...new Set(plans.flatMap((plan) => plan[name]))].sort((a, b) => a - b);
  const samples = Math.max(...plans.map((plan) => plan.samples));
  const strategies = [...new Set(plans.flatMap((plan) => plan.strategies))];
  return { ...plans[0], sizes: all("sizes"), densities: all("densities"), samples, strategies };
}

/** What two records of one run should agree on. The sweeps of a run that was cut off depend on the machine. */
function resultOf({ outcome, cost, complexity, sweeps }: ScanRecord): string {
  return JSON.stringify([outcome, cost, complexity?.toFixed(3), outcome === "unknown" || sweeps]);
}

/** Of the records of one run, this order puts first the one that counts: by its revision's name, and then the quickest. */
function byPrecedence(a: ScanRecord, b: ScanRecord): number {
  const falling = (first = "", second = ""): number => Number(first < second) - Number(first > second);
  return falling(a.revision, b.revision) || a.seconds - b.seconds || falling(resultOf(a), resultOf(b));
}

/** Merges the records of one scan, in any order and with any repeats. */
export function summarise(records: readonly ScanRecord[]): Summary {
  if (records.length === 0) throw new CavityError("input", "the scan is empty: no run has finished");
  const plans = plansOf(records);
  const plan = unionOf(plans);
  const byRun = groupBy(records, keyOf);
  const kept = [...byRun.values()]
    .map((repeats) => repeats.sort(byPrecedence)[0])
    .sort((a, b) => a.sample - b.sample);
  const conflicts = [...byRun]
    .flatMap(([key, repeats]) => (new Set(repeats.map(resultOf)).size > 1 ? [key] : []))
    .sort();
  const missing = new Map<string, PlannedRun>();
  for (const own of plans) {
    for (let run = 0; run < runCount(own); run++) {
      const planned = plannedRun(own, run);
      if (!byRun.has(keyOf(planned)) && !missing.has(keyOf(planned))) missing.set(keyOf(planned), planned);
    }
  }
  const order = (row: Row): number => plan.strategies.indexOf(row.strategy);
  const rows = [...groupBy(kept, ({ size, strategy, density }) => `${size} ${strategy} ${density}`).values()]
    .map(rowOf)
    .sort((a, b) => a.size - b.size || order(a) - order(b) || a.density - b.density);
  // Every strategy meets the same problems, so one curve of Σ per size is all there is.
  const crossings = plan.sizes.flatMap((size) =>
    crossingOf(rows.filter((row) => row.size === size && order(row) === 0)),
  );
  return {
    plan,
    revisions: revisionsOf(kept),
    threshold: kindOf(plan).threshold,
    runs: kept.length,
    duplicates: records.length - kept.length,
    conflicts,
    missing: [...missing.values()],
    rows,
    crossings,
  };
}
