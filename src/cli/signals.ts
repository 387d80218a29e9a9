/** What a terminal, `timeout`, `ulimit -t` and a cluster's scheduler send to end a job. */
export const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGALRM", "SIGXCPU"] as const;

/** The exit code of a process that Ctrl-C has ended. */
const INTERRUPTED = 130;

/** Any of them asks the work to stop and report. A second Ctrl-C ends the process at once. */
export function stopOnSignals(): AbortSignal {
  const stop = new AbortController();
  for (const signal of STOP_SIGNALS) process.on(signal, () => stop.abort());
  let interrupts = 0;
  process.on("SIGINT", () => ++interrupts > 1 && process.exit(INTERRUPTED));
  return stop.signal;
}

/** For a call that may block for ever, during which no handler could run. A signal then ends the process. */
export function withoutHandlers<Result>(call: () => Result): Result {
  const handlers = STOP_SIGNALS.map((signal) => process.listeners(signal));
  for (const signal of STOP_SIGNALS) process.removeAllListeners(signal);
  try {
    return call();
  } finally {
    STOP_SIGNALS.forEach((signal, index) =>
      handlers[index].forEach((handler) => process.on(signal, handler)),
    );
  }
}
