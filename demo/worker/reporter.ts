import type { MaxSatOptions, Progress, Snapshot, SolveOptions } from "cavity-sat";
import type { Found } from "./problems.js";
import type { Moment, Subject, Tell } from "./protocol.js";
import { shadesOf, shadesOfColoring, shadesOfModel, shadesOfValues } from "./shades.js";

const PROGRESS_INTERVAL = 0.004;
/** Within a search, a moment is sent once the time has grown by this share, or the violations have halved. */
const SPACING = { search: 0.07, optimise: 0.15 };
/** Among sweeps, a moment is sent for each of the first batches, and then once the time has grown by this share. */
const SWEEP_SPACING = { firstBatches: 60, share: 0.02 };
/** A published decimation has thousands of batches. A moment is sent once the free share has moved by this much, or the time has grown by `share`. */
const STEP_SPACING = { free: 0.004, share: 0.25 };

/** Turns the library's callbacks into moments and pictures for the page. */
export class Reporter {
  /** Whether the run has taken a step of a decimation or of a reinforcement. */
  hasSteps = false;
  private last: Moment = { phase: "propagate", seconds: 0, sweeps: 0 };
  private sent = 0;
  private stepwise = false;
  private shades: Uint8Array | undefined;
  /** Whether the last moment has a picture. A further picture waits for the next moment. */
  private picture: "none" | "sent" | "waiting" = "none";
  /** The seconds and sweeps that the finished parts of the run have taken. */
  private before = { seconds: 0, sweeps: 0 };

  constructor(
    private readonly subject: Subject,
    private readonly pictures: boolean,
    private readonly tell: Tell,
  ) {}

  get seconds(): number {
    return this.before.seconds;
  }

  /** A published decimation is `stepwise`: it measures Σ only at its steps, and reports all its sweeps as "propagate". */
  solving(stepwise: boolean): SolveOptions {
    const { variables, kind } = this.subject;
    const perVariable = (figure: number | undefined): number | undefined => figure && figure / variables;
    this.stepwise = stepwise;
    let stepComplexity: number | undefined;
    const onProgress = ({
      phase: own,
      seconds,
      sweeps,
      attempt,
      complexity,
      free,
      meanBias,
      violated,
    }: Progress): void => {
      const phase =
        own === "propagate" && stepwise && (this.hasSteps || free !== variables) ? "decimate" : own;
      // A colouring's reinforcement never reports the phase "decimate". It is known as an attempt that measures no Σ.
      this.hasSteps ||=
        phase === "decimate" || (kind === "coloring" && attempt !== undefined && complexity === undefined);
      const shown = phase === "decimate" ? (complexity ?? stepComplexity) : complexity;
      this.send({
        phase,
        seconds,
        sweeps,
        attempt,
        meanBias,
        violated,
        complexity: perVariable(shown),
        free: perVariable(free),
      });
    };
    return {
      progressInterval: PROGRESS_INTERVAL,
      onProgress,
      onStep: stepwise ? ({ complexity }) => (stepComplexity = complexity) : undefined,
      onSnapshot: this.pictures && kind !== "csp" ? this.draw : undefined,
    };
  }

  /** The callbacks for MAX-SAT. `searched` is what the search for a solution has found before. */
  optimising(searched: Found | undefined): MaxSatOptions {
    let [least, heard] = [Number(searched?.best?.cost ?? Infinity), 0];
    return {
      progressInterval: PROGRESS_INTERVAL,
      // The first cost is ignored, since it is only the cost of setting all variables to false.
      onCost: (cost) => heard++ > 0 && (least = Math.min(least, Number(cost))),
      onProgress: ({ seconds, sweeps }) =>
        this.send({ phase: "optimise", seconds, sweeps, violated: least < Infinity ? least : undefined }),
      onSnapshot: this.pictures ? this.draw : undefined,
    };
  }

  /** Adds a finished library call to the totals. The library's clock and counts begin again with each call. */
  endPart({ stats }: Found): void {
    const { seconds, sweeps } = this.before;
    this.before = { seconds: seconds + stats.seconds.total, sweeps: sweeps + stats.sweeps };
  }

  pictureOf({ best, status }: Found): Uint8Array | undefined {
    if (!best || !this.pictures) return undefined;
    const { kind } = this.subject;
    if (kind === "coloring" || kind === "csp") return shadesOfValues(best.values);
    return shadesOfModel(
      best.values,
      status === "sat" && this.last.phase !== "optimise" ? this.shades : undefined,
    );
  }

  private readonly draw = (snapshot: Snapshot): void => {
    this.shades = (this.subject.kind === "coloring" ? shadesOfColoring : shadesOf)(snapshot);
    if (this.picture === "none") this.sendPicture(this.shades);
    else this.picture = "waiting";
  };

  private sendPicture(shades: Uint8Array): void {
    this.tell({ kind: "picture", shades });
    this.picture = "sent";
  }

  private isDue(moment: Moment): boolean {
    const { last } = this;
    const hasGrown = (share: number): boolean => moment.seconds >= (1 + share) * last.seconds;
    if ((moment.free === undefined) !== (last.free === undefined) || this.sent === 0) return true;
    if (moment.free !== undefined && this.stepwise)
      return Math.abs(moment.free - (last.free ?? 1)) >= STEP_SPACING.free || hasGrown(STEP_SPACING.share);
    if (moment.free !== undefined)
      return this.sent < SWEEP_SPACING.firstBatches || hasGrown(SWEEP_SPACING.share);
    const halved = (moment.violated ?? Infinity) < (last.violated ?? Infinity) / 2;
    const turned = moment.phase === "optimise" && last.phase !== "optimise";
    return halved || turned || hasGrown(SPACING[moment.phase === "optimise" ? moment.phase : "search"]);
  }

  private send(own: Moment): void {
    const moment = {
      ...own,
      seconds: this.before.seconds + own.seconds,
      sweeps: this.before.sweeps + own.sweeps,
    };
    if (!this.isDue(moment)) return;
    this.sent++;
    this.tell({ kind: "moment", moment: (this.last = moment) });
    if (this.picture === "waiting" && this.shades) this.tell({ kind: "picture", shades: this.shades });
    this.picture = "none";
  }
}
