import { publicName } from "../base/options.js";
import type { OptionName, OPTIONS } from "../base/options.js";

type ValueOf<Spec> = Spec extends { choices: readonly (infer One)[] }
  ? One
  : Spec extends { kind: "switch" }
    ? boolean
    : Spec extends { kind: "text" }
      ? string
      : number;

/** The options that were given, already checked against the table. */
export type Flags = { readonly [Name in OptionName]?: ValueOf<(typeof OPTIONS)[Name]> };

export function flagOf(name: OptionName): string {
  return `--${publicName(name).replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}
