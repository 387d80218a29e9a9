// A method is one way of looking for an answer, such as a decimation, a walk or CDCL. Several methods take turns in a
// portfolio, so each must be able to pause, and to say how promising it is. Most are written as one loop that yields at
// its pauses.
import type { Budget } from "./budget.js";
import { GAVE_UP, merged } from "./outcome.js";
import type { Findings, Outcome } from "./outcome.js";

/**
 * A method's priority is its claim on the portfolio's work, from what it has shown on this input. As a guide, it is
 * the work that the method has done over the work that it seems to need.
 */
export const PRIORITY = {
  /** The method is heading for an answer at a known pace. */
  high: 64,
  /** The method could answer at any moment, or has shown nothing yet. */
  normal: 1,
  /** From here down, a method does not keep a run going once the complexity is negative, and gets no spare thread. */
  low: 0.02,
  /** Lower priorities count as this, since the differences among them mean nothing. */
  least: 1e-5,
} as const;

/** A method's own priority, lowered if Σ has been found to be below `−margin`, so that a solution is unlikely. */
export function lowIfNegative(own: number, { complexity = 0 }: Findings, margin = 0): number {
  return complexity < -margin ? Math.min(own, PRIORITY.low) : own;
}

/** How a method is doing after a turn that did not end it. */
export interface Standing {
  readonly status: "running";
  readonly priority: number;
}

/** What the portfolio knows of a method before it starts. */
export interface Traits {
  /** What warnings call the method. */
  readonly name: string;
  /** The least work that the first turn will take. The method saves that up before it starts. */
  readonly setup: number;
  /** The method starts only once this other method has ended. */
  readonly after?: Method;
  /** Whether the method's turns keep the helper threads busy too. */
  readonly usesHelpers: boolean;
  /** Corrects the method's own priority in the light of what all the methods have found. */
  readonly weigh?: (priority: number, all: Findings) => number;
}

/** One way of looking for an answer, which can be paused. It books all that it does with `budget.spend`. */
export interface Method extends Traits {
  /** What the method has found so far, even if its last turn was cut short. */
  readonly findings: Findings;
  /**
   * Does about `work`, or that much on each thread if the method runs separate searches on them. The outcome "unknown"
   * means that the method has nothing more to offer.
   */
  advance(work: number, threads: number): Promise<Outcome | Standing>;
  /** Begins `work` on each of the helper threads, if it can now. The function returned waits for them. */
  assist?(work: number, helpers: number): (() => Promise<Outcome | Standing>) | undefined;
  dispose(): Promise<void>;
}

/** Work written as one loop. It yields its priority wherever it can be paused, and its findings as it makes them. */
export type Steps<Result = Outcome> = AsyncGenerator<number | Findings, Result, void>;

/** Makes a method of a loop. Results call the method by its `strategy`, until the loop yields another strategy. */
export function resumable(
  budget: Budget,
  { strategy, ...traits }: Traits & Pick<Findings, "strategy">,
  steps: Steps,
): Method {
  const method = {
    ...traits,
    findings: { strategy } as Findings,
    async advance(work: number): Promise<Outcome | Standing> {
      for (const end = budget.work + work; ;) {
        const { done, value } = await steps.next();
        if (done) return value;
        if (typeof value !== "number") method.findings = merged(method.findings, value);
        else if (budget.work >= end) return { status: "running", priority: value };
      }
    },
    dispose: async (): Promise<void> => void (await steps.return(GAVE_UP)),
  };
  return method;
}

/** Runs a loop to its end, with nothing else taking turns. */
export async function toEnd<Result>(
  steps: Steps<Result>,
  onFindings?: (findings: Findings) => void,
): Promise<Result> {
  for (;;) {
    const { done, value } = await steps.next();
    if (done) return value;
    if (typeof value !== "number") onFindings?.(value);
  }
}

/** The same loop with other priorities or findings. It ends early, with no result, once `until` holds at a pause. */
export async function* adapted<Result>(
  steps: Steps<Result>,
  changes: {
    priority?: (own: number) => number;
    findings?: (own: Findings) => Findings;
    until?: () => boolean;
  },
): Steps<Result | undefined> {
  try {
    for (;;) {
      const { done, value } = await steps.next();
      if (done) return value;
      if (typeof value !== "number") yield changes.findings?.(value) ?? value;
      else if (changes.until?.()) return undefined;
      else yield changes.priority?.(value) ?? value;
    }
  } finally {
    await steps.return(undefined as Result);
  }
}

/** The same loop, with this priority in place of its own. */
export function withPriority<Result>(
  priority: number | ((own: number) => number),
  steps: Steps<Result>,
): Steps<Result> {
  return adapted(steps, {
    priority: typeof priority === "number" ? () => priority : priority,
  }) as Steps<Result>;
}

/** The same loop on another form of its problem. `translate` takes a solution or a near miss back to the caller's form. */
export async function* translated(steps: Steps, translate: (values: ArrayLike<number>) => Int32Array): Steps {
  let last: { own: Findings["best"]; best?: Int32Array } = { own: undefined };
  const findings = (found: Findings): Findings => {
    if (found.best && found.best !== last.own) last = { own: found.best, best: translate(found.best) };
    return { ...found, best: found.best && last.best };
  };
  const outcome = (yield* adapted(steps, { findings })) ?? GAVE_UP;
  return outcome.status === "sat" ? { ...outcome, values: translate(outcome.values) } : outcome;
}
