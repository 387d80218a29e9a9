// The table of a report, for people and as CSV.
import { kindOf } from "../../experiments/scan/plan.js";
import type { Row } from "../../experiments/scan/rows.js";
import { lineFor } from "../../experiments/scan/summary.js";
import type { Summary } from "../../experiments/scan/summary.js";
import { formatCsv } from "../../formats/records.js";
import { printable, table } from "../terminal.js";
import { hasUnconverged, notesOf } from "./notes.js";

/** A heading, and the cell below it for each row. */
type Column = readonly [string, (row: Row) => string | number | undefined];

const fixed = (value: number | undefined, digits: number): string | undefined =>
  value?.toFixed(digits).replace(/^-(?=[0.]+$)/, "");

const PLACE: Column[] = [
  ["strategy", (row) => row.strategy],
  ["size", (row) => row.size],
  ["density", (row) => row.density],
  ["runs", (row) => row.runs],
];
const INTERVAL: Column = [
  "95% interval",
  (row) => (row.rate === undefined ? undefined : `${fixed(row.rateLow, 2)}–${fixed(row.rateHigh, 2)}`),
];
const COMPLEXITY: Column[] = [
  ["Σ/N", (row) => fixed(row.complexity, 5)],
  ["± s.e.", (row) => fixed(row.complexityError, 5)],
];
const SECONDS: Column = ["median s", (row) => fixed(row.medianSeconds, 2)];
const COST: Column[] = [
  ["cost/N", (row) => fixed(row.cost, 5)],
  ["± s.e.", (row) => fixed(row.costError, 5)],
];
const STRATEGY_COLUMNS: Column[] = [
  ...PLACE,
  ["solved", (row) => fixed(row.rate, 2)],
  INTERVAL,
  ...COMPLEXITY,
  ["converged", (row) => `${hasUnconverged(row) ? "* " : ""}${row.converged}`],
  SECONDS,
];
const DECIMATION_COLUMNS: Column[] = [
  ...PLACE,
  ["chance", (row) => fixed(row.rate, 2)],
  INTERVAL,
  ["solved", (row) => row.solved],
  ["trivial", (row) => row.trivial],
  ["contradiction", (row) => row.contradiction],
  ["no-convergence", (row) => row.noConvergence],
  ["stopped", (row) => row.stopped],
  ...COMPLEXITY,
  ["Σres/N", (row) => fixed(row.residualComplexity, 5)],
  ["± s.e.", (row) => fixed(row.residualComplexityError, 5)],
  ["with Σres", (row) => row.residualRuns || undefined],
  SECONDS,
];

const hasCosts = ({ rows }: Summary): boolean => rows.some(({ cost }) => cost !== undefined);

/** The cells of the table, with the headings as its first row. */
export function tableOf(summary: Summary): string[][] {
  // Only surveys give a complexity, so a scan of other messages has no columns for it.
  const isFilled = ([, cellOf]: Column): boolean => summary.rows.some((row) => cellOf(row) !== undefined);
  const own = summary.plan.decimate ? DECIMATION_COLUMNS.filter(isFilled) : STRATEGY_COLUMNS;
  const columns = [...own, ...(hasCosts(summary) ? COST : [])];
  return [
    columns.map(([heading]) => heading),
    ...summary.rows.map((row) => columns.map(([, cellOf]) => String(cellOf(row) ?? "–"))),
  ];
}

export function textOf(summary: Summary): string[] {
  return [kindOf(summary.plan).title, ...table(tableOf(summary)), ...notesOf(summary)].map(printable);
}

const CSV_COLUMNS = [
  "size",
  "strategy",
  "density",
  "runs",
  "solved",
  "rate",
  "rateLow",
  "rateHigh",
  "complexity",
  "complexityError",
  "converged",
  "medianSeconds",
] as const;
const CSV_COST_COLUMNS = ["cost", "costError"] as const;
const CSV_DECIMATION_COLUMNS = [
  "trivial",
  "contradiction",
  "noConvergence",
  "stopped",
  "fixedShare",
  "residualRuns",
  "residualComplexity",
  "residualComplexityError",
  "fitted",
  "algorithmThreshold",
  "algorithmThresholdError",
] as const;

/** Each row of a variant repeats the variant's extrapolated threshold, and says whether its density was fitted. */
export function csvOf(summary: Summary): Generator<string> {
  const { plan, rows } = summary;
  const columns = [
    ...CSV_COLUMNS,
    ...(hasCosts(summary) ? CSV_COST_COLUMNS : []),
    ...(plan.decimate ? CSV_DECIMATION_COLUMNS : []),
  ];
  const extended = rows.map((row) => {
    const line = lineFor(summary, row);
    const fitted = line?.densities.includes(row.density) ?? false;
    return { ...row, fitted, algorithmThreshold: line?.density, algorithmThresholdError: line?.error };
  });
  return formatCsv(columns, extended);
}
