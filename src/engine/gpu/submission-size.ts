// Cuts the work of a GPU into submissions that are short enough for the system's watchdog. Each submission is timed,
// and the next is sized to take SUBMISSION_MS at that speed.
import type { Command } from "./session.js";

/**
 * How long a submission should take. Some systems end work that holds a GPU for half a second, and macOS ends work that
 * keeps the display waiting. A software adapter has no such watchdog, but a stop must take effect within a second.
 */
export const SUBMISSION_MS = { hardware: 100, software: 500 };
/** Before a device has been timed, a submission gets so many visits, which take the slowest GPU some 20 ms. */
const FIRST_VISITS = 2 ** 20;
const MOST_GROWTH = 4;
/** Even a dispatch that visits nothing takes about as long as so many visits. */
const VISITS_PER_DISPATCH = 2 ** 12;

function visitsOf(command: Command): number {
  return VISITS_PER_DISPATCH + (typeof command === "function" ? 0 : command.grid().visits);
}

/** An array of commands, or a list too long to be made into one. */
export interface Commands {
  readonly length: number;
  at(index: number): Command | undefined;
}

/** The commands of one submission, up to `end` in their list. */
interface Submission {
  readonly commands: Command[];
  readonly end: number;
  readonly visits: number;
}

/**
 * How much work goes into one submission, in visits to edges and variables. A submission may end between any two
 * dispatches, even within a sweep. The size decides only when the host waits, and never changes a result.
 */
export class SubmissionSize {
  private visits = FIRST_VISITS;
  /**
   * The sizes during this batch, from the size that the last batch left. `after` is the number of sweeps that had begun
   * when a size was measured.
   */
  private history = [{ after: 0, visits: FIRST_VISITS }];

  constructor(private readonly milliseconds: number) {}

  /** The commands from `start` that fit, and at least one. */
  next(list: Commands, start: number): Submission {
    const commands: Command[] = [];
    let visits = 0;
    for (let command = list.at(start); command; command = list.at(start + commands.length)) {
      if (commands.length > 0 && visits + visitsOf(command) > this.visits) break;
      commands.push(command);
      visits += visitsOf(command);
    }
    return { commands, end: start + commands.length, visits };
  }

  /** Call when a submission has run. `sweeps` is the number that this batch has begun by its end. */
  took({ visits }: Submission, milliseconds: number, sweeps: number): void {
    const fitting = (visits * this.milliseconds) / milliseconds;
    this.visits = Math.min(MOST_GROWTH * Math.max(visits, this.visits), fitting);
    this.history.push({ after: sweeps, visits: this.visits });
  }

  /**
   * Ends a batch. Once the device has halted a batch, the queued sweeps do nothing, and their times would make the size
   * too large. So the size goes back to the last that was measured within `sweepsRun`.
   */
  endBatch(sweepsRun: number): void {
    this.reset(this.history.findLast(({ after }) => after <= sweepsRun)?.visits);
  }

  /** Starts again from a small size. Call this when visits may have become slower. */
  reset(visits = FIRST_VISITS): void {
    this.visits = visits;
    this.history = [{ after: 0, visits }];
  }
}
