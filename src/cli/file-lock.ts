// A lock that keeps two processes from writing one file, on one machine or across a cluster's shared disk.
//
// The lock is a hidden file beside the locked one. Its holder keeps rewriting it with a rising count, its heartbeat. A
// process that finds a lock watches it: if the lock changes, its holder lives, and if it stays the same for long, it is
// taken over. So no two clocks are compared, and a holder that was killed blocks nobody for good. A holder that was only
// suspended can lose its lock, so it must call `assertHeld` before each write.
import { randomUUID } from "node:crypto";
import { readFileSync, readlinkSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CavityError, messageOf } from "../base/errors.js";
import type { Pace } from "../base/pace.js";
import { ioError } from "../formats/files/io-error.js";

/**
 * In milliseconds: the time between heartbeats, the time between looks at another process's lock, and the time after
 * which an unchanged lock is stale.
 */
const TIMING = { beat: 500, look: 100, stale: 15_000 };
/** A process that waits for a lock says so once this many heartbeats have been missed. */
const NOTICE_AFTER_BEATS = 4;

interface Holder {
  readonly token: string;
  readonly host: string;
  /** Names the boot and the namespace in which `pid` has its meaning, where the system tells them. */
  readonly system: string;
  readonly pid: number;
}

function orElse<Result>(call: () => Result, fallback: Result): Result {
  try {
    return call();
  } catch {
    return fallback;
  }
}

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;
/** Reads a file. Each call opens the file anew, which makes a network file system fetch it from the server. */
const textOf = (path: string): string | undefined => orElse(() => readFileSync(path, "utf8"), undefined);
const holderIn = (text = ""): Partial<Holder> => orElse(() => ({ ...(JSON.parse(text) as object) }), {});

function thisProcess(): Holder {
  const boot = textOf("/proc/sys/kernel/random/boot_id")?.trim() ?? "";
  const system = boot + orElse(() => readlinkSync("/proc/self/ns/pid"), "");
  return { token: randomUUID(), host: hostname(), system, pid: process.pid };
}

/** Whether the holder was a process of this system that no longer exists. */
function hasDied({ host, system, pid }: Partial<Holder>, own: Holder): boolean {
  if (host !== own.host || system !== own.system || !Number.isInteger(pid)) return false;
  try {
    return !process.kill(Number(pid), 0);
  } catch (error) {
    return codeOf(error) === "ESRCH";
  }
}

export class FileLock {
  private readonly holder = thisProcess();
  private readonly path: string;
  private beats = 0;
  private heart: NodeJS.Timeout | undefined;

  /** `file` must exist. All links to it share one lock, unless they are hard links. */
  constructor(
    private readonly file: string,
    private readonly timing = TIMING,
  ) {
    const real = realpathSync(file);
    this.path = join(dirname(real), `.${basename(real)}.lock`);
  }

  /** Throws if a living process holds the lock. Where no lock can be made, as in a read-only folder, it warns. */
  async acquire(pace: Pace, warn: (message: string) => void): Promise<void> {
    for (;;) {
      try {
        writeFileSync(this.path, this.nextBeat(), { flag: "wx" });
        break;
      } catch (error) {
        if (codeOf(error) !== "EEXIST") return warn(`${this.file} cannot be locked: ${messageOf(error)}`);
      }
      await this.removeOnceStale(pace, warn);
    }
    const beat = (): void =>
      void (this.isHeld() && writeFileSync(this.path, this.nextBeat(), { flag: "r+" }));
    this.heart = setInterval(() => orElse(beat, undefined), this.timing.beat).unref();
  }

  assertHeld(): void {
    if (this.heart && !this.isHeld())
      throw new CavityError(
        "io",
        `${this.file}: its lock was removed or taken over, so this run writes no more`,
      );
  }

  release(): void {
    clearInterval(this.heart);
    if (this.isHeld()) orElse(() => rmSync(this.path), undefined);
  }

  /** The lock's next text. The text never gets shorter, so it can be written over the last text. */
  private nextBeat(): string {
    return `${JSON.stringify({ ...this.holder, beat: this.beats++ })}\n`;
  }

  private isHeld(): boolean {
    return holderIn(textOf(this.path)).token === this.holder.token;
  }

  /**
   * Watches another process's lock. Returns once the lock has gone or has been removed as stale, and throws if it shows
   * a heartbeat.
   */
  private async removeOnceStale(pace: Pace, warn: (message: string) => void): Promise<void> {
    const { beat, look, stale } = this.timing;
    const first = textOf(this.path);
    for (let looks = 1; looks * look <= stale && !hasDied(holderIn(first), this.holder); looks++) {
      await pace.during(sleep(look));
      const text = textOf(this.path);
      if (text === undefined && first !== undefined) return;
      if (text !== first) {
        const { pid = "?", host = "an unknown host" } = holderIn(text);
        const message = `${this.file} is being written by process ${pid} on ${host}; give each scan or shard its own file`;
        throw new CavityError("io", message);
      }
      if (looks === Math.ceil((NOTICE_AFTER_BEATS * beat) / look))
        warn(`${this.file} has a lock that shows no sign of life; it is taken over after ${stale / 1000} s`);
    }
    try {
      if (textOf(this.path) === first) rmSync(this.path, { force: true });
    } catch (cause) {
      throw ioError(`remove the stale lock ${this.path}`, cause);
    }
  }
}
