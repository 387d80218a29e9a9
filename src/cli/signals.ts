import { constants } from "node:os";
import { Watchdog } from "./watchdog.js";
import type { Echoes } from "./watchdog.js";

/** The signals that a terminal, `timeout`, `ulimit -t` and a cluster's scheduler send to end a job. */
export const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGALRM", "SIGXCPU"] as const;

/**
 * `timeout` sends SIGTERM to the process and then to its group. The second SIGTERM is an echo, and must not count as a
 * second signal.
 */
const ECHOES: Echoes = { SIGINT: 0, SIGTERM: 100 };
/** A shell reports this plus the signal's number for a process that a signal has ended. */
const SIGNAL_EXIT = 128;
/** The watchdog starts after this long, so that a short run does not pay for its thread. */
const WATCHDOG_AFTER_MS = 250;

export const watchdog = new Watchdog();

/** Calls `end` when a Ctrl-C or a SIGTERM follows another. */
export function onSecondSignal(end: (signal: NodeJS.Signals) => void): void {
  const ending = new Set<string>();
  const signals = Object.entries(ECHOES) as [NodeJS.Signals, number][];
  function noteFirst(): void {
    for (const [signal, echoMs] of signals) {
      if (echoMs === 0) ending.add(signal);
      // An echo that has waited through a long computation is delivered between the timer and the immediate.
      else setTimeout(() => setImmediate(() => ending.add(signal)), echoMs).unref();
    }
  }
  for (const [signal] of signals) process.on(signal, () => (ending.has(signal) ? end(signal) : noteFirst()));
}

/** Any of the stop signals asks the work to stop and report. A second Ctrl-C or SIGTERM ends the process at once. */
export function stopOnSignals(): AbortSignal {
  const stop = new AbortController();
  for (const signal of STOP_SIGNALS) process.on(signal, () => stop.abort());
  onSecondSignal((signal) => process.exit(SIGNAL_EXIT + constants.signals[signal]));
  for (const signal of Object.keys(ECHOES)) process.once(signal, () => watchdog.start(ECHOES, Date.now()));
  setTimeout(() => watchdog.start(ECHOES), WATCHDOG_AFTER_MS).unref();
  return stop.signal;
}
