import { CavityError } from "../base/errors.js";

export interface ParseOptions {
  /** Make every warning an error. */
  readonly strict?: boolean;
  /** Read on, with a warning, where the meaning of the file is in doubt. */
  readonly relaxed?: boolean;
  /** Called once for each way in which the file breaks its format. */
  readonly onWarning?: (message: string) => void;
}

/** Decides what becomes of a file that breaks its format. */
export class Leniency {
  constructor(private readonly options: ParseOptions) {
    if (options.strict && options.relaxed) {
      throw new CavityError("option", "strict and relaxed cannot be used together", { option: "strict" });
    }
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
