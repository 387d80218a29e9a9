// Damping keeps a share of each old message in the new one. It calms messages that swing between states, but slows
// messages that would settle anyway. So a run starts with little damping, and takes more only when the messages stop
// improving.
import type { Report, Schedule } from "./engine.js";

/** Flooding updates both ends of an edge at once, and needs a little damping not to swing between two states. */
const FLOODING_DAMPING = 0.1;
/** From a random start, all messages swing up and down together. This much damping stops that within a few sweeps. */
const OPENING_DAMPING = 0.25;
const MOST_DAMPING = 0.85;
/** Messages are oscillating if this many sweeps have not cut the total change by a tenth. */
const STALL_SWEEPS = 32;

/** The damping of a run: the user's if there is one, else low at first and higher while messages oscillate. */
export class Damping {
  value: number;
  private leastChange = Infinity;
  private stalled = 0;

  constructor(
    private readonly fixed: number | undefined,
    schedule: Schedule,
    least = schedule === "flooding" ? FLOODING_DAMPING : 0,
  ) {
    this.value = fixed ?? least;
  }

  /** The damping of the first sweeps from random messages. */
  get opening(): number {
    return this.fixed ?? Math.max(this.value, OPENING_DAMPING);
  }

  /**
   * Call after each batch. A decimation step disturbs the messages on purpose, so the sweeps without progress are
   * counted anew after a step.
   */
  observe({ totalChange, sweeps, idle }: Report): void {
    if (idle < sweeps || totalChange < 0.9 * this.leastChange) {
      this.leastChange = totalChange;
      this.stalled = 0;
    } else if ((this.stalled += sweeps) >= STALL_SWEEPS) this.raise();
  }

  raise(): void {
    this.value = this.fixed ?? Math.min(MOST_DAMPING, this.value + 0.3 * (1 - this.value));
    this.leastChange = Infinity;
  }
}
