// Node runs a signal's handler on the main thread, between tasks. While that thread is in a long computation or blocked
// in a system call, only another thread can hear a second Ctrl-C and end the process.
import { availableParallelism, constants } from "node:os";
import { Worker } from "node:worker_threads";
import { THREAD_OPTIONS, threadsThatFit } from "../base/platform/node-threads.js";

/** How long the main thread gets to exit by itself, with the usual exit code. */
export const GRACE_MS = 300;

/**
 * The thread's program. Node has no public way for a thread to hear signals, so the program uses the internal handle
 * behind `process.on`. Each message to the thread names a temporary file to remove.
 */
const SOURCE = `
  const { parentPort, workerData: { echoes, graceMs, firstAt } } = require("node:worker_threads");
  const { Signal } = require("internal/test/binding").internalBinding("signal_wrap");
  const drafts = [];
  let first = firstAt;
  parentPort.on("message", (path) => drafts.push(path));
  function kill() {
    for (const path of drafts) try { require("node:fs").unlinkSync(path); } catch {}
    process.kill(process.pid, "SIGKILL");
  }
  for (const [number, echoMs] of echoes) {
    const handle = new Signal();
    handle.onsignal = () => {
      if (first === undefined) first = Date.now();
      else if (Date.now() - first >= echoMs) setTimeout(kill, graceMs);
    };
    handle.start(number);
  }`;

/** For each signal that ends the process when it comes second: the milliseconds after the first in which it is ignored. */
export type Echoes = Partial<Record<NodeJS.Signals, number>>;

export class Watchdog {
  private thread: Worker | undefined;
  private readonly drafts: string[] = [];

  /**
   * Starts the thread. `firstAt` is the `Date.now()` of a first signal, if one has come. Where the thread cannot run,
   * the main thread's handlers still end the process at its next pause.
   */
  start(echoes: Echoes, firstAt?: number): void {
    // Under a tight `ulimit -v` the solver needs the room, and the parent in restart.ts does this job.
    if (this.thread || threadsThatFit() <= availableParallelism()) return;
    const numbered = Object.entries(echoes).map(([name, ms]) => [
      constants.signals[name as NodeJS.Signals],
      ms,
    ]);
    try {
      this.thread = new Worker(SOURCE, {
        ...THREAD_OPTIONS,
        eval: true,
        execArgv: ["--expose-internals", "--no-warnings"],
        env: {},
        workerData: { echoes: numbered, graceMs: GRACE_MS, firstAt },
      });
    } catch {
      return;
    }
    this.thread.on("error", () => undefined).unref();
    for (const path of this.drafts) this.thread.postMessage(path);
  }

  /** Names a temporary file to remove before the process is killed. */
  noteDraft(path: string): void {
    this.drafts.push(path);
    this.thread?.postMessage(path);
  }
}
