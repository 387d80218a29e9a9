import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fstatSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import type { Stats } from "node:fs";
import { basename, dirname, join } from "node:path";
import { CavityError } from "../../base/errors.js";
import { ioError } from "./io-error.js";

function statOf(path: string): Stats | undefined {
  try {
    return path === "-" ? fstatSync(0) : statSync(path);
  } catch {
    return undefined;
  }
}

/** Refuses an output that is one of the inputs under any name. The input "-" is standard input. */
export function checkNotInput(output: string, inputs: readonly string[]): void {
  const target = statOf(output);
  if (!target?.isFile()) return;
  if (inputs.map(statOf).some((input) => input?.dev === target.dev && input.ino === target.ino)) {
    throw new CavityError("io", `${output} is an input, and is not overwritten`);
  }
}

/**
 * A file that is opened before the work starts, and takes its name only once it is whole, so that a failure
 * leaves an earlier file intact. A device or a pipe is written directly.
 */
export class OutputFile {
  /** The path with its links resolved. */
  readonly target: string;
  private readonly draft: string | undefined;
  private descriptor: number | undefined;

  constructor(private readonly path: string) {
    const existing = statOf(path);
    const direct = existing !== undefined && !existing.isFile();
    this.target = this.attempt(() =>
      direct ? path : existing ? realpathSync(path) : join(realpathSync(dirname(path)), basename(path)),
    );
    if (!direct) this.draft = join(dirname(this.target), `.cavity-${process.pid}-${drafts++}.part`);
    this.attempt(() => {
      if (!existing && /[/\\]$/.test(path)) throw new Error("it names a folder");
      if (existing) accessSync(path, constants.W_OK);
      this.descriptor = this.draft ? openSync(this.draft, "wx") : openSync(path, "w");
      if (existing && this.draft) fchmodSync(this.descriptor, existing.mode);
    });
  }

  write(data: Uint8Array | string): void {
    const { descriptor } = this;
    if (descriptor !== undefined) this.attempt(() => writeFileSync(descriptor, data));
  }

  commit(): void {
    const { descriptor, draft } = this;
    if (descriptor === undefined) return;
    this.attempt(() => {
      if (draft) fsyncSync(descriptor);
      this.descriptor = undefined;
      closeSync(descriptor);
      if (draft) renameSync(draft, this.target);
    });
  }

  /** Throws away whatever has not been committed. */
  discard(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
    if (this.draft) rmSync(this.draft, { force: true });
  }

  private attempt<Result>(call: () => Result): Result {
    try {
      return call();
    } catch (cause) {
      throw ioError(`write ${this.path}`, cause);
    }
  }
}

let drafts = 0;
