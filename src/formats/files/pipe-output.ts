// A pipe may have no reader, or a reader that has stopped reading. A blocking write would then make the process deaf to
// its time limit and to signals, so the data wait in a queue, and the work waits while the queue is long.
import { constants, openSync } from "node:fs";
import { createRequire } from "node:module";
import type * as Net from "node:net";
import { Writable } from "node:stream";
import type { CavityError } from "../../base/errors.js";
import { ioError } from "./io-error.js";
import type { Output } from "./output-file.js";

/** The work waits while more than this is queued. */
const MOST_QUEUED_BYTES = 1 << 18;
/** The time between two checks of whether the pipe has a reader, and whether that reader reads. */
const POLL_MS = 25;
/** Once the run is to stop, a reader that has taken nothing for this many checks is given up. */
const MOST_IDLE_POLLS = 20;

export class PipeOutput implements Output {
  failure: CavityError | undefined;
  private readonly queue: Writable;
  private socket: Net.Socket | undefined;
  /** Passes on the first chunk, which is waiting for the pipe to have a reader. */
  private onOpen: (() => void) | undefined;
  private state: "no reader" | "open" | "closed" = "no reader";
  private ended = false;
  private committed = false;
  private queuedBytes = 0;
  private idlePolls = 0;
  private readonly timer: NodeJS.Timeout;
  private readonly waiters: (() => void)[] = [];

  /**
   * @param inherited A descriptor by which the process already writes to the pipe.
   * @param mustStop Whether the time limit has passed or a signal has come.
   */
  constructor(
    private readonly path: string,
    private readonly inherited: number | undefined,
    private readonly mustStop: () => boolean,
  ) {
    // Sharing a standard stream keeps the data in order with whatever else is printed there.
    const standard = inherited === 1 ? process.stdout : inherited === 2 ? process.stderr : undefined;
    this.queue = standard ?? this.relay();
    if (standard) this.state = "open";
    else this.open();
    if (this.failure) throw this.failure;
    this.timer = setInterval(() => this.poll(), POLL_MS);
  }

  write(data: Uint8Array | string): void {
    if (this.ended || this.state === "closed") return;
    this.queuedBytes += data.length;
    this.queue.write(data, (cause) => {
      this.queuedBytes -= data.length;
      this.idlePolls = 0;
      if (cause) this.fail(cause);
      else this.update();
    });
  }

  commit(): void {
    this.committed = true;
    this.end();
  }

  backlog(): Promise<void> | undefined {
    return this.state !== "closed" && this.queuedBytes > MOST_QUEUED_BYTES ? this.nextChange() : undefined;
  }

  /** Even an output that is not committed waits for a reader, which would otherwise wait for a writer for ever. */
  async finish(): Promise<void> {
    this.end();
    while (this.state !== "closed") await this.nextChange();
    if (this.committed && this.failure) throw this.failure;
  }

  discard(): void {
    this.state = "closed";
    clearInterval(this.timer);
    this.socket?.destroy();
    this.update();
  }

  /** A queue that hands the socket one chunk at a time, so that a slow reader is seen to make progress. */
  private relay(): Writable {
    const write = (chunk: Uint8Array, _encoding: string, done: (cause?: Error | null) => void): void => {
      if (this.socket) this.socket.write(chunk, done);
      else this.onOpen = () => this.socket?.write(chunk, done);
    };
    return new Writable({ write }).on("error", (cause) => this.fail(cause));
  }

  private open(): void {
    try {
      const { Socket } = createRequire(import.meta.url)("node:net") as typeof Net;
      this.socket = new Socket({ fd: this.openDescriptor(), readable: false });
    } catch (cause) {
      // ENXIO means that the pipe has no reader yet.
      if ((cause as NodeJS.ErrnoException).code !== "ENXIO") this.fail(cause);
      return;
    }
    this.socket.on("error", (cause) => this.fail(cause));
    this.state = "open";
    this.idlePolls = 0;
    this.onOpen?.();
  }

  /** A new descriptor is preferred, since making the inherited one non-blocking would affect the shell's copy too. */
  private openDescriptor(): number {
    try {
      return openSync(this.path, constants.O_WRONLY | constants.O_NONBLOCK);
    } catch (cause) {
      if (this.inherited === undefined) throw cause;
      return this.inherited;
    }
  }

  private poll(): void {
    if (this.state === "no reader") this.open();
    const waiting = this.state === "no reader" || this.queuedBytes > 0;
    if (waiting && ++this.idlePolls >= MOST_IDLE_POLLS && this.mustStop()) {
      const reader = this.state === "open" ? "its reader to take more" : "a reader";
      this.fail(new Error(`the run was stopped while the pipe waited for ${reader}`));
    }
    this.update();
  }

  private end(): void {
    this.ended = true;
    this.update();
  }

  /** Closes the pipe once all has been written, and wakes whatever waits for the queue. */
  private update(): void {
    if (this.ended && this.state === "open" && this.queuedBytes === 0) this.discard();
    for (const wake of this.waiters.splice(0)) wake();
  }

  private nextChange(): Promise<void> {
    return new Promise((resolve) => this.waiters.push(resolve));
  }

  private fail(cause: unknown): void {
    if (this.state === "closed") return;
    this.failure = ioError(`write ${this.path}`, cause);
    this.discard();
  }
}
