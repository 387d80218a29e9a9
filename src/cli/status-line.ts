import type { createLogUpdate } from "log-update";

/** Seconds between updates of a live line, and between plain lines in a log. */
const LIVE_SECONDS = 0.1;
const PLAIN_SECONDS = 2;

/** Progress on standard error: one live line on a terminal, else a plain line now and then. */
export class StatusLine {
  private next: number;

  private constructor(
    private readonly quiet: boolean,
    private readonly live?: ReturnType<typeof createLogUpdate>,
  ) {
    this.next = performance.now() + 1000 * (live ? LIVE_SECONDS : PLAIN_SECONDS / 4);
  }

  static async open(quiet = false): Promise<StatusLine> {
    if (quiet || !process.stderr.isTTY || process.env.TERM === "dumb") return new StatusLine(quiet);
    const { createLogUpdate } = await import("log-update");
    // Hiding the cursor would install signal handlers that end the process before its statistics are printed.
    return new StatusLine(false, createLogUpdate(process.stderr, { showCursor: true }));
  }

  /** Shows a line of progress, if it is time for that. Only then is `line` called. */
  update(line: () => string): void {
    if (this.quiet || performance.now() < this.next) return;
    this.next = performance.now() + 1000 * (this.live ? LIVE_SECONDS : PLAIN_SECONDS);
    if (this.live) this.live(line());
    else process.stderr.write(`${line()}\n`);
  }

  clear(): void {
    this.live?.clear();
  }
}

/** How far a study has come, and about how long it has to go. */
export function progressOf(done: number, total: number, seconds: number): string {
  const left = (seconds / done) * (total - done);
  const time =
    left < 120
      ? `${Math.ceil(left)} s`
      : left < 7200
        ? `${Math.round(left / 60)} min`
        : `${(left / 3600).toFixed(1)} h`;
  return `c ${done} of ${total} runs, about ${time} left`;
}
