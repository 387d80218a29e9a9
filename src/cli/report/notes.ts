// The sentences of a report, which follow its table.
import { keyOf } from "../../experiments/scan/plan.js";
import type { Row } from "../../experiments/scan/rows.js";
import type { Summary } from "../../experiments/scan/summary.js";
import {
  FEWEST_FITTED_DENSITIES,
  FEWEST_FITTED_RUNS,
  LEAST_RESIDUAL_SHARE,
} from "../../experiments/scan/thresholds.js";
import type { Crossing, Extrapolation, Fall } from "../../experiments/scan/thresholds.js";
import { sum } from "../../base/arrays.js";
import { grouped } from "../../base/grouped.js";

/** A longer list of runs is cut short. */
const MOST_NAMED = 20;

export const hasUnconverged = ({ converged, runs }: Row): boolean => converged < runs;

export function revisionNote({ revisions }: Summary): string {
  const all = Object.entries(revisions);
  return all.length === 1
    ? `revision ${all[0][0]}`
    : `revisions ${all.map(([name, runs]) => `${name} (${runs} runs)`).join(", ")}`;
}

function withError(density: number, error: number | undefined): string {
  return `${density.toFixed(4)}${error === undefined ? "" : ` ± ${error.toFixed(4)}`}`;
}

function crossingNote({ size, density, error }: Crossing): string {
  return `N = ${grouped(size)}: Σ crosses zero at ${withError(density, error)}`;
}

function describeExtrapolation(line: Extrapolation): string {
  const { densities, runs, slope, slopeError = 0, reducedChiSquare, density, error } = line;
  const fitted = runs === 0 ? "none" : `${runs} at ${densities.join(", ")}`;
  if (slope === undefined)
    return `no threshold: a line needs ${FEWEST_FITTED_RUNS} runs at ${FEWEST_FITTED_DENSITIES} densities or more, and can use ${fitted}`;
  const quality = reducedChiSquare === undefined ? "" : `; χ²/dof ${reducedChiSquare.toFixed(1)}`;
  const source = `(${runs} runs at ${densities.join(", ")}${quality})`;
  return density === undefined
    ? `no threshold: the slope of Σres/N, ${slope.toPrecision(2)} ± ${slopeError.toPrecision(2)}, is not clearly negative ${source}`
    : `Σres extrapolates to zero at ${withError(density, error)} ${source}`;
}

/** Says where the share solved falls to 0. Returns undefined if the scan ends before that. */
function describeFall({ lastSolved, firstUnsolved }: Fall): string | undefined {
  if (lastSolved === undefined) return "no run succeeded";
  if (firstUnsolved === undefined) return undefined;
  return `the share solved falls to 0 between ${lastSolved} and ${firstUnsolved}`;
}

function decimationNotes({ plan, rows, extrapolations = [], falls = [] }: Summary): string[] {
  const about = ({ size, strategy }: Fall | Extrapolation, text: string | undefined): string[] =>
    text === undefined ? [] : [`N = ${grouped(size)}, ${strategy}: ${text}`];
  const stopped = sum(rows.map((row) => row.stopped ?? 0));
  const stoppedNote = `the limit of ${plan.time} s stopped ${stopped} of the runs; the chance leaves those out, and its interval allows for either result`;
  const fitNote = `a density is fitted only if at least ${100 * LEAST_RESIDUAL_SHARE}% of its runs have a residual complexity Σres`;
  return [
    ...extrapolations.flatMap((line) => about(line, describeExtrapolation(line))),
    ...(extrapolations.length > 0 ? [fitNote] : []),
    ...falls.flatMap((fall) => about(fall, describeFall(fall))),
    ...(stopped > 0 ? [stoppedNote] : []),
  ];
}

function shortened(lines: string[]): string[] {
  if (lines.length <= MOST_NAMED) return lines;
  return [...lines.slice(0, MOST_NAMED), `and ${lines.length - MOST_NAMED} more, which --json lists`];
}

export function notesOf(summary: Summary): string[] {
  const { plan, runs, duplicates, missing, conflicts, crossings, threshold, rows } = summary;
  return [
    ...(!plan.decimate && rows.some(hasUnconverged)
      ? ["* the surveys of some runs did not converge; Σ/N and its crossing leave those out"]
      : []),
    `${runs} runs, ${duplicates} duplicates dropped, ${missing.length} missing; ${revisionNote(summary)}`,
    ...decimationNotes(summary),
    ...crossings.map(crossingNote),
    ...(threshold === undefined
      ? []
      : [`the published threshold${plan.decimate ? " of satisfiability" : ""} is ${threshold}`]),
    ...shortened(conflicts.map((key) => `conflicting duplicates: ${key}`)),
    ...shortened(missing.map((planned) => `missing: run ${planned.run} (${keyOf(planned)})`)),
    ...(missing.length > 0
      ? ["to make the missing runs, join the files into one and scan it again without --shard"]
      : []),
  ];
}
