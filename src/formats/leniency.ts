import { CavityError, quote } from "../base/errors.js";

export interface ParseOptions {
  /** Make every warning an error. */
  readonly strict?: boolean;
  /** Read on, with a warning, where the meaning of the file is in doubt. */
  readonly relaxed?: boolean;
  /** Called once for each way in which the file breaks its format. */
  readonly onWarning?: (message: string) => void;
}

/** The functions that parse text in memory have always accepted other options. */
export function warnOfUnknown(options: ParseOptions): ParseOptions {
  const known = ["strict", "relaxed", "onWarning"];
  for (const [name, value] of Object.entries(options))
    if (!known.includes(name) && value !== undefined)
      options.onWarning?.(
        `there is no option ${quote(name)}, so it is ignored; there are ${known.join(", ")}`,
      );
  return options;
}

export function checkLeniency({ strict, relaxed }: ParseOptions): void {
  if (strict && relaxed)
    throw new CavityError("option", "strict and relaxed cannot be used together", { option: "strict" });
}

/** Decides what becomes of a file that breaks its format. */
export class Leniency {
  constructor(private readonly options: ParseOptions) {
    checkLeniency(options);
  }

  /** The meaning is plain, and `reading` says what it is taken to be. */
  warn(fault: string, reading: string, line?: number): void {
    if (this.options.strict) throw new CavityError("input", `${fault} (an error under --strict)`, { line });
    this.options.onWarning?.(`${line === undefined ? "" : `line ${line}: `}${fault}; ${reading}`);
  }

  /** The meaning is in doubt, so that reading on must be asked for. */
  doubt(fault: string, reading: string, line?: number): void {
    if (!this.options.relaxed)
      throw new CavityError("input", `${fault}; with --relaxed, ${reading}`, { line });
    this.warn(fault, reading, line);
  }
}
