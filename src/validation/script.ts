// The stages that validation puts every engine through: sweeps, steps and drops. The reference goes first. Each stage
// of another engine starts from the reference's state at that point, so that an error shows in the stage that made it.
import { ANY_SUPPORT } from "../engine/engine.js";
import type { Batch, Engine, FormulaEngine, Ranking, Report, Values } from "../engine/engine.js";
import { RANK_BINS } from "../generated/constants.js";

export const ONE_SWEEP_TOLERANCE = 1e-5;
export const MANY_SWEEPS_TOLERANCE = 2e-4;
const REINFORCEMENT = 0.3;
/** The relative change in the messages by which a stage's sensitivity to rounding is measured. */
const NUDGE = 1e-6;
/**
 * How much weaker a chosen variable may be than the reference's choice. Ranks are binned, and support spans twice the
 * range of |bias|.
 */
const CHOICE_TOLERANCE = 2 / RANK_BINS + 2 * ONE_SWEEP_TOLERANCE;

/** Certitude takes the root of a weight, which magnifies f32 rounding near 0. */
const CERTITUDE_SLACK = 8;

export interface Finding {
  readonly name: string;
  readonly maxError: number;
  readonly tolerance: number;
}

export type Reference = Engine & { readStrengths(): Promise<Float64Array> };

/** Checks one engine against what the reference did. */
export type Stage = (engine: Engine) => Promise<Finding[]>;

export interface Subject {
  readonly variables: number;
  /** The starting messages, and a damping that the rule allows. */
  readonly messages: Float64Array;
  readonly damping: number;
  readonly measure: boolean;
  /** Whether messages are 0 or 1, and so have no rounding. */
  readonly discrete: boolean;
  /** Whether variables can also be ranked by certitude, and reinforced. */
  readonly certitude: boolean;
  /**
   * Whether every clause is short enough for the gpu engine to drop. A longer clause stays, and stops sending a sweep
   * later.
   */
  readonly shortClauses?: boolean;
  readonly sweeps: number;
  /** A free variable's claim to be fixed, or a fixed variable's claim to stay fixed. */
  strength(strengths: ArrayLike<number>, variable: number, value: number): number;
}

export type Figures = Record<string, ArrayLike<number>>;

/** The largest difference. Anything that is not a number counts as the largest that JSON can hold. */
export function largestGap(found: ArrayLike<number>, expected: ArrayLike<number>): number {
  let largest = found.length === expected.length ? 0 : NaN;
  for (let index = 0; index < expected.length; index++)
    largest = Math.max(largest, Math.abs(found[index] - expected[index]));
  return Number.isFinite(largest) ? largest : Number.MAX_VALUE;
}

/** One finding for each of the expected figures. */
export function findingsOf(name: string, found: Figures, expected: Figures, tolerance: number): Finding[] {
  return Object.keys(expected).map((key) => ({
    name: `${name}: ${key}`,
    maxError: largestGap(found[key], expected[key]),
    tolerance,
  }));
}

function hasWeights(engine: Engine): engine is FormulaEngine {
  return "readWeights" in engine;
}

/** Records the stages by running them on the reference. */
export class Script {
  readonly stages: Stage[] = [];
  private messages: Float64Array;
  private values: Values;

  constructor(
    private readonly reference: Reference,
    private readonly subject: Subject,
  ) {
    this.messages = subject.messages;
    this.values = new Uint32Array(subject.variables);
  }

  async record(): Promise<Stage[]> {
    const { variables, sweeps } = this.subject;
    await this.sweepStage("one sweep", 1);
    await this.sweepStage("many sweeps", sweeps);
    if (this.subject.certitude) await this.reinforcedStage();
    await this.choiceStage("variables fixed", Math.ceil(variables / 5), 0);
    await this.sweepStage("one sweep with fixed variables", 1);
    await this.sweepStage("many sweeps with fixed variables", sweeps);
    await this.choiceStage(
      "variables fixed and released",
      Math.floor(variables / 9),
      Math.floor(variables / 11),
    );
    if (this.subject.certitude)
      await this.choiceStage(
        "variables chosen by certitude",
        Math.floor(variables / 9),
        Math.floor(variables / 11),
        "certitude",
      );
    await this.figureStage("steps between sweeps", 0, (engine) => this.takeSteps(engine));
    const middling = await this.middlingSupport();
    await this.dropStage("some variables locked", [middling]);
    await this.dropStage("satisfied clauses dropped", [middling, ANY_SUPPORT]);
    if (this.subject.shortClauses) await this.earlyDropStage();
    return this.stages;
  }

  /** Returns a function that puts an engine into the present state. */
  private state(): (engine: Engine, nudge?: number) => Promise<void> {
    const { messages, values } = this;
    return async (engine, nudge = 0) => {
      await engine.writeValues(values);
      await engine.writeMessages(
        messages.map((message, edge) => message * (1 - nudge * ((edge * 0.618034) % 1))),
      );
    };
  }

  private async sweepStage(name: string, sweeps: number): Promise<void> {
    const { damping, measure } = this.subject;
    const batch: Batch = { sweeps, damping, measure };
    await this.figureStage(
      name,
      sweeps === 1 ? ONE_SWEEP_TOLERANCE : MANY_SWEEPS_TOLERANCE,
      async (engine) => {
        const report = await engine.run(batch);
        const messages = await engine.readMessages();
        const residual = [report.totalChange / Math.max(1, messages.length), report.maxChange];
        const figures = {
          messages,
          biases: await engine.readBiases(),
          residual,
          ...this.freeEntropyOf(report),
        };
        return hasWeights(engine) ? { ...figures, weights: await engine.readWeights() } : figures;
      },
    );
    this.messages = (await this.reference.readMessages()).map(Math.fround);
  }

