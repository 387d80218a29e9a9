import { extname } from "node:path";
import type { Invocation } from "./invocation.js";

/** Each output format of a command, with its file endings in lower case. The first format is the default. */
type Formats<Name extends string> = Readonly<Record<Name, readonly string[]>>;

/** The format of a command's result: JSON under `--json`, and otherwise the format that the ending of `--output` names. */
export function outputFormat<Name extends string>(
  { flags, warn }: Invocation,
  formats: Formats<Name>,
  path = flags.output,
): Name {
  const names = Object.keys(formats) as Name[];
  const ending = extname(path ?? "").toLowerCase();
  const named = names.find((name) => formats[name].includes(ending));
  const chosen = flags.json ? ("json" as Name) : (named ?? names[0]);
  if (named ? named !== chosen : ending !== "") {
    const cause = named
      ? "--json was given"
      : `the ending is none of ${names.flatMap((name) => formats[name]).join(" ")}`;
    warn(`${path} is written as ${chosen}, since ${cause}`);
  }
  return chosen;
}
