// What the page says about a run. Every claim follows from the run's own figures.
import { grouped } from "../dom.js";
import type { Ending, Moment, Phase, Subject } from "../worker/protocol.js";
import type { Frame } from "./recording.js";

export const PHASE_NAMES: Record<Phase, string> = {
  propagate: "Messages",
  decimate: "Decimation",
  walk: "Local search",
  search: "Complete search",
  optimise: "MAX-SAT",
  end: "The end",
};

const NOUNS = {
  formula: ["variables", "clauses"],
  weighted: ["variables", "clauses"],
  graph: ["vertices", "edges"],
  tables: ["variables", "constraints"],
} as const;

/** Below this mean strength of the biases, decimation ends. */
const COLLAPSED = 0.02;

export const secondsOf = (seconds: number): string => `${seconds.toFixed(seconds < 10 ? 2 : 0)}\u00a0s`;

export function sizeOf({ kind, variables, constraints }: Subject): string {
  return `${grouped(variables)} ${NOUNS[kind][0]}, ${grouped(constraints)} ${NOUNS[kind][1]}`;
}

/** The library's messages speak to users of the command too. */
export function withoutFlags(message: string): string {
  return message
    .replace("with --relaxed", "if it is read anyway")
    .replace(/(: for XCSP3|:) use "cavity \w+"/, "")
    .replace(/; under a limit on address space.*/, "");
}

function aboutMessages({ complexity, meanBias = 1 }: Frame): string {
  if (complexity === undefined)
    return "Each constraint tells each of its variables how much it needs it, over and over.";
  if (meanBias <= COLLAPSED)
    return "The surveys have died away: no clause is desperate for any variable, so the formula is an easy one.";
  const more =
    complexity < 0
      ? " Here they say that Σ is negative: there are too many clauses for any cluster to be left."
      : "";
  return `Each clause sends each of its variables a survey: the chance that the others will all fail it, so that it needs this one. The surveys are passed round until they settle.${more}`;
}

function aboutDecimation({ meanBias = 1 }: Frame): string {
  return meanBias <= COLLAPSED
    ? "The biases have collapsed to 0. No free variable is forced either way, so what is left is easy."
    : "Together, the messages to a variable give it a bias towards true or false. The most biased variables are fixed, the messages adjust, and so on. A variable that loses its support is freed again.";
}

function aboutEnd({ violated, shades }: Frame, { kind }: Subject): string {
  if (violated === undefined || !shades) return "The run has ended without an assignment.";
  if (kind === "graph" || kind === "tables")
    return "Each cell has the colour of its value, and every constraint holds.";
  return violated === 0
    ? "Every clause holds. Green cells were set by a search, and any others by the messages."
    : "This is the best assignment that was found.";
}

/** What is going on in a frame. */
export function storyOf(frame: Frame, subject: Subject): string {
  switch (frame.phase) {
    case "propagate":
      return aboutMessages(frame);
    case "decimate":
      return aboutDecimation(frame);
    case "walk":
      return `Every free variable is given a value. Then a violated ${subject.kind === "formula" ? "clause" : "constraint"} is picked and one of its variables changed, again and again.`;
    case "search":
      return "Values are tried and taken back in a way that misses nothing, so it can also prove that there is no solution.";
    case "optimise":
      return `${subject.kind === "formula" ? "With no solution found, the" : "The"} aim is to satisfy as much as can be. Surveys that let a clause be violated, at a price, take turns with local search.`;
    case "end":
      return aboutEnd(frame, subject);
  }
}

function aboutBest({ best }: Ending, { kind, constraints }: Subject): string {
  if (!best) return "";
  const cost = BigInt(best.cost).toLocaleString("en");
  return ` The best assignment ${best.optimal ? "possible" : "found"} ${kind === "weighted" ? `costs ${cost}` : `violates ${cost} of ${grouped(constraints)} clauses`}.`;
}

export function verdictOf(ending: Ending, subject: Subject, colors: number | undefined): string {
  const { status, reason, best } = ending;
  const { kind, constraints } = subject;
  const time = secondsOf(ending.seconds);
  if (kind === "weighted" && best)
    return `Every hard clause holds, after ${time}.${aboutBest(ending, subject)}`;
  if (status === "sat" || best?.cost === "0")
    return `${kind === "graph" ? `Coloured with ${colors} colours` : "Satisfiable"}: all ${grouped(constraints)} ${NOUNS[kind][1]} checked, in ${time}.`;
  const none = kind === "graph" ? `not colourable with ${colors} colours` : "unsatisfiable";
  const opening =
    status === "unsat" || best?.optimal
      ? `Proved ${none}, in ${time}.`
      : reason === "negative-complexity"
        ? `Σ is negative, so this is very probably ${none}.`
        : reason === "interrupted"
          ? `Stopped after ${time}.`
          : "No solution was found, though there may be one.";
  return opening + aboutBest(ending, subject);
}

export function raceOf(race: readonly Moment[]): string {
  const last = race.findLast(({ violated }) => violated !== undefined);
  if (last?.violated === undefined) return "";
  return last.violated === 0
    ? `Local search alone solved it in ${secondsOf(last.seconds)}.`
    : `Local search alone still violated ${grouped(last.violated)} after ${secondsOf(last.seconds)}.`;
}
