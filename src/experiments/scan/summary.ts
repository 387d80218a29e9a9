import { CavityError } from "../../base/errors.js";
import { MEASURE_ONLY, plannedRun, runCount } from "./plan.js";
import type { Plan, PlannedRun } from "./plan.js";
import { lineStart } from "./records.js";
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
  /** The mean of Σ/N, and its standard error. */
  readonly complexity?: number;
  readonly complexityError?: number;
  /** The runs whose surveys converged. */
  readonly converged: number;
  readonly medianSeconds: number;
}

interface Crossing {
  readonly size: number;
  readonly density: number;
  readonly error?: number;
}

export interface Summary {
  readonly plan: Plan;
  readonly runs: number;
  readonly duplicates: number;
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

function rowOf(records: ScanRecord[]): Row {
  const [{ size, strategy, density }] = records;
  const runs = records.length;
  const solved = records.filter(({ outcome }) => outcome === "sat").length;
  const [rateLow, rateHigh] = wilsonInterval(solved, runs);
  const sigmas = records.flatMap(({ complexity }) => (complexity === null ? [] : [complexity / size]));
  const mean = sigmas.reduce((sum, sigma) => sum + sigma, 0) / sigmas.length;
  const squares = sigmas.reduce((sum, sigma) => sum + (sigma - mean) ** 2, 0);
  const times = records.map(({ seconds }) => seconds).sort((a, b) => a - b);
  return {
    size,
    strategy,
    density,
    runs,
    ...(strategy !== MEASURE_ONLY && { solved, rate: solved / runs, rateLow, rateHigh }),
    complexity: sigmas.length > 0 ? mean : undefined,
    complexityError: sigmas.length > 1 ? Math.sqrt(squares / (sigmas.length - 1) / sigmas.length) : undefined,
    converged: records.filter(({ converged }) => converged).length,
    medianSeconds: (times[(runs - 1) >> 1] + times[runs >> 1]) / 2,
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

/** Merges the records of one plan, in any order and with any repeats. */
export function summarise(records: readonly ScanRecord[]): Summary {
  if (records.length === 0) throw new CavityError("input", "the scan is empty: no run has finished");
  const { plan } = records[0];
  if (new Set([...new Set(records.map((record) => record.plan))].map(lineStart)).size > 1) {
    throw new CavityError("input", "the runs come from different plans: report on each scan by itself");
  }
  const byRun = new Map(records.toReversed().map((record) => [record.run, record]));
  const groups = new Map<string, ScanRecord[]>();
  const missing: PlannedRun[] = [];
  for (let run = 0; run < runCount(plan); run++) {
    const record = byRun.get(run);
    const key = `${record?.size} ${record?.strategy} ${record?.density}`;
    if (!record) missing.push(plannedRun(plan, run));
    else if (!groups.get(key)?.push(record)) groups.set(key, [record]);
  }
  const order = (row: Row): number => plan.strategies.indexOf(row.strategy);
  const rows = [...groups.values()]
    .map(rowOf)
    .sort((a, b) => a.size - b.size || order(a) - order(b) || a.density - b.density);
  // Every strategy meets the same problems, so one curve of Σ per size is all there is.
  const crossings = plan.sizes.flatMap((size) =>
    crossingOf(rows.filter((row) => row.size === size && order(row) === 0)),
  );
  return { plan, runs: byRun.size, duplicates: records.length - byRun.size, missing, rows, crossings };
}
