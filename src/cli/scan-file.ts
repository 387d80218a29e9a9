import { closeSync, fstatSync, fsyncSync, ftruncateSync, openSync, readSync, writeFileSync } from "node:fs";
import { CavityError } from "../base/errors.js";
import type { Pace } from "../base/pace.js";
import { clashOf } from "../experiments/scan/plan.js";
import type { Plan } from "../experiments/scan/plan.js";
import { keep, lineStart, parseRecord } from "../experiments/scan/records.js";
import type { ScanRecord } from "../experiments/scan/records.js";
import { ioError } from "../formats/files/io-error.js";
import { FileLock } from "./file-lock.js";

const LF = 10;

/** A scan's output. It only ever grows by whole lines, each on the disk before the next run starts. */
export class ScanFile {
  /** The runs that the file held when it was opened. */
  readonly stored: ScanRecord[] = [];
  private readonly descriptor: number;
  /** Only a regular file has a lock. */
  private readonly lock: FileLock | undefined;

  private constructor(private readonly path: string) {
    this.descriptor = this.attempt(() => openSync(path, "a+"));
    if (fstatSync(this.descriptor).isFile()) this.lock = this.attempt(() => new FileLock(path));
  }

  /**
   * Opens and locks a scan's file. A file that another scan is writing, or that holds anything but runs of the scan
   * that `plan` is part of, is refused and left untouched. A device or a pipe is neither locked nor read.
   */
  static async open(
    path: string,
    plan: Plan,
    pace: Pace,
    warn: (message: string) => void,
  ): Promise<ScanFile> {
    const file = new ScanFile(path);
    try {
      await file.lock?.acquire(pace, warn);
      if (file.lock) file.recover(plan);
    } catch (error) {
      file.close();
      throw error;
    }
    return file;
  }

  append(record: ScanRecord): void {
    this.lock?.assertHeld();
    this.attempt(() => {
      writeFileSync(this.descriptor, `${JSON.stringify(record)}\n`);
      if (this.lock) fsyncSync(this.descriptor);
    });
  }

  close(): void {
    closeSync(this.descriptor);
    this.lock?.release();
  }

  private recover(plan: Plan): void {
    const chunk = Buffer.alloc(1 << 20);
    let [rest, wholeBytes, line] = [Buffer.alloc(0), 0, 1];
    const refusal = (what: string): CavityError =>
      new CavityError("io", `${this.path}: line ${line} is ${what}, so the file is left as it is`);
    const take = (text: string): boolean => {
      const record = parseRecord(text, line);
      const clash = record && clashOf(record.plan, plan);
      if (clash) throw refusal(`from a scan with a different plan (${clash})`);
      if (record) keep(this.stored, record);
      return record !== undefined;
    };
    for (let size = 1; size > 0 && rest.length < chunk.length;) {
      size = readSync(this.descriptor, chunk, 0, chunk.length, wholeBytes + rest.length);
      rest = Buffer.concat([rest, chunk.subarray(0, size)]);
      for (let end = rest.indexOf(LF); end >= 0; end = rest.indexOf(LF), line++) {
        const text = rest.toString("utf8", 0, end).trim();
        if (text !== "" && !take(text)) throw refusal("not a run of a scan");
        [rest, wholeBytes] = [rest.subarray(end + 1), wholeBytes + end + 1];
      }
    }
    if (rest.length === 0) return;
    if (take(rest.toString())) return this.attempt(() => writeFileSync(this.descriptor, "\n"));
    // A crash can leave the start of a line, and some file systems pad it with zeros.
    const fragment = rest.toString().replaceAll("\0", "");
    // The broken line may belong to a plan with other sizes, densities, samples or strategies. The sizes come first of
    // those in a line, so only the text before them is compared.
    const [start] = lineStart(plan).split(/(?<="sizes":)/);
    const ours =
      (fragment.startsWith(start) || start.startsWith(fragment)) &&
      (fragment !== "" || wholeBytes > 0) &&
      rest.length < chunk.length;
    if (!ours) throw refusal("not a run of this scan");
    // Windows does not truncate through a descriptor that appends.
    this.attempt(() => {
      const writable = openSync(this.path, "r+");
      ftruncateSync(writable, wholeBytes);
      closeSync(writable);
    });
  }

  private attempt<Result>(call: () => Result): Result {
    try {
      return call();
    } catch (cause) {
      throw ioError(`write ${this.path}`, cause);
    }
  }
}
