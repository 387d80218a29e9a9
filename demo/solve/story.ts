// What the page says about each moment of a run. Every claim follows from the run's own figures.
import { grouped } from "../dom.js";
import type { Moment, SolveJob, Subject } from "../worker/protocol.js";
import type { Frame } from "./recording.js";
import type { Result } from "./verdict.js";
import { secondsOf, sizeOf } from "./words.js";

/** What is known of a run so far. */
export interface Course {
  readonly job: SolveJob;
  readonly subject: Subject;
  ending?: Result;
}

/** Below this mean strength of the biases, decimation ends. */
const COLLAPSED = 0.02;
/** A run counts as slow after so many seconds. */
const SLOW_FROM = 5;

const PUBLISHED_STEPS: Partial<Record<string, string>> = {
  sid: "The surveys settle, the most biased variables are fixed for good, and so on.",
  bsp: "The surveys settle before each step. Some steps fix the surest variables, and nearly as many free the least supported.",
  bpgd: "The beliefs are passed round, and one variable, taken at random, gets a value drawn from its belief. Beliefs know nothing of clusters, so in a hard formula their errors add up.",
  wid: "Every variable that is warned gets its value. If none is warned, one is fixed at random.",
};

function aboutMessages(
  { complexity, meanBias = 1, free, attempt }: Frame,
  { subject, ending }: Course,
): string {
  if (subject.kind === "coloring")
    return "Each vertex tells its neighbours which colour it favours, and they lean to the others. The surer a vertex is, the stronger its colour. A vertex with few neighbours is set aside, and coloured last.";
  if (attempt > 1 && free === 1)
    return "The last attempt ended short of a solution, so every variable is free again and the messages start afresh.";
  if (complexity === undefined || subject.kind !== "sat")
    return "Each constraint tells each of its variables how much it needs it, over and over.";
  if (meanBias <= COLLAPSED)
    return "The surveys have died away: no clause depends on any one variable, so the formula is an easy one.";
  const meaning =
    ending?.reason === "negative-complexity" && ending.status !== "sat"
      ? " Here Σ settles below 0: in a random formula, that means too many clauses for any cluster to be left."
      : " Σ is below 0 here, which counts only if the surveys settle there.";
  return `Each clause sends each of its variables a survey: the chance that the others will all fail it, so that it needs this one. The surveys are passed round until they settle.${complexity < 0 ? meaning : ""}`;
}

function aboutDecimation({ meanBias = 1, complexity = 0 }: Frame, { job }: Course): string {
  const sign =
    complexity < 0 ? " A negative Σ says nothing of the whole formula once variables are fixed." : "";
  const published = PUBLISHED_STEPS[job.decimation ?? ""];
  if (published) return published + sign;
  return meanBias <= COLLAPSED
    ? `The biases have collapsed to 0: the messages have no more advice. Unless some fixed values clash, what is left is easy.${sign}`
    : `Together, the messages to a variable give it a bias towards one value. The most biased variables are fixed, the messages adjust, and so on. With backtracking, a variable is freed again if its messages stop favouring its value.${sign}`;
}

function aboutEnd({ subject: { kind }, job, ending }: Course): string {
  if (ending?.decimation && ending.decimation.outcome !== "solved")
    return `The decimation has ended without a solution.${job.pictures ? " The picture is from before its last steps, which may have forced many more values." : ""}`;
  if (!ending?.best) return "The run has ended without an assignment.";
  if (ending.status !== "sat" || kind === "maxsat")
    return job.pictures
      ? "This is the best assignment that was found."
      : "The run has kept its best assignment.";
  if (kind !== "sat")
    return `Every constraint holds.${job.pictures ? " Each cell has the colour of its value." : ""}`;
  return `Every clause holds.${job.pictures ? " Green cells were not fixed by decimation, and got their values at the end." : ""}`;
}

/** What is going on in a frame. */
export function storyOf(frame: Frame, course: Course): string {
  const { kind } = course.subject;
  switch (frame.phase) {
    case "propagate":
      return aboutMessages(frame, course);
    case "decimate":
      return aboutDecimation(frame, course);
    case "walk":
      return `Every free variable is given a value. Then a violated ${kind === "sat" ? "clause" : "constraint"} is picked and one of its variables changed, again and again.`;
    case "search":
      return "Values are tried and taken back in a way that misses nothing, so it can also prove that there is no solution.";
    case "optimise":
      return `${kind === "sat" ? "With no solution found, the" : "The"} aim is maximum satisfiability: to violate as little as can be. Surveys that let a clause be violated, at a price, take turns with local search.`;
    case "end":
      return aboutEnd(course);
  }
}

/** What the page says while it waits for a run that is still going on. */
export function waitingOf(subject: Subject, { seconds, complexity }: Moment): string {
  const why = complexity === undefined ? "" : " The nearer the threshold, the smaller each step must be.";
  return seconds < SLOW_FROM
    ? `Solving ${sizeOf(subject)}…`
    : `Still solving after ${SLOW_FROM * Math.floor(seconds / SLOW_FROM)}\u00a0s.${why}`;
}

/** What the page says about the race. The race may go on past `ending`, the last moment of the run and of its charts. */
export function raceOf(race: readonly Moment[], ending?: Frame): string {
  const last = race.findLast(({ violated }) => violated !== undefined);
  if (last?.violated === undefined) return "";
  const who = `Local search alone${ending?.violated === 0 && last.seconds > ending.seconds ? ", given longer," : ""}`;
  return last.violated === 0
    ? `${who} solved it in ${secondsOf(last.seconds)}.`
    : `${who} still violated ${grouped(last.violated)} after ${secondsOf(last.seconds)}.`;
}
