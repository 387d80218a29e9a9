// An attempt takes one engine from random messages through some stages. A recipe says which stages, and in what order.
import { Damping } from "../../engine/damping.js";
import type { Batch, Engine, Report, Schedule, Sweeper } from "../../engine/engine.js";
import { isSurveyRule } from "../../engine/rule.js";
import type { Rule } from "../../engine/rule.js";
import { PRIORITY } from "../method.js";
import type { Steps } from "../method.js";
import type { Run } from "../run.js";
import { figuresOf, runBatch } from "./sweep.js";
import type { Label } from "./sweep.js";

/** A setting with one value for the flooding schedule, and one for the others. */
export interface BySchedule {
  readonly flooding: number;
  readonly otherwise: number;
}

/** All that the stages know of a problem. */
export interface Subject<Kind extends Sweeper = Engine> {
  readonly variables: number;
  /** The mean number of variables in a constraint. */
  readonly meanLength: number;
  readonly rule: Rule;
  /** The damping that the messages start with, where the usual damping is too low. */
  readonly leastDamping?: BySchedule;
  /** Gives an engine with random messages and no fixed variable. */
  createEngine(): Promise<Kind>;
  /** The schedule of the engine last made. */
  schedule(): Schedule;
  /** Set by a subject that uses one engine for every attempt, and disposes of that engine itself. */
  readonly keepsEngine?: boolean;
}

/** An engine, with what the stages that work on it in turn must share. */
export class Attempt<Kind extends Sweeper = Engine> {
  engine!: Kind;
  damping!: Damping;
  /** The engine's rule, whose ρ a stage may have changed. */
  rule!: Rule;
  /** The attempt's number within the run, from 1. */
  number = 0;
  edgeUpdates = 0;
  private stepsReported = 0;
  private open = false;

  /** `slowdown` is 1 in a first attempt, and larger after each failure. */
  constructor(
    readonly run: Run,
    readonly subject: Subject<Kind>,
    readonly slowdown: number,
  ) {}

  get scheduleKind(): keyof BySchedule {
    return this.subject.schedule() === "flooding" ? "flooding" : "otherwise";
  }

  /** Starts, or starts again under the next number, on a new engine. */
  async begin(): Promise<void> {
    const { run, subject } = this;
    await this.close();
    this.engine = await subject.createEngine();
    this.open = true;
    this.damping = new Damping(
      run.options.damping,
      subject.schedule(),
      subject.leastDamping?.[this.scheduleKind],
    );
    this.rule = subject.rule;
    this.number = run.reporter.nextAttempt();
    this.edgeUpdates = this.stepsReported = 0;
  }

  /**
   * Gives the engine up. A recipe calls this before its finish, so that the engine and the local search never hold
   * memory at the same time.
   */
  async close(): Promise<void> {
    if (this.open && !this.subject.keepsEngine) await this.engine.dispose();
    this.open = false;
  }

  /** Runs a batch and reports on it, then pauses at the given priority. A trace gets a line for each step. */
  async *sweep(batch: Batch, priority: number = PRIORITY.high): Steps<Report> {
    const { run, engine } = this;
    const [phase, label] = [batch.step ? "decimate" : "propagate", this.labelOf(batch.measure)] as const;
    const size = run.reporter.tracing && batch.step ? 1 : batch.sweeps;
    let sweeps = 0;
    let report: Report;
    do {
      report = await runBatch(run, engine, { ...batch, sweeps: size });
      sweeps += report.sweeps;
      this.edgeUpdates += report.edgeUpdates;
      if (report.steps > this.stepsReported) run.reporter.step(figuresOf(report, phase, label));
      this.stepsReported = report.steps;
    } while (sweeps < batch.sweeps && !report.halted);
    await run.reporter.batch(engine, figuresOf(report, phase, label), report.halted);
    yield priority;
    return { ...report, sweeps };
  }

  /**
   * Adds a line to the trace, for a stage whose steps the engine does not take itself. `measured` says whether the
   * report has Φ.
   */
  reportStep(report: Report, measured = false): void {
    this.run.reporter.step(figuresOf(report, "decimate", this.labelOf(measured)));
  }

  private labelOf(measured = false): Label {
    const name = isSurveyRule(this.rule) ? "complexity" : "entropy";
    return { attempt: this.number, freeEntropy: measured ? name : undefined };
  }
}

/** The stages of an attempt, composed. */
export type Recipe<Result, Kind extends Sweeper = Engine> = (attempt: Attempt<Kind>) => Steps<Result>;

/** Makes one attempt, and gives its engine up whatever happens. */
export async function* attemptOnce<Result, Kind extends Sweeper>(
  run: Run,
  subject: Subject<Kind>,
  recipe: Recipe<Result, Kind>,
  slowdown = 1,
): Steps<Result> {
  const attempt = new Attempt(run, subject, slowdown);
  try {
    await attempt.begin();
    yield { engine: attempt.engine.name };
    return yield* recipe(attempt);
  } finally {
    await attempt.close();
  }
}
