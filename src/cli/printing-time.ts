// Printing a solution cannot stop halfway. So if the printing would end far past the time limit, the answer is
// "unknown" and no solution is printed.
import { grouped } from "../base/grouped.js";
import type { RunSummary } from "../search/types.js";
import type { Invocation } from "./invocation.js";

/** About how many values of a solution are listed and printed in a second. */
const VALUES_PER_SECOND = 2e7;
/** A solution that has been found may take this much longer than the time limit to print. */
const MOST_SECONDS_LATE = 1;

/** What is said in place of a solution that there is no time to print. */
interface Unprinted {
  readonly status: "unknown";
  readonly reason: "time";
  readonly message: string;
}

/** Decides whether a command's solution is printed, and remembers a refusal. */
export class PrintingTime {
  /** Set once a solution has been refused for lack of time. */
  refusal: Unprinted | undefined;

  constructor(private readonly invocation: Invocation) {}

  /** Whether a solution of so many variables is to be listed and printed. */
  readonly listsModel = (variables: number): boolean => {
    const { flags, stop } = this.invocation;
    if (flags.noModel) return false;
    if (variables / VALUES_PER_SECOND <= (stop.time ?? Infinity) + MOST_SECONDS_LATE) return true;
    const message = `a model was found, but the time limit leaves no time to print its ${grouped(variables)} values; try a larger --time, or --no-model`;
    this.refusal = { status: "unknown", reason: "time", message };
    return false;
  };

  /** The answer that replaces a run's result, if the run's solution was refused. */
  replacementOf({
    engine,
    engineReason,
    adapter,
    strategy,
    seed,
    stats,
  }: RunSummary): (Unprinted & RunSummary) | undefined {
    return this.refusal && { ...this.refusal, engine, engineReason, adapter, strategy, seed, stats };
  }
}
