// The estimates of a report, with their errors.
import { sum } from "../../base/arrays.js";

/** The normal quantile of a two-sided 95% interval. */
const Z = 1.959964;

/** The 95% interval for a chance. */
export function wilsonInterval(successes: number, trials: number): [number, number] {
  const centre = (successes + Z ** 2 / 2) / (trials + Z ** 2);
  const half = (Z / (trials + Z ** 2)) * Math.sqrt((successes * (trials - successes)) / trials + Z ** 2 / 4);
  return [successes === 0 ? 0 : centre - half, successes === trials ? 1 : centre + half];
}

/** The mean, given one value or more, and its standard error, given two or more. */
export function meanOf(values: readonly number[]): { mean?: number; error?: number } {
  const { length } = values;
  const mean = sum(values) / length;
  const squares = sum(values.map((value) => (value - mean) ** 2));
  return {
    mean: length > 0 ? mean : undefined,
    error: length > 1 ? Math.sqrt(squares / (length - 1) / length) : undefined,
  };
}

/** Independent measurements of y at one x. */
export interface Sample {
  readonly x: number;
  readonly values: readonly number[];
}

/** A straight line y = slope · (x − zero), with the standard errors of both parameters. */
export interface Line {
  readonly slope: number;
  readonly slopeError: number;
  readonly zero: number;
  readonly zeroError: number;
  /** χ² of the means for each degree of freedom: near 1 if they lie on a line. Absent if no sample has any scatter. */
  readonly reducedChiSquare?: number;
}

/** A line has two parameters: its slope and its zero. */
const LINE_PARAMETERS = 2;

/**
 * The weighted least-squares line through the means of three or more samples, each at its own x.
 *
 * All values are taken to have one variance, so a mean's weight is the number of its values. Weights from each sample's
 * own variance would follow chance when samples are small, and give error bars that are too short. If the means lie
 * further from the line than that variance explains, the errors grow to match.
 */
export function fitLine(samples: readonly Sample[]): Line {
  const points = samples.map(({ x, values }) => ({ x, y: sum(values) / values.length, values }));
  const weighted = (term: (x: number, y: number) => number): number =>
    sum(points.map(({ x, y, values }) => values.length * term(x, y)));
  const count = weighted(() => 1);
  const [meanX, meanY] = [weighted((x) => x) / count, weighted((_, y) => y) / count];
  const spread = weighted((x) => (x - meanX) ** 2);
  const slope = weighted((x, y) => (x - meanX) * (y - meanY)) / spread;
  const zero = meanX - meanY / slope;

  const squaresWithin = sum(points.flatMap(({ y, values }) => values.map((value) => (value - y) ** 2)));
  const squaresOfMeans = weighted((x, y) => (y - meanY - slope * (x - meanX)) ** 2);
  const misfit = squaresOfMeans / (points.length - LINE_PARAMETERS);
  const variance = Math.max((squaresWithin + squaresOfMeans) / (count - LINE_PARAMETERS), misfit);
  return {
    slope,
    slopeError: Math.sqrt(variance / spread),
    zero,
    // The line's height at meanX and its slope are uncorrelated, so their shares of the zero's variance add.
    zeroError: Math.sqrt(variance * (1 / count + (zero - meanX) ** 2 / spread)) / Math.abs(slope),
    reducedChiSquare: squaresWithin > 0 ? misfit / (squaresWithin / (count - points.length)) : undefined,
  };
}
