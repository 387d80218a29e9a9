import { publicName } from "../base/options.js";
import type { OptionName, OPTIONS } from "../base/options.js";
import type { Invocation } from "./invocation.js";

type ValueOf<Spec> = Spec extends { choices: readonly (infer One)[] }
  ? One
  : Spec extends { kind: "switch" }
    ? boolean
    : Spec extends { kind: "text" }
      ? string
      : number;

/** The options that were given, already checked against the table. */
export type Flags = { readonly [Name in OptionName]?: ValueOf<(typeof OPTIONS)[Name]> };

export interface Command {
  /** One word, or two for a member of a group such as "generate ksat". */
  readonly name: string;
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

export function flagOf(name: OptionName): string {
  return `--${publicName(name).replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}
