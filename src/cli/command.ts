import type { OptionName } from "../base/options.js";
import type { Invocation } from "./invocation.js";

export interface Command {
  /** One word, or two for a member of a group such as "generate ksat". */
  readonly name: string;
  readonly alias?: string;
  /** In Commander's notation, such as "[file]". */
  readonly operands: string;
  readonly summary: string;
  readonly example: string;
  readonly options: readonly OptionName[];
  /** Returns the exit code. */
  run(invocation: Invocation): Promise<number>;
}

/** The options of every command that reads a problem. */
export const INPUT_OPTIONS = ["strict", "relaxed"] as const;
