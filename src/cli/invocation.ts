import { statSync } from "node:fs";
import { CavityError, hasCode, quote } from "../base/errors.js";
import { Helper } from "../base/helpers.js";
import { optionError, publicName } from "../base/options.js";
import type { OptionName } from "../base/options.js";
import { holdBack, Pace } from "../base/pace.js";
import type { StopOptions } from "../base/pace.js";
import type { Reader } from "../formats/encoding.js";
import { threadsFor } from "../base/threads.js";
import { descriptorOf, isSameFile, statOf } from "../formats/files/descriptors.js";
import { checkNotInput, OutputFile } from "../formats/files/output-file.js";
import type { Output } from "../formats/files/output-file.js";
import { PipeOutput } from "../formats/files/pipe-output.js";
import { readFile } from "../formats/files/read-file.js";
import type { ParseOptions } from "../formats/leniency.js";
import { checkFileName } from "./file-name.js";
import { flagOf } from "./flags.js";
import type { Flags } from "./flags.js";
import { watchdog } from "./signals.js";
import type { StatusLine } from "./status-line.js";
import { complain, print } from "./terminal.js";

/** A reader gets a thread for each so many bytes of its file. Fewer bytes would be read before the thread was ready. */
const BYTES_PER_THREAD = 2 ** 24;

/** A file's size in bytes. It is 0 for standard input, and for a file that cannot be found. */
function sizeOf(path: string): number {
  try {
    return path === "-" ? 0 : statSync(path).size;
  } catch {
    return 0;
  }
}

/** Where a command's main result goes: standard output, or the file of `--output`. */
export type Sink = (chunks: Iterable<string | Uint8Array>) => Promise<void>;

const nameOf = (path: string): string => (path === "-" ? "standard input" : path);

export function isStandardOutput(path: string): boolean {
  return path === "-" || (path.startsWith("/dev/") && isSameFile(statOf(path), statOf(1)));
}

function named(path: string, cause: CavityError): CavityError {
  return new CavityError(cause.code, `${nameOf(path)}: ${cause.message}`, { cause });
}

/** One run of a command: its arguments, its clock, and the files that it reads and writes. */
export class Invocation {
  /** Work in the background that must end before the process does. */
  beforeExit: (() => Promise<unknown> | undefined) | undefined;
  private readonly outputs: Output[] = [];
  /** Seconds spent reading inputs. */
  parseSeconds = 0;

  constructor(
    readonly operands: readonly string[],
    readonly flags: Flags,
    readonly status: StatusLine,
    private readonly signal: AbortSignal,
  ) {
    holdBack(signal, () => this.outputs.map((output) => output.backlog?.()).find(Boolean));
  }

  /** Seconds since the process started, which is what `--time` limits. */
  get seconds(): number {
    return performance.now() / 1000;
  }

  /** The size of the first input, or 0 if that is not known. Any fault with the input is reported when it is read. */
  get inputBytes(): number {
    return sizeOf(this.operands.at(0) ?? "-");
  }

  /** Every file that the command may read. */
  private get inputs(): string[] {
    const { params, evidence, fixed } = this.flags;
    return [...this.operands, ...[params, evidence, fixed].map((path) => path ?? "-"), "-"];
  }

  /** The signal and what is left of the time, for a library call. */
  get stop(): StopOptions {
    const { time } = this.flags;
    return { signal: this.signal, time: time === undefined ? undefined : Math.max(0, time - this.seconds) };
  }

  readonly warn = (message: string): void => {
    this.status.clear();
    complain(`warning: ${message}`);
  };

  /** A comment on standard error, for commands whose standard output is data. */
  note(message: string): void {
    this.status.clear();
    if (!this.flags.quiet) process.stderr.write(`c ${message}\n`);
  }

  /** The named flags, as a library call's options. */
  pick<Name extends OptionName>(names: readonly Name[]): Pick<Flags, Name> {
    return Object.fromEntries(names.map((name) => [name, this.flags[name]])) as Pick<Flags, Name>;
  }

  /** Like `pick`, under the names that the library gives these options. */
  pickByPublicName(names: readonly OptionName[]): object {
    return Object.fromEntries(names.map((name) => [publicName(name), this.flags[name]]));
  }

