// Merges the records of a scan, and gives the figures of its report.
import { CavityError } from "../../base/errors.js";
import { clashOf, keyOf, kindOf, plannedRun, runCount } from "./plan.js";
import type { Plan, PlannedRun } from "./plan.js";
import { lineStart, revisionsOf } from "./records.js";
import type { ScanRecord } from "./records.js";
import { rowOf } from "./rows.js";
import type { Row } from "./rows.js";
import { crossingOf, extrapolationOf, fallOf } from "./thresholds.js";
import type { Crossing, Extrapolation, Fall } from "./thresholds.js";

export interface Summary {
  /** For a scan that was extended, the smallest plan that holds every plan of its records. */
  readonly plan: Plan;
  /** The runs that each revision of the solver made. */
  readonly revisions: Record<string, number>;
  /** The published density at which large problems stop having solutions. */
  readonly threshold?: number;
  readonly runs: number;
  readonly duplicates: number;
  /** The runs that were made more than once, with different results. */
  readonly conflicts: string[];
  readonly missing: PlannedRun[];
  readonly rows: Row[];
  /** Where Σ falls through zero, for each size at which the scan shows it. */
  readonly crossings: Crossing[];
  /** In a scan of exact decimations: one for each size and variant in which some run has a residual complexity. */
  readonly extrapolations?: Extrapolation[];
  /** In a scan of exact decimations: one for each size and variant. */
  readonly falls?: Fall[];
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
function resultOf({ outcome, ending, cost, complexity, sweeps }: ScanRecord): string {
  return JSON.stringify([outcome, ending, cost, complexity?.toFixed(3), outcome === "unknown" || sweeps]);
}

/**
 * Orders the records of one run. The first record counts: the revision whose name sorts last wins, and then the
 * quickest run.
 */
function byPrecedence(a: ScanRecord, b: ScanRecord): number {
  const falling = (first = "", second = ""): number => Number(first < second) - Number(first > second);
  return falling(a.revision, b.revision) || a.seconds - b.seconds || falling(resultOf(a), resultOf(b));
}

/** The runs that some plan calls for and that have no record. */
function missingRuns(plans: readonly Plan[], made: ReadonlyMap<string, unknown>): PlannedRun[] {
  const missing = new Map<string, PlannedRun>();
  for (const plan of plans) {
    for (let run = 0; run < runCount(plan); run++) {
      const planned = plannedRun(plan, run);
      if (!made.has(keyOf(planned)) && !missing.has(keyOf(planned))) missing.set(keyOf(planned), planned);
    }
  }
  return [...missing.values()];
}

/** The runs of one size and strategy, grouped by rising density, and the row of each group. */
interface Curve {
  readonly runs: ScanRecord[][];
  readonly rows: Row[];
}

function curvesOf({ strategies }: Plan, records: readonly ScanRecord[]): Curve[] {
  const place = ({ strategy }: ScanRecord): number => strategies.indexOf(strategy);
  const sorted = records.toSorted(
    (a, b) => a.size - b.size || place(a) - place(b) || a.density - b.density || a.sample - b.sample,
  );
  return [...groupBy(sorted, ({ size, strategy }) => `${size} ${strategy}`).values()].map((curve) => {
    const runs = [...groupBy(curve, ({ density }) => String(density)).values()];
    return { runs, rows: runs.map(rowOf) };
  });
}

/** Every strategy meets the same problems, so one strategy gives the curve of Σ: the first that measured it. */
export function measuringStrategy({ strategies }: Plan, rows: readonly Row[]): string {
  const measured = (row: Row): boolean => (row.complexity ?? row.unconvergedComplexity) !== undefined;
  return (
    strategies.find((name) => rows.some((row) => row.strategy === name && measured(row))) ?? strategies[0]
  );
}

/** The line that was fitted for a row's size and variant, if there were runs enough. */
export function lineFor({ extrapolations = [] }: Summary, row: Row): Extrapolation | undefined {
  return extrapolations.find(
    ({ size, strategy, slope }) => size === row.size && strategy === row.strategy && slope !== undefined,
  );
}

function algorithmThresholds(curves: readonly Curve[]): Pick<Summary, "extrapolations" | "falls"> {
  const hasResidual = ({ rows }: Curve): boolean => rows.some(({ residualRuns = 0 }) => residualRuns > 0);
  return {
    extrapolations: curves.filter(hasResidual).map(({ runs }) => extrapolationOf(runs)),
    falls: curves.map(({ rows }) => fallOf(rows)),
  };
}

/** Merges the records of one scan, in any order and with any repeats. */
export function summarise(records: readonly ScanRecord[]): Summary {
  if (records.length === 0) throw new CavityError("input", "the scan is empty: no run has finished");
  const plans = plansOf(records);
  const plan = unionOf(plans);
  const byRun = groupBy(records, keyOf);
  const kept = [...byRun.values()].map((repeats) => repeats.sort(byPrecedence)[0]);
  const conflicts = [...byRun]
    .flatMap(([key, repeats]) => (new Set(repeats.map(resultOf)).size > 1 ? [key] : []))
    .sort();
  const curves = curvesOf(plan, kept);
  const rows = curves.flatMap((curve) => curve.rows);
  const measuring = measuringStrategy(plan, rows);
  const crossings = curves.flatMap((curve) =>
    curve.rows[0].strategy === measuring ? (crossingOf(curve.rows) ?? []) : [],
  );
  return {
    plan,
    revisions: revisionsOf(kept),
    threshold: kindOf(plan).threshold,
    runs: kept.length,
    duplicates: records.length - kept.length,
    conflicts,
    missing: missingRuns(plans, byRun),
    rows,
    crossings,
    ...(plan.decimate && algorithmThresholds(curves)),
  };
}
