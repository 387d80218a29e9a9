import { kindOf, MEASURE_ONLY } from "../../experiments/scan/plan.js";
import { ScanReader } from "../../experiments/scan/records.js";
import type { ScanRecord } from "../../experiments/scan/records.js";
import { summarise } from "../../experiments/scan/summary.js";
import type { Row, Summary } from "../../experiments/scan/summary.js";
import { formatCsv } from "../../formats/records.js";
import { INPUT_OPTIONS } from "../command.js";
import type { Command } from "../command.js";
import { plotPage } from "../plot-page.js";
import type { Plot } from "../plot-page.js";
import { grouped, printable, printJson, printLines, table } from "../terminal.js";

const COLUMNS = [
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
const MOST_NAMED = 20;

function notesOf({ runs, duplicates, missing, crossings }: Summary): string[] {
  return [
    `${runs} runs, ${duplicates} duplicates dropped, ${missing.length} missing`,
    ...crossings.map(
      ({ size, density, error }) =>
        `N = ${grouped(size)}: Σ crosses zero at ${density.toFixed(4)}${error === undefined ? "" : ` ± ${error.toFixed(4)}`}`,
    ),
  ];
}

function textOf(summary: Summary): string[] {
  const fixed = (value: number | undefined, digits: number): string => value?.toFixed(digits) ?? "–";
  const cells = summary.rows.map((row) => [
    row.strategy,
    ...[row.size, row.density, row.runs].map(String),
    fixed(row.rate, 2),
    row.rate === undefined ? "–" : `${fixed(row.rateLow, 2)}–${fixed(row.rateHigh, 2)}`,
    fixed(row.complexity, 5),
    fixed(row.complexityError, 5),
    String(row.converged),
    fixed(row.medianSeconds, 2),
  ]);
  const { missing } = summary;
  return [
    kindOf(summary.plan).title,
    ...table([
      [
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
      ],
      ...cells,
    ]),
    ...notesOf(summary),
    ...missing
      .slice(0, MOST_NAMED)
      .map(
        ({ run, size, density, sample, strategy }) =>
          `missing: run ${run} (size ${size}, density ${density}, sample ${sample}, ${strategy})`,
      ),
    ...(missing.length > MOST_NAMED ? [`and ${missing.length - MOST_NAMED} more, which --json lists`] : []),
  ].map(printable);
}

function plotsOf({ plan, rows }: Summary): Plot[] {
  const xLabel = kindOf(plan).densityLabel;
  const plot = (
    title: string,
    strategies: readonly string[],
    pointOf: (row: Row) => (number | undefined)[],
  ): Plot => ({
    title,
    xLabel,
    series: plan.sizes.flatMap((size) =>
      strategies.map((strategy) => ({
        label: `N = ${grouped(size)}${strategies.length > 1 ? `, ${strategy}` : ""}`,
        points: rows
          .filter((row) => row.size === size && row.strategy === strategy)
          .map((row) =>
            [row.density, ...pointOf(row)].filter((value): value is number => Number.isFinite(value)),
          )
          .filter((point) => point.length > 1),
      })),
    ),
  });
  const solving = plan.strategies.filter((strategy) => strategy !== MEASURE_ONLY);
  return [
    plot(
      "Complexity Σ/N, with its standard error",
      plan.strategies.slice(0, 1),
      ({ complexity: mean = NaN, complexityError: error = NaN }) => [mean, mean - error, mean + error],
    ),
    plot("Share solved, with its 95% interval", solving, (row) => [row.rate, row.rateLow, row.rateHigh]),
    { ...plot("Median seconds", plan.strategies, (row) => [row.medianSeconds || undefined]), logY: true },
  ];
}

export const reportCommand: Command = {
  name: "report",
  operands: "<file...>",
  summary: "merge the files of a scan into a table, and on request CSV and a page of plots",
  example: "cavity report shard-1.jsonl shard-2.jsonl --csv scan.csv --html scan.html",
  options: ["csv", "html", ...INPUT_OPTIONS, "json"],

  async run(invocation) {
    const { csv, html, json } = invocation.flags;
    const [writeCsv, writeHtml] = [csv, html].map((path) =>
      path === undefined ? undefined : invocation.sink(path),
    );
    const records: ScanRecord[][] = [];
    for (const path of invocation.operands)
      records.push(await invocation.read((parsing) => new ScanReader(parsing), path));
    const summary = summarise(records.flat());
    await writeCsv?.(formatCsv(COLUMNS, summary.rows));
    await writeHtml?.([plotPage(kindOf(summary.plan).title, notesOf(summary), plotsOf(summary))]);
    if (csv !== "-" && html !== "-") await (json ? printJson(summary) : printLines(textOf(summary)));
    return 0;
  },
};
