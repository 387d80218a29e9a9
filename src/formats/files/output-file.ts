import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { threadId } from "node:worker_threads";
import { CavityError } from "../../base/errors.js";
import { descriptorOf, isSameFile, statOf, writeAll } from "./descriptors.js";
import { ioError } from "./io-error.js";

/** Refuses an output that is one of the inputs under any name. The input "-" is standard input. */
export function checkNotInput(output: string, inputs: readonly string[]): void {
  const target = statOf(output);
  if (target?.isFile() && inputs.some((input) => isSameFile(target, statOf(input === "-" ? 0 : input))))
    throw new CavityError("io", `${output} is an input, and is not overwritten`);
}

/** Where a command writes a result: a file, or a pipe. */
export interface Output {
  /**
   * The output's path with its links resolved, and the temporary file that will get that path. Both are absent if the
   * output is written directly.
   */
  readonly target?: string;
  readonly draft?: string;
  /** The error of a failed write. `commit` or `finish` reports it later, so that the failure does not end the work. */
  readonly failure: CavityError | undefined;
  write(data: Uint8Array | string): void;
  /** Declares the output whole. */
  commit(): void;
  /** While too much is queued, gives a promise that settles soon. */
  backlog?(): Promise<void> | undefined;
  /** Waits until all that is queued has been written, or given up. */
  finish?(): Promise<void>;
  /** Throws away whatever has not been committed, and whatever is still queued. */
  discard(): void;
}

const WRITE_BYTES = 1 << 16;

let drafts = 0;

/**
 * A file that is opened before the work starts, and takes its name only once it is whole, so that a failure
 * leaves an earlier file intact. A device, or a file that the process already has open is written directly.
 */
export class OutputFile implements Output {
  readonly target: string | undefined;
  failure: CavityError | undefined;
  readonly draft: string | undefined;
  private readonly inherited: number | undefined;
  private descriptor: number | undefined;

  /** Unless `durable`, the file is not forced to the disk before it takes its name. */
  constructor(
    private readonly path: string,
    private readonly durable = true,
  ) {
    const existing = statOf(path);
    this.descriptor = this.inherited = descriptorOf(existing);
    if (this.inherited !== undefined) return;
    try {
      if (!existing && /[/\\]$/.test(path)) throw new Error("it names a folder");
      if (existing) accessSync(path, constants.W_OK);
      if (existing?.isFile() !== false) {
        this.target = existing ? realpathSync(path) : join(realpathSync(dirname(path)), basename(path));
        this.draft = join(dirname(this.target), `.cavity-${process.pid}-${threadId}-${drafts++}.part`);
      }
      this.descriptor = this.draft ? openSync(this.draft, "wx") : openSync(path, "a");
      if (existing && this.draft) fchmodSync(this.descriptor, existing.mode);
    } catch (cause) {
      throw ioError(`write ${path}`, cause);
    }
  }

  write(data: Uint8Array | string): void {
    this.attempt((descriptor) => writeAll(descriptor, data));
  }

  commit(): void {
    const { draft, target } = this;
    this.attempt((descriptor) => {
      if (draft && this.durable) fsyncSync(descriptor);
      this.close();
      if (draft && target) renameSync(draft, target);
    });
    if (this.failure) throw this.failure;
  }

  discard(): void {
    this.close();
    if (this.draft) rmSync(this.draft, { force: true });
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined && descriptor !== this.inherited) closeSync(descriptor);
  }

  private attempt(call: (descriptor: number) => void): void {
    try {
      if (this.descriptor !== undefined) call(this.descriptor);
    } catch (cause) {
      this.failure = ioError(`write ${this.path}`, cause);
      // Removing the unfinished file gives a full disk its room back, which the answer may need.
      this.discard();
    }
  }
}

/** Commits every output that can be committed, and then reports any failure. */
export function commitAll(files: readonly (Output | undefined)[]): void {
  try {
    files.at(0)?.commit();
  } finally {
    if (files.length > 1) commitAll(files.slice(1));
  }
}

export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (cause) {
    throw ioError(`make the folder ${path}`, cause);
  }
}

/**
 * Writes a file without forcing it to the disk. This is for a batch's thousands of files, which can be made again, and
 * would each take longer to force than to make.
 */
export function writeUnsyncedFile(path: string, chunks: Iterable<string | Uint8Array>): void {
  const file = new OutputFile(path, false);
  try {
    // A small file takes one system call.
    let [pieces, bytes] = [[] as Uint8Array[], 0];
    for (const chunk of chunks) {
      pieces.push(typeof chunk === "string" ? Buffer.from(chunk) : chunk);
      if ((bytes += chunk.length) < WRITE_BYTES) continue;
      file.write(Buffer.concat(pieces));
      [pieces, bytes] = [[], 0];
    }
    file.write(Buffer.concat(pieces));
    file.commit();
  } finally {
    file.discard();
  }
}