  /** The literals of `--assume`. A last 0 is allowed, as in DIMACS. */
  get assumptions(): number[] | undefined {
    const words = this.flags.assume?.split(/[\s,]+/).filter(Boolean);
    if (words?.at(-1) === "0") words.pop();
    const wrong = words?.find((word) => !/^[-+]?0*[1-9]\d*$/.test(word));
    if (wrong) throw optionError("assume", `--assume takes literals such as "1 -4", not ${quote(wrong)}`);
    return words?.map(Number);
  }

  /** Puts the first input's name in front of an error about one of its lines. */
  async aboutInput<Result>(work: Promise<Result>): Promise<Result> {
    try {
      return await work;
    } catch (cause) {
      throw hasCode(cause, "input") ? named(this.operands.at(0) ?? "-", cause) : cause;
    }
  }

  /** Throws if any of these flags was given. `why` ends the sentence "--flag is …". */
  refuse(names: readonly OptionName[], why: string): void {
    const name = names.find((one) => this.flags[one] !== undefined);
    if (name) throw optionError(publicName(name), `${flagOf(name)} is ${why}`);
  }

  require<Name extends OptionName>(name: Name): NonNullable<Flags[Name]> {
    const value = this.flags[name];
    if (value === undefined) throw optionError(name, `${flagOf(name)} must be given`);
    return value;
  }

  /** Reads a file, or standard input for "-". Errors and warnings get the file's name. */
  async read<Result>(
    makeReader: (options: ParseOptions) => Reader<Result>,
    path = this.operands.at(0) ?? "-",
  ): Promise<Result> {
    const options = {
      ...this.pick(["strict", "relaxed"]),
      fileName: path,
      onWarning: (message: string) => this.warn(`${nameOf(path)}: ${message}`),
    };
    const reader = makeReader(options);
    const worthwhile = Math.max(sizeOf(path) / BYTES_PER_THREAD, 1 + Helper.idleCount);
    const letThreadsGo = reader.useThreads?.(threadsFor(this.flags, worthwhile));
    const start = this.seconds;
    let result: Result;
    try {
      result = await readFile(path === "-" ? process.stdin : path, reader, { ...options, ...this.stop });
    } catch (cause) {
      if (hasCode(cause, "limit")) checkFileName(path, reader, options.onWarning);
      throw cause instanceof CavityError ? named(path, cause) : cause;
    } finally {
      letThreadsGo?.();
      this.parseSeconds += this.seconds - start;
    }
    checkFileName(path, reader, options.onWarning);
    return result;
  }

  /** Opens an output, if there is a path. Call this before the work starts. The file gets its final name from `commit`. */
  create(path: string | undefined): Output | undefined {
    if (path === undefined) return undefined;
    if (path === "-") throw new CavityError("option", 'an output needs the name of a file, not "-"');
    checkNotInput(path, this.inputs);
    const file = this.open(path);
    if (file.draft) watchdog.noteDraft(file.draft);
    const taken = file.target !== undefined && this.outputs.some(({ target }) => target === file.target);
    this.outputs.push(file);
    if (taken) throw new CavityError("option", `${path} is named for two outputs`);
    return file;
  }

  private open(path: string): Output {
    const found = statOf(path);
    const inherited = descriptorOf(found);
    // A parent that is not a shell may have given the process sockets for pipes.
    const isPipe = found?.isFIFO() || (found?.isSocket() && inherited !== undefined);
    if (!isPipe) return new OutputFile(path);
    return new PipeOutput(path, inherited, () => this.signal.aborted || this.stop.time === 0);
  }

  sink(path = this.flags.output): Sink {
    const file = this.create(path === undefined || isStandardOutput(path) ? undefined : path);
    if (path !== undefined && path !== "-") checkNotInput(path, this.inputs);
    return async (chunks) => {
      const pace = new Pace({ signal: this.signal });
      this.status.clear();
      for (const chunk of chunks) {
        if (file?.failure) break;
        if (file) file.write(chunk);
        else if (!(await pace.during(print(chunk)))) return;
        await pace.yield();
      }
      file?.commit();
      await file?.finish?.();
    };
  }

  /** Waits for the readers of any pipes, and then reports a committed output that could not be written. */
  async finish(): Promise<void> {
    const results = await Promise.allSettled(this.outputs.map(async (output) => output.finish?.()));
    for (const result of results) if (result.status === "rejected") throw result.reason;
  }

  /** Throws away the outputs that were not committed. */
  close(): void {
    this.status.clear();
    for (const output of this.outputs) output.discard();
  }
}
