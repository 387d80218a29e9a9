// How a run ended, in a sentence or three and as a file. Both follow from the run's own figures.
import { counted, STATUS } from "#wording";
import { grouped } from "../dom.js";
import type { Ending, SolveJob, Subject } from "../worker/protocol.js";
import { constraintsOf, DECIMATION_NAMES, secondsOf } from "./words.js";

/** An ending, and whether its best assignment is that of the race. */
export type Result = Ending & { readonly byRace?: true };

/** The run's ending, with the race's assignment if that is the better one. */
export function withRace(ending: Ending, race: Ending | undefined): Result {
  if (!race?.best || Number(race.best.cost) >= Number(ending.best?.cost ?? Infinity)) return ending;
  // The picture of a published decimation stays where the decimation failed.
  const best = ending.decimation ? { ...race.best, shades: undefined } : race.best;
  return { ...ending, best, status: race.status === "sat" ? "sat" : ending.status, byRace: true };
}

function aboutBest({ best, byRace, cutShort }: Result, subject: Subject): string {
  if (!best) return "";
  const cost = /^-?\d+$/.test(best.cost) ? BigInt(best.cost).toLocaleString("en") : best.cost;
  const price =
    subject.kind === "maxsat"
      ? `costs ${cost}`
      : `violates ${cost} of ${constraintsOf(subject, subject.constraints)}`;
  const limit =
    cutShort &&
    ` The search for a better one was cut short by ${cutShort === "time" ? "its time limit" : "Stop"}.`;
  return ` The best ${best.optimal ? "possible assignment" : `assignment found${byRace ? ", by the race," : ""}`} ${price}.${limit ?? ""}`;
}

function aboutDecimation(
  { outcome, fixed }: NonNullable<Ending["decimation"]>,
  name: string,
  { variables }: Subject,
): string {
  const after = `after fixing ${grouped(fixed)} of ${counted(variables, "variable")}`;
  if (outcome === "contradiction") return `${name} ran into a contradiction ${after}.`;
  if (outcome === "no-convergence") return `${name} failed: its messages did not converge, ${after}.`;
  return `${name} ended ${after}, and local search did not solve the rest.`;
}

/** Why the run itself has no solution. */
function aboutFailure(result: Result, subject: Subject, job: SolveJob): string {
  const { status, reason, decimation, seconds, byRace } = result;
  const none =
    subject.kind === "coloring" ? `not colourable with ${counted(job.colors, "colour")}` : "unsatisfiable";
  if (status === "unsat") return `Proved ${none}, in ${secondsOf(seconds)}.`;
  if (reason === "interrupted") return `Stopped after ${secondsOf(seconds)}.`;
  const doubt = status === "sat" && byRace ? "" : " There may still be a solution.";
  if (decimation)
    return aboutDecimation(decimation, DECIMATION_NAMES[job.decimation ?? ""] ?? "", subject) + doubt;
  if (reason === "negative-complexity" && doubt)
    return `Σ is negative, so ${"blob" in job.source ? "if this problem is a random one, it" : "this formula"} is very probably ${none}.`;
  if (reason === "no-convergence") return `The messages did not converge.${doubt}`;
  return `The run found no solution${reason === "time" ? " in the time that this page allows" : ""}.${doubt}`;
}

export function verdictOf(result: Result, subject: Subject, job: SolveJob): string {
  const { kind, constraints } = subject;
  const time = secondsOf(result.seconds);
  if (result.status !== "sat") return aboutFailure(result, subject, job) + aboutBest(result, subject);
  if (result.byRace) return `${aboutFailure(result, subject, job)} There is a solution all the same.`;
  if (kind === "maxsat") return `Every hard clause holds, after ${time}.${aboutBest(result, subject)}`;
  const opening = kind === "coloring" ? `Coloured with ${counted(job.colors, "colour")}` : "Satisfiable";
  return `${opening}: ${constraints === 1 ? "" : "all "}${constraintsOf(subject, constraints)} checked, in ${time}.`;
}

/** The answer as the command line prints it. A near miss opens with a comment that says what it is. */
export function answerFile({ status, best }: Result, subject: Subject): BlobPart[] | undefined {
  if (!best || status === "sat") return best && [best.lines];
  const violated = constraintsOf(subject, Number(best.cost));
  return [
    `c This is no solution. The lines "c best" hold the best assignment found, which violates ${violated}.\n${STATUS[status].line}\n`,
    best.lines,
  ];
}
