import { GAVE_UP } from "./run.js";
import type { Outcome, Run } from "./run.js";
import type { Strategy } from "./types.js";

/**
 * A method's priority is its claim on the portfolio's work, from what it has shown on this input. As a guide, it is
 * the work that the method has done over the work that it seems to need.
 */
export const PRIORITY = {
  /** It is heading for an answer at a known pace. */
  high: 64,
  /** It could answer at any moment, or has shown nothing yet. */
  normal: 1,
  /** From here down, it does not keep a run going once the complexity is negative, and gets no spare thread. */
  low: 0.02,
  /** Lower priorities count as this, since the differences among them mean nothing. */
  least: 1e-5,
} as const;

/** How a method is doing after a turn that did not end it. */
export interface Standing {
  readonly status: "running";
  readonly priority: number;
}

/** One way of looking for an answer, which can be paused. It books all that it does with `run.spend`. */
export interface Method {
  /** What results call it. It may change as the method goes on. */
  readonly strategy: Strategy;
  /** The work that its first turn will take at least. It saves that up before it starts. */
  readonly setup: number;
  /** It starts only once this other method has ended. */
  readonly after?: Method;
  /** Whether its turns keep the helper threads busy too. */
  readonly usesHelpers: boolean;
  /** Does about `work` on each thread that it can use. "unknown" means that it has nothing more to offer. */
  advance(work: number, threads: number): Promise<Outcome | Standing>;
  /** Begins `work` on each of the helper threads, if it can now. The function returned waits for them. */
  assist?(work: number, helpers: number): (() => Promise<Outcome | Standing>) | undefined;
  dispose(): Promise<void>;
}

/** Work written as one loop, which yields its priority wherever it can be paused. */
export type Steps<Result = Outcome> = AsyncGenerator<number, Result, void>;

/** Makes a method of such a loop. The loop renames itself by setting `run.strategy`. */
export function resumable(
  run: Run,
  traits: Pick<Method, "strategy" | "setup" | "usesHelpers" | "after">,
  steps: Steps,
): Method {
  const method = {
    ...traits,
    async advance(work: number, threads: number): Promise<Outcome | Standing> {
      for (const end = run.work + work * (traits.usesHelpers ? threads : 1); ;) {
        const next = await steps.next();
        method.strategy = run.strategy;
        if (next.done) return next.value;
        if (run.work >= end) return { status: "running", priority: next.value };
      }
    },
    dispose: async (): Promise<void> => void (await steps.return(GAVE_UP)),
  };
  return method;
}

/** Runs a loop to its end, with nothing else taking turns. */
export async function toEnd<Result>(steps: Steps<Result>): Promise<Result> {
  for (;;) {
    const next = await steps.next();
    if (next.done) return next.value;
  }
}

/** The same loop, with this priority in place of its own. */
export async function* withPriority<Result>(
  priority: number | ((own: number) => number),
  steps: Steps<Result>,
): Steps<Result> {
  try {
    for (;;) {
      const next = await steps.next();
      if (next.done) return next.value;
      yield typeof priority === "number" ? priority : priority(next.value);
    }
  } finally {
    await steps.return(undefined as Result);
  }
}
