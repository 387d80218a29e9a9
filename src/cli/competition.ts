// A count as the lines of the Model Counting Competition: the status, the task, the count's logarithm, and the count.
import type { Count } from "../inference/count.js";
import { scientific } from "./scientific.js";

type Status = "sat" | "unsat" | "unknown";

const STATUS_LINES = { sat: "s SATISFIABLE", unsat: "s UNSATISFIABLE", unknown: "s UNKNOWN" };
/** The significant digits of the logarithm. */
const LOG_DIGITS = 15;
/** The significant digits of an estimate, which are about as many as the messages have. */
const ESTIMATE_DIGITS = 7;

/**
 * The status that a count proves, if any. An estimate proves nothing, and a weighted count can be 0 although there are
 * models.
 */
function statusOf({ exact, count, weighted, multiplier }: Count): Status | undefined {
  if (!exact) return undefined;
  if (count !== "0") return "sat";
  return weighted || multiplier !== undefined ? undefined : "unsat";
}

/** The decimal logarithm of a count's absolute value. It is taken from the digits, which are more precise than `log2`. */
function log10Of(count: string): number {
  const [whole, places = ""] = count.replace("-", "").split(".");
  const digits = whole + places;
  const first = digits.search(/[1-9]/);
  if (first < 0) return -Infinity;
  return (
    Math.log10(Number(`0.${digits.slice(first, first + 2 * LOG_DIGITS)}e1`)) + (whole.length - first - 1)
  );
}

function logLine(log10: number, negative = false): string {
  const value = log10 === -Infinity ? "-inf" : String(Number(log10.toPrecision(LOG_DIGITS)));
  return `c s ${negative ? "neg" : ""}log10-estimate ${value}`;
}

function exactLines(count: string, weighted: boolean, fraction?: string): string[] {
  const notation = fraction ? "frac" : weighted || count.includes(".") ? "float" : "int";
  return [logLine(log10Of(count), count.startsWith("-")), `c s exact arb ${notation} ${fraction ?? count}`];
}

/**
 * The lines for BP's estimate. The format reserves "approx" for an estimate with a guaranteed error, which BP does not
 * give.
 */
function estimateLines({ converged, log2, negative }: Count): string[] {
  if (!converged)
    return ["c o no count: belief propagation did not converge; --exact counts by complete search"];
  const rounded = log2 === -Infinity ? "0" : scientific(log2, ESTIMATE_DIGITS);
  const value = rounded.includes("e") ? rounded : Number(rounded).toExponential(ESTIMATE_DIGITS - 1);
  return [
    logLine(log2 * Math.log10(2), negative),
    `c s heuristic double prec-sci ${negative ? "-" : ""}${value}`,
  ];
}

/** `decide` is asked whether the formula has a model, where the count does not tell. */
export async function competitionLines(result: Count, decide: () => Promise<Status>): Promise<string[]> {
  const { exact, count, fraction, weighted, shown } = result;
  const task = result.task ?? `${shown === undefined ? "" : "p"}${weighted ? "w" : ""}mc`;
  const status = statusOf(result) ?? (await decide());
  const known = status === "unsat" ? "0" : exact ? count : undefined;
  const figures =
    known === undefined ? estimateLines(result) : exactLines(known, task.includes("w"), fraction);
  return [STATUS_LINES[status], `c s type ${task}`, ...figures];
}