  private reinforcedStage(): Promise<void> {
    return this.figureStage("reinforced sweeps", MANY_SWEEPS_TOLERANCE, async (engine) => {
      await engine.adjust({ reinforcement: REINFORCEMENT });
      await engine.run({ sweeps: 2, damping: this.subject.damping });
      await engine.adjust({ reinforcement: 0 });
      return { messages: await engine.readMessages() };
    });
  }

  private async figureStage(
    name: string,
    least: number,
    act: (engine: Engine) => Promise<Figures>,
  ): Promise<void> {
    const reset = this.state();
    let nudged: Figures | undefined;
    // Where messages do not converge, many sweeps can magnify rounding without bound. Nudging the reference shows how
    // far.
    if (least > ONE_SWEEP_TOLERANCE && !this.subject.discrete) {
      await reset(this.reference, NUDGE);
      nudged = await act(this.reference);
    }
    await reset(this.reference);
    const expected = await act(this.reference);
    const tolerance = Object.keys(nudged ?? {}).reduce(
      (most, key) => Math.max(most, 10 * largestGap((nudged ?? expected)[key], expected[key])),
      least,
    );
    this.stages.push(async (engine) => {
      await reset(engine);
      return findingsOf(name, await act(engine), expected, tolerance);
    });
  }

  private freeEntropyOf({ freeEntropy }: Report): Figures {
    return this.subject.measure ? { complexity: [freeEntropy / Math.max(1, this.subject.variables)] } : {};
  }

  private async takeSteps(engine: Engine): Promise<Figures> {
    // A negative tolerance is never met, so that steps come by patience alone, whatever the rounding.
    const step = {
      tolerance: -1,
      patience: 2,
      size: 1 / 16,
      backtrackingRatio: 5 / 8,
      trivialPolarisation: 0,
    };
    const { free, idle } = await engine.run({ sweeps: 3, damping: this.subject.damping, step });
    return { counts: [free, idle, (await engine.readValues()).filter((value) => value === 0).length] };
  }

  /** The middle of the widest gap between the fixed variables' supports, where rounding cannot decide a lock. */
  private async middlingSupport(): Promise<number> {
    await this.state()(this.reference);
    await this.reference.run({ sweeps: 1, damping: 0 });
    const biases = await this.reference.readBiases();
    const supports = Float64Array.from(this.values.keys())
      .filter((variable) => this.values[variable] !== 0)
      .map((variable) => this.subject.strength(biases, variable, this.values[variable]))
      .sort();
    let [widest, middle] = [2 * MANY_SWEEPS_TOLERANCE, ANY_SUPPORT];
    for (let index = 1; index < supports.length; index++) {
      const gap = supports[index] - supports[index - 1];
      if (gap > widest) [widest, middle] = [gap, supports[index] - gap / 2];
    }
    return middle;
  }

  /**
   * Checks a drop that comes before any sweep. Newly satisfied clauses then still have messages, which the drop must
   * take out of the gpu engine's running sums. The cpu engine has no such sums: it reads those messages once more, and
   * then multiplies its products anew.
   */
  private async earlyDropStage(): Promise<void> {
    await this.dropStage("clauses dropped at once", [ANY_SUPPORT], 0);
    const [stage] = this.stages.splice(-1);
    this.stages.push(async (engine) => (engine.name === "gpu" ? stage(engine) : []));
  }

  /** Checks drops. The locked variables are found as those that stay fixed when all are released. */
  private dropStage(name: string, supports: number[], sweepsBefore = 1): Promise<void> {
    return this.figureStage(name, MANY_SWEEPS_TOLERANCE, async (engine) => {
      for (const support of supports) {
        await engine.run({ sweeps: sweepsBefore, damping: 0 });
        await engine.dropSatisfied(support);
      }
      const report = await engine.run({ sweeps: 1, damping: 0, measure: this.subject.measure });
      const biases = await engine.readBiases();
      await engine.select(0, this.subject.variables);
      await engine.restart(0);
      const values = await engine.readValues();
      const unlocked = biases.map((bias, variable) => (values[variable] === 0 ? bias : 0));
      return { biases: unlocked, values, ...this.freeEntropyOf(report) };
    });
  }

  /**
   * Checks which variables a step chooses. Near-ties may fall either way, so the error is how much worse the engine's
   * choice is than the reference's.
   */
  private async choiceStage(
    name: string,
    fix: number,
    release: number,
    ranking: Ranking = "bias",
  ): Promise<void> {
    const reset = this.state();
    const before = this.values;
    await reset(this.reference);
    await this.reference.adjust({ ranking });
    const strengths = await this.reference.readStrengths();
    const choose = async (engine: Engine): Promise<Values> => {
      await engine.adjust({ ranking });
      await engine.select(fix, release);
      await engine.adjust({ ranking: "bias" });
      return engine.readValues();
    };
    const changes = (after: Values, fixing: boolean): Float64Array =>
      Float64Array.from(before.keys())
        .filter((variable) => after[variable] !== before[variable] && (before[variable] === 0) === fixing)
        .map((variable) =>
          this.subject.strength(strengths, variable, fixing ? after[variable] : before[variable]),
        )
        .sort();
    const expected = (this.values = await choose(this.reference));
    this.stages.push(async (engine) => {
      await reset(engine);
      const found = await choose(engine);
      const gaps = [true, false].map((fixing) =>
        largestGap(changes(found, fixing), changes(expected, fixing)),
      );
      return [
        {
          name,
          maxError: Math.max(...gaps),
          tolerance: CHOICE_TOLERANCE * (ranking === "bias" ? 1 : CERTITUDE_SLACK),
        },
      ];
    });
  }
}
