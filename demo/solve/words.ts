// The names and phrases that the sentences about a run share.
import { counted } from "#wording";
import { grouped } from "../dom.js";
import type { Phase, Subject } from "../worker/protocol.js";

export const PHASE_NAMES: Record<Phase, string> = {
  propagate: "Messages",
  decimate: "Decimation",
  walk: "Local search",
  search: "Complete search",
  optimise: "MAX-SAT",
  end: "The end",
};

const CONSTRAINT_NOUNS = { sat: "clause", maxsat: "clause", coloring: "edge", csp: "constraint" };

export const DECIMATION_NAMES: Partial<Record<string, string>> = {
  sid: "Survey-inspired decimation",
  bsp: "Backtracking survey propagation",
  bpgd: "BP-guided decimation",
  wid: "Warning-inspired decimation",
};

export const secondsOf = (seconds: number): string => `${seconds.toFixed(seconds < 10 ? 2 : 0)}\u00a0s`;

export const constraintsOf = ({ kind }: Subject, count: number): string =>
  counted(count, CONSTRAINT_NOUNS[kind]);

export function sizeOf(subject: Subject): string {
  const { kind, variables, constraints } = subject;
  const first =
    kind === "coloring"
      ? `${grouped(variables)} ${variables === 1 ? "vertex" : "vertices"}`
      : counted(variables, "variable");
  return `${first}, ${constraintsOf(subject, constraints)}`;
}

/** How the library ends a message about a file that it could read if it were told to. */
export const IN_DOUBT = /; with --relaxed.*/;

/** A message of the library without its advice about flags, which is meant for users of the command. */
export function withoutFlags(message: string): string {
  return message
    .replace(IN_DOUBT, "")
    .replace(/(: give --format|; with --names).*| \(--format [\w-]+\)/g, "")
    .replace(/^--names is .*?, so /, "")
    .replace(/(: for XCSP3|:) use "cavity \w+"/, "")
    .replace(/; under a limit on address space.*/, "");
}
