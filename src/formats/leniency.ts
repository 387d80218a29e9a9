// Real files often break their format. A reader reports each such fault here, and says whether the meaning is still
// plain. A plain meaning gets a warning and a doubtful one an error, unless the options `strict` or `relaxed` say
// otherwise.
import { CavityError, quote } from "../base/errors.js";

export interface ParseOptions {
  /** Make every warning an error. */
  readonly strict?: boolean;
  /** Read on, with a warning, where the meaning of the file is in doubt. */
  readonly relaxed?: boolean;
  /** The file's name. Its ending, such as ".graph", decides where the contents allow two readings. */
  readonly fileName?: string;
  /** Called once for each way in which the file breaks its format. */
  readonly onWarning?: (message: string) => void;
}

/**
 * Warns of unknown options. The functions that parse text in memory accept them, so that programs which pass them keep
 * working.
 */
export function warnOfUnknown<Options extends ParseOptions>(
  options: Options,
  own: readonly string[] = [],
): Options {
  const known = ["strict", "relaxed", "onWarning", "fileName", ...own];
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

  /** Reports a fault whose meaning is plain. `reading` says how the file is read. */
  warn(fault: string, reading: string, line?: number): void {
    if (this.options.strict) throw new CavityError("input", `${fault} (an error under --strict)`, { line });
    this.options.onWarning?.(`${line === undefined ? "" : `line ${line}: `}${fault}; ${reading}`);
  }

  /** Tells of something that is no fault of the file, and so is no error under `strict`. */
  advise(message: string): void {
    this.options.onWarning?.(message);
  }

  /**
   * Reports a file that has two readings, between which `flags` choose. Under `relaxed`, the file gets `reading`, but
   * the message does not advise that option.
   */
  choose(ambiguity: string, flags: string, reading: string, line?: number): void {
    if (!this.options.relaxed) throw new CavityError("input", `${ambiguity}: give ${flags}`, { line });
    this.warn(ambiguity, reading, line);
  }

  /** Reports a fault whose meaning is in doubt. It is an error unless `relaxed` is given. */
  doubt(fault: string, reading: string, line?: number): void {
    if (!this.options.relaxed)
      throw new CavityError("input", `${fault}; with --relaxed, ${reading}`, { line });
    this.warn(fault, reading, line);
  }
}
