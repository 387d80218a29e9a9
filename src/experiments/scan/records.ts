// The scan format: one JSON object per line and run. docs/studies.md describes it.
import { CavityError } from "../../base/errors.js";
import type { Reader } from "../../formats/encoding.js";
import { Leniency } from "../../formats/leniency.js";
import type { ParseOptions } from "../../formats/leniency.js";
import { checkRunCount, plannedRun, runCount } from "./plan.js";
import type { Plan, PlannedRun } from "./plan.js";

const NEWEST_VERSION = 3;
const OUTCOMES = ["sat", "unsat", "unknown", "measured"] as const;
const ENDINGS = ["solved", "trivial", "contradiction", "no-convergence", "stopped"] as const;
const LONGEST_LINE = 1_000_000;

export interface ScanRecord extends PlannedRun {
  readonly version: number;
  readonly plan: Plan;
  /** As `cavity --version` gives it. The first release stored none. */
  readonly revision?: string;
  readonly engine: string;
  /** Why the plan got that engine. Earlier releases stored none. */
  readonly engineReason?: string;
  readonly outcome: (typeof OUTCOMES)[number];
  readonly reason?: string;
  /** Under the strategy maxsat: the fewest violated clauses that it found. */
  readonly cost?: number;
  /** Of an exact decimation: how it ended, the variables that it left fixed, and the last Σ before trivial surveys. */
  readonly ending?: (typeof ENDINGS)[number];
  readonly fixed?: number;
  readonly residualComplexity?: number;
  /** Σ in nats before any variable was fixed, or null where it was not measured, and whether the surveys converged. */
  readonly complexity: number | null;
  readonly converged: boolean;
  readonly sweeps: number;
  readonly seconds: number;
}

/**
 * The format's version for a plan. Version 2 adds ensembles, and 3 exact decimations. A plan gets the lowest version
 * that can hold it, so that earlier releases can resume it.
 */
export function versionOf(plan: Plan): number {
  if (plan.decimate) return 3;
  return plan.ensemble === undefined ? 1 : 2;
}

/** How every line of a plan begins. */
export function lineStart(plan: Plan): string {
  return JSON.stringify({ version: versionOf(plan), plan }).slice(0, -1);
}

function isRecord(record: ScanRecord): boolean {
  const { plan, run, outcome, complexity, sweeps, seconds, cost = 0, revision = "" } = record;
  const { ending, fixed = 0, residualComplexity = 0 } = record;
  const lists = [plan?.sizes, plan?.densities, plan?.strategies];
  if (!lists.every(Array.isArray) || !Number.isInteger(run) || !(run >= 0 && run < runCount(plan)))
    return false;
  checkRunCount(plan);
  const { size, density, sample, strategy } = plannedRun(plan, run);
  const figures = [size, density, complexity ?? 0, sweeps, seconds, cost, fixed, residualComplexity];
  return (
    record.size === size &&
    record.density === density &&
    record.sample === sample &&
    record.strategy === strategy &&
    typeof revision === "string" &&
    OUTCOMES.includes(outcome) &&
    (!plan.decimate || ENDINGS.some((known) => known === ending)) &&
    figures.every(Number.isFinite)
  );
}

/** The record on a line, or undefined if the line holds no record. */
export function parseRecord(text: string, line: number): ScanRecord | undefined {
  let record: ScanRecord;
  try {
    record = Object(JSON.parse(text)) as ScanRecord;
  } catch {
    return undefined;
  }
  const version: unknown = record.version;
  if (typeof version === "number" && version > NEWEST_VERSION) {
    throw new CavityError("input", `this scan has format version ${version}, which needs a newer cavity`, {
      line,
    });
  }
  return isRecord(record) && version === versionOf(record.plan) ? record : undefined;
}

/** Appends a record. Every line repeats its plan, so consecutive records share one copy of the plan. */
export function keep(records: ScanRecord[], record: ScanRecord): void {
  const plan = records.at(-1)?.plan;
  records.push(plan && lineStart(plan) === lineStart(record.plan) ? { ...record, plan } : record);
}

export const UNKNOWN_REVISION = "unknown";

/** How many runs each revision of the solver has made, in the order of their names. */
export function revisionsOf(records: readonly ScanRecord[]): Record<string, number> {
  const counts = new Map<string, number>();
  for (const { revision = UNKNOWN_REVISION } of records)
    counts.set(revision, 1 + (counts.get(revision) ?? 0));
  return Object.fromEntries([...counts].sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Reads a scan. A last line that was cut off is a run that never finished, and is left out. */
export class ScanReader implements Reader<ScanRecord[]> {
  private readonly decoder = new TextDecoder();
  private readonly leniency: Leniency;
  private readonly records: ScanRecord[] = [];
  private unfinished = "";
  private line = 0;

  constructor(options: ParseOptions = {}) {
    this.leniency = new Leniency(options);
  }

  write(bytes: Uint8Array): void {
    const lines = (this.unfinished + this.decoder.decode(bytes, { stream: true })).split(/\r\n|\n|\r(?!$)/);
    this.unfinished = lines.pop() ?? "";
    for (const text of lines)
      if (!this.take(text)) this.leniency.doubt("this is not a line of a scan", "it is skipped", this.line);
    if (this.unfinished.length > LONGEST_LINE)
      throw new CavityError("input", "this is not a line of a scan", { line: this.line + 1 });
  }

  end(): ScanRecord[] {
    if (this.take(this.unfinished.replaceAll("\0", ""))) return this.records;
    if (this.unfinished.startsWith("{"))
      this.leniency.warn("the last line is cut off", "its run counts as missing", this.line);
    else this.leniency.doubt("this is not a line of a scan", "it is skipped", this.line);
    return this.records;
  }

  private take(text: string): boolean {
    const record = parseRecord(text, ++this.line);
    if (record) keep(this.records, record);
    return record !== undefined || text.trim() === "";
  }
}
