// A scan's summary as text, and as the parts of a page.
import { keyOf, kindOf, MEASURE_ONLY } from "../experiments/scan/plan.js";
import type { Row, Summary } from "../experiments/scan/summary.js";
import { MAXSAT } from "../solvers/problem-kind.js";
import { plotPage } from "./plot-page.js";
import type { Plot } from "./plot-page.js";
import { grouped, printable, table } from "./terminal.js";

const MOST_NAMED = 20;

const hasUnconverged = ({ converged, runs }: Row): boolean => converged < runs;

export function revisionNote({ revisions }: Summary): string {
  const all = Object.entries(revisions);
  return all.length === 1
    ? `revision ${all[0][0]}`
    : `revisions ${all.map(([name, runs]) => `${name} (${runs} runs)`).join(", ")}`;
}

function notesOf(summary: Summary): string[] {
  const { runs, duplicates, missing, conflicts, crossings, threshold, rows } = summary;
  const some = (lines: string[]): string[] =>
    lines.length > MOST_NAMED
      ? [...lines.slice(0, MOST_NAMED), `and ${lines.length - MOST_NAMED} more, which --json lists`]
      : lines;
  return [
    ...(rows.some(hasUnconverged)
      ? ["* the surveys of some runs did not converge; Σ/N and its crossing leave those out"]
      : []),
    `${runs} runs, ${duplicates} duplicates dropped, ${missing.length} missing; ${revisionNote(summary)}`,
    ...crossings.map(
      ({ size, density, error }) =>
        `N = ${grouped(size)}: Σ crosses zero at ${density.toFixed(4)}${error === undefined ? "" : ` ± ${error.toFixed(4)}`}`,
    ),
    ...(threshold === undefined ? [] : [`the published threshold is ${threshold}`]),
    ...some(conflicts.map((key) => `conflicting duplicates: ${key}`)),
    ...some(missing.map((planned) => `missing: run ${planned.run} (${keyOf(planned)})`)),
    ...(missing.length > 0
      ? ["to make the missing runs, join the files into one and scan it again without --shard"]
      : []),
  ];
}

function tableOf({ rows }: Summary): string[][] {
  const fixed = (value: number | undefined, digits: number): string =>
    value?.toFixed(digits).replace(/^-(?=[0.]+$)/, "") ?? "–";
  const costs = rows.some(({ cost }) => cost !== undefined);
  const head = [
    "strategy",
    "size",
    "density",
    "runs",
    "solved",
    "95% interval",
    "Σ/N",
    "± s.e.",
    "converged",
    "median s",
  ];
  const cells = rows.map((row) => [
    row.strategy,
    ...[row.size, row.density, row.runs].map(String),
    fixed(row.rate, 2),
    row.rate === undefined ? "–" : `${fixed(row.rateLow, 2)}–${fixed(row.rateHigh, 2)}`,
    fixed(row.complexity, 5),
    fixed(row.complexityError, 5),
    `${hasUnconverged(row) ? "* " : ""}${row.converged}`,
    fixed(row.medianSeconds, 2),
    ...(costs ? [fixed(row.cost, 5), fixed(row.costError, 5)] : []),
  ]);
  return [costs ? [...head, "cost/N", "± s.e."] : head, ...cells];
}

export function textOf(summary: Summary): string[] {
  return [kindOf(summary.plan).title, ...table(tableOf(summary)), ...notesOf(summary)].map(printable);
}

function plotsOf({ plan, rows, threshold }: Summary): Plot[] {
  const xLabel = kindOf(plan).densityLabel;
  const pointsOf = (
    size: number,
    strategy: string,
    pointOf: (row: Row) => (number | undefined)[],
  ): number[][] =>
    rows
      .filter((row) => row.size === size && row.strategy === strategy)
      .map((row) => [row.density, ...pointOf(row)].filter((value): value is number => Number.isFinite(value)))
      .filter((point) => point.length > 1);
  const plot = (
    title: string,
    strategies: readonly string[],
    pointOf: (row: Row) => (number | undefined)[],
    crossOf: (row: Row) => (number | undefined)[] = () => [],
  ): Plot => ({
    title,
    xLabel,
    mark: threshold === undefined ? undefined : { x: threshold, label: `threshold ${threshold}` },
    series: plan.sizes.flatMap((size) =>
      strategies.map((strategy) => ({
        label: `N = ${grouped(size)}${strategies.length > 1 ? `, ${strategy}` : ""}`,
        points: pointsOf(size, strategy, pointOf),
        crosses: pointsOf(size, strategy, crossOf),
      })),
    ),
  });
  const withError = (mean = NaN, error = NaN): number[] => [mean, mean - error, mean + error];
  const crossed = rows.some(({ unconvergedComplexity }) => unconvergedComplexity !== undefined);
  const solving = plan.strategies.filter((strategy) => strategy !== MEASURE_ONLY);
  return [
    plot(
      `Complexity Σ/N, with its standard error${crossed ? "; × did not converge, and may lie beyond the edge" : ""}`,
      plan.strategies.slice(0, 1),
      (row) => withError(row.complexity, row.complexityError),
      (row) => [row.unconvergedComplexity],
    ),
    plot("Share solved, with its 95% interval", solving, (row) => [row.rate, row.rateLow, row.rateHigh]),
    plot("Violated clauses per variable, with the standard error", [MAXSAT], (row) =>
      withError(row.cost, row.costError),
    ),
    { ...plot("Median seconds", plan.strategies, (row) => [row.medianSeconds || undefined]), logY: true },
  ];
}

export function pageOf(summary: Summary): string {
  const settings = Object.entries(summary.plan).flatMap(([name, value]) =>
    value === undefined ? [] : [`${name} ${[value].flat().join(", ")}`],
  );
  const notes = [`plan: ${settings.join("; ")}`, ...notesOf(summary)];
  return plotPage(kindOf(summary.plan).title, notes, plotsOf(summary), tableOf(summary));
}
