// What the command and its threads tell each other.
import type { Flags } from "../flags.js";

/** The command's flags, with `time` as the limit for each file. */
export type Settings = Flags;

export interface Job {
  readonly file: string;
  /** Where the file's arrays go. */
  readonly output?: string;
}

/** What is printed for one file. The statuses are counted for the closing comment. */
export interface Line {
  readonly status: string;
  readonly text: string;
}

export function errorLine(file: string, error: string): Line {
  return { status: "error", text: JSON.stringify({ file, error }) };
}
