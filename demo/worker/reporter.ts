import type { MaxSatOptions, Progress, SolveOptions } from "cavity-sat";
import type { Found } from "./problems.js";
import type { Moment, Tell } from "./protocol.js";
import { shadesOf } from "./shades.js";

const PROGRESS_INTERVAL = 0.004;
/** Within a search, a moment is sent once the time has grown by this share, or the violations have halved. Every batch of sweeps is sent. */
const SPACING = { search: 0.07, optimise: 0.35 };

/** Turns the library's callbacks into moments and pictures for the page. */
export class Reporter {
  private last: Moment = { phase: "propagate", seconds: 0, sweeps: 0 };
  private shades: Uint8Array | undefined;
  /** What the finished parts of the run have taken. */
  private before = { seconds: 0, sweeps: 0 };

  constructor(
    private readonly variables: number,
    private readonly tell: Tell,
  ) {}

  get seconds(): number {
    return this.before.seconds;
  }

  solving(pictures: boolean): SolveOptions {
    const perVariable = (figure: number | undefined): number | undefined => figure && figure / this.variables;
    return {
      progressInterval: PROGRESS_INTERVAL,
      onProgress: ({ phase, seconds, sweeps, complexity, free, meanBias, violated }) =>
        this.send({
          phase,
          seconds,
          sweeps,
          meanBias,
          violated,
          complexity: perVariable(complexity),
          free: perVariable(free),
        }),
      onSnapshot: pictures
        ? (snapshot) => this.tell({ kind: "picture", shades: (this.shades = shadesOf(snapshot)) })
        : undefined,
    };
  }

  optimising(): MaxSatOptions {
    const costs: number[] = [];
    return {
      progressInterval: PROGRESS_INTERVAL,
      onCost: (cost) => costs.push(Number(cost)),
      // The first cost is only that of all variables false.
      onProgress: ({ seconds, sweeps }: Progress) =>
        this.send({
          phase: "optimise",
          seconds,
          sweeps,
          violated: costs.length > 1 ? costs.at(-1) : undefined,
        }),
    };
  }

  /** The library's clock and counts begin again with each call. */
  endPart({ stats }: Found): void {
    const { seconds, sweeps } = this.before;
    this.before = { seconds: seconds + stats.seconds.total, sweeps: sweeps + stats.sweeps };
  }

  end({ status, best, shades }: Found): void {
    const violated = best ? Number(best.cost) : status === "sat" ? 0 : undefined;
    this.tell({ kind: "moment", moment: { phase: "end", ...this.before, violated } });
    if (shades) this.tell({ kind: "picture", shades: shades(this.shades) });
  }

  private send(own: Moment): void {
    const moment = {
      ...own,
      seconds: this.before.seconds + own.seconds,
      sweeps: this.before.sweeps + own.sweeps,
    };
    const isSearch = ({ free }: Moment): boolean => free === undefined;
    const soon =
      moment.seconds < (1 + SPACING[own.phase === "optimise" ? own.phase : "search"]) * this.last.seconds;
    const halved = (moment.violated ?? Infinity) < (this.last.violated ?? Infinity) / 2;
    if (isSearch(moment) && isSearch(this.last) && soon && !halved) return;
    this.tell({ kind: "moment", moment: (this.last = moment) });
  }
}
