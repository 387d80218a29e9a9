// How the tables of a junction tree hold weights. Plain numbers are fastest, and logarithms have no limit on their range.
import { largestIn } from "../../../engine/factor-engine.js";

export interface Arithmetic {
  /** Whether a table holds the logarithms of weights, so that multiplying is adding. */
  readonly inLogs: boolean;
  /** A table's entry for a weight, given its logarithm. */
  fromLog(log: number): number;
  /** ⊕ of `entries[start … end]`. */
  reduce(entries: Float64Array, start: number, end: number): number;
}

export const PLAIN_SUM: Arithmetic = {
  inLogs: false,
  fromLog: Math.exp,
  reduce(entries, start, end) {
    let total = 0;
    for (let at = start; at < end; at++) total += entries[at];
    return total;
  },
};

export const LOG_SUM: Arithmetic = {
  inLogs: true,
  fromLog: (log) => log,
  reduce(entries, start, end) {
    const top = largestIn(entries, start, end);
    let total = 0;
    for (let at = start; at < end; at++) total += entries[at] === top ? 1 : Math.exp(entries[at] - top);
    return top + Math.log(total);
  },
};

export const LOG_MAX: Arithmetic = { inLogs: true, fromLog: (log) => log, reduce: largestIn };

/** Stands for the logarithm of 0 in a search, so that the search first lowers the number of factors that are 0. */
export const LOG_PENALTY = -1e6;

export const PENALIZED_MAX: Arithmetic = { ...LOG_MAX, fromLog: (log) => Math.max(LOG_PENALTY, log) };
