// A report as a page: which plots it has, and what each shows.
import { grouped } from "../../base/grouped.js";
import { kindOf, MEASURE_ONLY } from "../../experiments/scan/plan.js";
import type { Row } from "../../experiments/scan/rows.js";
import { lineFor, measuringStrategy } from "../../experiments/scan/summary.js";
import type { Summary } from "../../experiments/scan/summary.js";
import type { Extrapolation } from "../../experiments/scan/thresholds.js";
import { MAXSAT } from "../../solvers/random-family.js";
import { plotPage } from "../plot-page.js";
import type { Plot } from "../plot-page.js";
import { notesOf } from "./notes.js";
import { tableOf } from "./tables.js";

/** A row's height in a plot, then the ends of its error bar. A row with no height is left out. */
type Heights = (row: Row) => (number | undefined)[];

/** One plot against density, with a series for each size and each of its strategies. */
interface Figure {
  readonly id: string;
  readonly title: string;
  readonly strategies: readonly string[];
  readonly points: Heights;
  readonly crosses?: Heights;
  readonly fits?: readonly Extrapolation[];
  readonly logY?: boolean;
}

const withError = (mean = NaN, error = NaN): number[] => [mean, mean - error, mean + error];

/** The fitted line from its first density to its zero, as `Plot` takes it. */
function segmentOf({
  densities: [first],
  slope = 0,
  density,
  error = 0,
}: Extrapolation): number[] | undefined {
  if (density === undefined) return undefined;
  return [first, slope * (first - density), density, 0, density - error, density + error];
}

function plotOf({ plan, rows, threshold }: Summary, figure: Figure): Plot {
  const { id, title, strategies, points, crosses = (): [] => [], fits = [], logY } = figure;
  const seriesOf = (size: number, strategy: string): Plot["series"][number] => {
    const belongs = (own: Row | Extrapolation): boolean => own.size === size && own.strategy === strategy;
    const placed = (heights: Heights): number[][] =>
      rows
        .filter(belongs)
        .map((row) =>
          [row.density, ...heights(row)].filter((value): value is number => Number.isFinite(value)),
        )
        .filter((point) => point.length > 1);
    return {
      label: `N = ${grouped(size)}${strategies.length > 1 || plan.decimate ? `, ${strategy}` : ""}`,
      points: placed(points),
      crosses: placed(crosses),
      fit: fits.filter(belongs).map(segmentOf).at(0),
    };
  };
  return {
    id,
    title,
    xLabel: kindOf(plan).densityLabel,
    logY,
    mark: threshold === undefined ? undefined : { x: threshold, label: `threshold ${threshold}` },
    series: plan.sizes.flatMap((size) => strategies.map((strategy) => seriesOf(size, strategy))),
  };
}

/** The plots of a report. The page leaves out any plot that has no points. */
function figuresOf(summary: Summary): Figure[] {
  const { plan, rows, extrapolations } = summary;
  const isLeftOut = (row: Row): boolean =>
    row.residualComplexity !== undefined && lineFor(summary, row)?.densities.includes(row.density) === false;
  const crossed = rows.some(({ unconvergedComplexity }) => unconvergedComplexity !== undefined);
  return [
    {
      id: "complexity",
      title: `Complexity Σ/N, with its standard error${crossed ? "; × did not converge, and may lie beyond the edge" : ""}`,
      strategies: [measuringStrategy(plan, rows)],
      points: (row) => withError(row.complexity, row.complexityError),
      crosses: (row) => [row.unconvergedComplexity],
    },
    {
      id: "success",
      title: `${plan.decimate ? "Chance of success" : "Share solved"}, with its 95% interval`,
      strategies: plan.strategies.filter((strategy) => strategy !== MEASURE_ONLY),
      points: (row) => [row.rate, row.rateLow, row.rateHigh],
    },
    {
      id: "residual",
      title: `Residual complexity Σres/N, with its standard error and the fitted line${rows.some(isLeftOut) ? "; × is not fitted" : ""}`,
      strategies: plan.strategies,
      points: (row) => (isLeftOut(row) ? [] : withError(row.residualComplexity, row.residualComplexityError)),
      crosses: (row) => (isLeftOut(row) ? [row.residualComplexity] : []),
      fits: extrapolations,
    },
    {
      id: "cost",
      title: "Violated clauses per variable, with the standard error",
      strategies: [MAXSAT],
      points: (row) => withError(row.cost, row.costError),
    },
    {
      id: "seconds",
      title: "Median seconds",
      strategies: plan.strategies,
      points: (row) => [row.medianSeconds || undefined],
      logY: true,
    },
  ];
}

export const plotsOf = (summary: Summary): Plot[] =>
  figuresOf(summary).map((figure) => plotOf(summary, figure));

export function pageOf(summary: Summary): string {
  const settings = Object.entries(summary.plan).flatMap(([name, value]) =>
    value === undefined ? [] : [`${name} ${[value].flat().join(", ")}`],
  );
  const notes = [`plan: ${settings.join("; ")}`, ...notesOf(summary)];
  return plotPage(kindOf(summary.plan).title, notes, plotsOf(summary), tableOf(summary));
}
