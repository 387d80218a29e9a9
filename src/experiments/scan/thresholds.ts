// The thresholds that a scan shows: the problem's, where Σ crosses zero, and an algorithm's, where its residual
// complexity extrapolates to zero or its chance of success ends.
import { sum } from "../../base/arrays.js";
import type { ScanRecord } from "./records.js";
import { perVariable } from "./rows.js";
import type { Row } from "./rows.js";
import { fitLine } from "./statistics.js";
import type { Sample } from "./statistics.js";

/** A smaller |Σ/N| is the trivial fixed point, and no crossing. */
const TRIVIAL = 1e-7;
/**
 * A density is fitted only if this share of its runs have a residual complexity. The runs that fail or run out of time
 * are those that would have had the least, so the mean of the others is too high.
 */
export const LEAST_RESIDUAL_SHARE = 0.9;
/** Two densities cannot show whether the means lie on a line. */
export const FEWEST_FITTED_DENSITIES = 3;
/** Fewer runs say too little about their own scatter, from which the errors come. */
export const FEWEST_FITTED_RUNS = 6;
/** A slope is clearly negative if it lies this many standard errors below zero. */
const CLEAR_SLOPE = 3;

export interface Crossing {
  readonly size: number;
  readonly density: number;
  readonly error?: number;
}

/** The weighted least-squares line through the means of Σ_res/N, for one size and variant. */
export interface Extrapolation {
  readonly size: number;
  readonly strategy: string;
  /** The densities that were fitted, and the number of their runs that have a residual complexity. */
  readonly densities: number[];
  readonly runs: number;
  /** Absent if there were too few densities or runs for a line. */
  readonly slope?: number;
  readonly slopeError?: number;
  /** How well the line fits, as in `Line`. */
  readonly reducedChiSquare?: number;
  /** Where the line reaches zero, with its standard error. Absent unless the slope is clearly negative. */
  readonly density?: number;
  readonly error?: number;
}

/** Where the chance of success falls to 0, for one size and variant. */
export interface Fall {
  readonly size: number;
  readonly strategy: string;
  /** The highest density at which a run succeeded, if any did. */
  readonly lastSolved?: number;
  /** The next density at which every run failed, with none stopped, if the scan has one. */
  readonly firstUnsolved?: number;
}

/**
 * Where Σ falls through zero in rows of rising density: on the straight line through the last point above zero and the
 * next point, with their errors carried along.
 */
export function crossingOf(curve: readonly Row[]): Crossing | undefined {
  const points = curve.flatMap(({ complexity, ...row }) =>
    complexity === undefined ? [] : [{ ...row, complexity }],
  );
  const last = points.findLastIndex(({ complexity }) => complexity > TRIVIAL);
  if (last < 0 || last === points.length - 1 || points[last + 1].complexity > -TRIVIAL) return undefined;
  const [a, b] = points.slice(last);
  const [width, fall] = [b.density - a.density, a.complexity - b.complexity];
  const error =
    (width / fall ** 2) *
    Math.hypot(b.complexity * (a.complexityError ?? NaN), a.complexity * (b.complexityError ?? NaN));
  return {
    size: a.size,
    density: a.density + (width * a.complexity) / fall,
    error: Number.isNaN(error) ? undefined : error,
  };
}

/** The values of Σ_res/N in one density's runs, or undefined if too many of the runs lack a residual complexity. */
function fittedSampleOf(runs: readonly ScanRecord[]): Sample | undefined {
  const values = perVariable(runs, "residualComplexity");
  return values.length / runs.length >= LEAST_RESIDUAL_SHARE ? { x: runs[0].density, values } : undefined;
}

/** Fits the line of one size and variant. `curve` holds their runs, grouped by rising density. */
export function extrapolationOf(curve: readonly (readonly ScanRecord[])[]): Extrapolation {
  const [[{ size, strategy }]] = curve;
  const samples = curve.flatMap((runs) => fittedSampleOf(runs) ?? []);
  const runs = sum(samples.map(({ values }) => values.length));
  const fitted = { size, strategy, densities: samples.map(({ x }) => x), runs };
  if (samples.length < FEWEST_FITTED_DENSITIES || runs < FEWEST_FITTED_RUNS) return fitted;
  const { zero, zeroError, ...line } = fitLine(samples);
  const falls = line.slope + CLEAR_SLOPE * line.slopeError < 0;
  return { ...fitted, ...line, ...(falls && { density: zero, error: zeroError }) };
}

/** Finds where the chance of success ends. `curve` holds the rows of one size and variant, by rising density. */
export function fallOf(curve: readonly Row[]): Fall {
  const [{ size, strategy }] = curve;
  const last = curve.findLastIndex(({ solved = 0 }) => solved > 0);
  const firstUnsolved = curve.slice(last + 1).find(({ stopped }) => stopped === 0)?.density;
  return { size, strategy, lastSolved: last < 0 ? undefined : curve[last].density, firstUnsolved };
}
