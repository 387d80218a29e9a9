// From the steps of a solver to the answer that its caller gets.
import { explainMemory, hasCode } from "../base/errors.js";
import type { EngineSource } from "../engine/engine-source.js";
import { toEnd } from "./method.js";
import type { Steps } from "./method.js";
import { merged } from "./outcome.js";
import type { Findings, Outcome } from "./outcome.js";
import type { Run } from "./run.js";
import type { Answer, RunSummary, Strategy, UnknownReason } from "./types.js";

export const EXPLANATIONS: Record<UnknownReason, string> = {
  time: "the time limit was reached; try a larger --time",
  interrupted: "the run was interrupted",
  "no-convergence":
    "the messages did not converge; try more --damping, a --sigma above 0, or --strategy auto",
  "negative-complexity":
    "the complexity is negative, so the problem is very probably unsatisfiable if it is a random one; that is evidence and not proof, and only --strategy cdcl can prove it",
  "gave-up": "this strategy is incomplete and found no solution; try another --seed, or --strategy auto",
};

const NO_VERDICT =
  "the surveys did not converge, so their complexity does not say whether there is a solution; --strategy cdcl searches until it knows";

export function noSteps(strategy: Strategy): string {
  return `the ${strategy} strategy takes no decimation steps, so its trace is empty`;
}

/**
 * Whether a run that has a best solution so far should answer with it after this error. If the run was not simply
 * stopped, `onWarning` is told what ended it.
 */
export function endsWithBest(error: unknown, onWarning?: (message: string) => void): boolean {
  if (!hasCode(error, "stopped", "limit", "worker")) return false;
  if (error.code !== "stopped") onWarning?.(`${error.message}; giving the best so far`);
  return true;
}

/** Runs the steps. If the device fails under `auto`, the steps run again on the cpu engine. */
export async function* withFallback<Result>(
  engines: EngineSource,
  steps: () => Steps<Result>,
): Steps<Result> {
  try {
    return yield* steps();
  } catch (error) {
    engines.fallBack(error);
    return yield* steps();
  }
}

/** How a run ended, with all that its methods found. */
export interface Conclusion {
  readonly outcome: Outcome;
  readonly findings: Findings;
  readonly summary: RunSummary;
}

function summaryOf({ budget, engines, seeds }: Run, findings: Findings): RunSummary {
  const total = budget.seconds;
  const seconds = { parse: 0, ...budget.accounts, total };
  // Under `auto`, a forest goes to the reference engine.
  const engine = findings.engine === "reference" ? "reference" : engines.name;
  return {
    engine,
    engineReason: engines.reasonFor(engine),
    adapter: engines.adapter,
    strategy: findings.strategy ?? "auto",
    seed: seeds.root,
    stats: { ...budget.counts, complexity: findings.complexity, seconds, gpu: engines.gpuStats(total) },
  };
}

/** The outcome of a run that the time limit, the work limit or the caller's signal has ended. */
function stopOf({ budget }: Run): Outcome {
  return {
    status: "unknown",
    reason: budget.stop ?? (budget.work > budget.workLimit ? "time" : "interrupted"),
  };
}

/** Runs a solver's steps until they end or are stopped, and gives the run's device back. */
export async function conclude(run: Run, steps: () => Steps): Promise<Conclusion> {
  let findings: Findings = {};
  try {
    const outcome = await toEnd(
      withFallback(run.engines, steps),
      (found) => (findings = merged(findings, found)),
    ).catch((error: unknown) => {
      if (!hasCode(error, "stopped")) throw error;
      return stopOf(run);
    });
    return { outcome, findings, summary: summaryOf(run, findings) };
  } catch (error) {
    throw explainMemory(error);
  } finally {
    run.engines.close();
  }
}

/**
 * Turns a run's conclusion into the caller's answer. `present` checks a solution against the input, and puts it into
 * the caller's form. Its time counts as the run's. `presentBest` does the same for a near miss, and counts its
 * violations anew.
 */
export function answerOf<Solved, Best = never>(
  { outcome, findings, summary }: Conclusion,
  present: (values: Uint8Array | Int32Array) => Solved,
  presentBest?: (values: Uint8Array | Int32Array) => { best: Best; fewestViolated: number },
): Answer<Solved, Best> {
  if (outcome.status === "unsat") return { status: "unsat", ...summary };
  if (outcome.status === "unknown") {
    const { status, unconverged } = outcome;
    const reason = unconverged ? "no-convergence" : outcome.reason;
    return {
      status,
      reason,
      message: unconverged ? NO_VERDICT : EXPLANATIONS[reason],
      fewestViolated: findings.fewestViolated,
      ...(findings.best && presentBest?.(findings.best)),
      ...summary,
    };
  }
  try {
    const start = performance.now();
    const solved = present(outcome.values);
    const { seconds } = summary.stats;
    const total = seconds.total + (performance.now() - start) / 1000;
    return {
      status: "sat",
      ...solved,
      ...summary,
      stats: { ...summary.stats, seconds: { ...seconds, total } },
    };
  } catch (error) {
    throw explainMemory(error);
  }
}

/** The answer of a run that was stopped before it had its problem. */
export function stoppedAnswer(run: Run): Answer<object> {
  return answerOf({ outcome: stopOf(run), findings: {}, summary: summaryOf(run, {}) }, () => ({}));
}
