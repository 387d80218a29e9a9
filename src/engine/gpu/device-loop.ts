// The loop that every GPU engine runs. Reading from a device is slow, so the host records a whole batch of sweeps in
// advance, and the device decides by itself when to take a decimation step and when to halt. The host reads a few
// figures back at the end of the batch.
import { assert, checks } from "../../base/assert.js";
import { CavityError } from "../../base/errors.js";
import { optionError } from "../../base/options.js";
import type { Pace } from "../../base/pace.js";
import { FAULT_NEGATIVE, FAULT_NONE, FAULT_NOT_FINITE, RANK_BINS } from "../../generated/constants.js";
import { SHADERS } from "../../generated/shaders.js";
import { countFree } from "../engine.js";
import type { Adjustment, Batch, Report, Values } from "../engine.js";
import type { Program } from "./pipelines.js";
import { ONE_WORKGROUP } from "./session.js";
import type { Buffers, Command, Grid, Session } from "./session.js";
import { MOST_PER_PASS, mostWorkgroupsFor } from "./shape.js";
import { SUBMISSION_MS, SubmissionSize } from "./submission-size.js";
import type { Commands } from "./submission-size.js";
import { constantOf, Struct } from "./wgsl.js";

const COMMON = SHADERS["control/plan"];
const PARAMS = new Struct(COMMON, "Params");
const CONTROL = new Struct(COMMON, "Control");
const [BY_RULE, ONCE] = ["STEPS_BY_RULE", "STEPS_ONCE"].map((name) => constantOf(COMMON, name));
/** The fixed-point number that stands for 1. */
export const SCALE = constantOf(COMMON, "SCALE");

/**
 * If a batch needs several submissions, the host reads the device's state after so many sweeps, so that a halt ends the
 * batch early.
 */
const SWEEPS_PER_LOOK = 12;

export const TALLY: Program = { label: "plan", shader: "control/plan", constants: { CUT_OFFS: 0 } };
export const PLAN: Program = { label: "plan", shader: "control/plan" };
export const TIES: Program = { label: "ties", shader: "control/ties" };

type Fields = Record<string, number | undefined>;

/** The fields of `Params` that outlast a batch. */
interface LastingParams {
  /** The number of variables that are not locked. */
  slots: number;
  readonly sigma: number;
  rho: number;
  reinforcement?: number;
  certitude?: number;
}

/** The passes that make a kind of problem run in the loop. */
export interface Passes {
  /** The edges that a sweep updates now. */
  readonly edges: number;
  /** Updates every message, then `biases` and `ranks`, adding to the total change and the bias sum. */
  readonly sweep: readonly Command[];
  /** Changes the values that are within the cut-offs, and whatever the next sweep reads of them. */
  readonly choose: readonly Command[];
  /** Brings the biases and ranks up to date after any other change, and sets each rank once. */
  readonly refresh: readonly Command[];
  /** Adds up the free entropy. */
  readonly measure: readonly Command[];
}

export function impossibleFigures(): CavityError {
  return new CavityError(
    "device",
    'the gpu engine failed: its shaders give impossible figures; run "cavity validate"',
  );
}

/** How far a batch has come: the sweeps that have been submitted at least in part, and whether the host has seen a halt. */
interface BatchState {
  readonly begun: number;
  readonly halted: boolean;
}

const OUTSIDE_A_BATCH: BatchState = { begun: 0, halted: false };

/** The part of a GPU engine that no problem changes: batches of sweeps, and choosing variables between them. */
export class DeviceLoop<Own extends Passes> {
  readonly passes: Own;
  private readonly buffers: Buffers;
  private readonly tally: Command;
  private readonly plan: Command;
  private readonly step: Command[];
  private readonly submissions: SubmissionSize;
  private readonly variables: number;
  /** Whether `biases` and `ranks` lag behind a change. */
  private stale = true;

  /** `makePasses` is given the buffers `params`, `control`, `selection`, `values`, `biases` and `ranks`, and the grid of a pass over the slots. */
  constructor(
    private readonly session: Session,
    readonly params: LastingParams,
    private readonly pace: Pace,
    makePasses: (buffers: Buffers, overSlots: () => Grid) => Own,
  ) {
    const variables = (this.variables = params.slots);
    const overSlots = (): Grid => session.gridFor(params.slots);
    this.submissions = new SubmissionSize(SUBMISSION_MS[session.gpu.software ? "software" : "hardware"]);
    if (variables > MOST_PER_PASS) {
      throw new CavityError(
        "device",
        `the problem is too large for the device: the gpu engine takes ${MOST_PER_PASS} variables`,
      );
    }
    const buffers = (this.buffers = {
      params: session.buffer("params", PARAMS.bytes, "uniform"),
      control: session.buffer("control", CONTROL.bytes),
      selection: session.buffer("selection", 8 * (3 + RANK_BINS + mostWorkgroupsFor(variables))),
      values: session.buffer("values", 4 * variables),
      biases: session.buffer("biases", 4 * variables),
      ranks: session.buffer("ranks", 4 * variables),
    });
    this.setControl("free", variables);
    this.passes = makePasses(buffers, overSlots);
    this.tally = session.kernel(TALLY, buffers, ONE_WORKGROUP);
    this.plan = session.kernel(PLAN, buffers, ONE_WORKGROUP);
    this.step = [session.kernel(TIES, buffers, overSlots), ...this.passes.choose];
  }

  /** Runs a batch. `later` are shaders to compile while the batch runs. */
  async run(
    { sweeps, damping, until, step, measure }: Batch,
    later: readonly Program[] = [],
  ): Promise<Report> {
    const { session, passes, submissions } = this;
    const round = step ? [...this.step, ...passes.sweep, this.plan] : [...passes.sweep, this.tally];
    const opening = this.begin({ ...step, steps: step && BY_RULE, sweeps, damping, until });
    const length = opening.length + sweeps * round.length;
    const at = (index: number): Command | undefined =>
      index < length ? (opening.at(index) ?? round[(index - opening.length) % round.length]) : undefined;
    let looked = 0;
    await this.submit({ length, at }, later, async (end) => {
      const begun = Math.max(0, Math.ceil((end - opening.length) / round.length));
      const looks =
        (step ?? until) !== undefined && Math.min(begun - looked, 2 * (sweeps - begun)) >= SWEEPS_PER_LOOK;
      if (looks) looked = begun;
      if (!looks) await session.finish();
      const halted = looks && (await this.readControl()).halted !== 0;
      // The rest of the round is submitted even after a halt. A clear runs regardless of a halt, and so must the pass
      // that fills its buffer again.
      if (halted) await session.submit(round.slice((end - opening.length) % round.length || round.length));
      return { begun, halted };
    });
    if (measure) {
      this.setControl("entropyLow", 0, 0);
      await this.submit(passes.measure);
    }
    const state = await this.readControl();
    submissions.endBatch(state.sweeps);
    await session.collectTimes();
    await this.pace.yield();
    if (checks.thorough && passes.choose.length > 0)
      assert(countFree(await this.readValues()) === state.free, "the free count is that of the values");
    const freeEntropy = measure ? ((state.entropyHigh | 0) * 2 ** 32 + state.entropyLow) / SCALE : 0;
    return { ...this.report(state, sweeps), freeEntropy };
  }

  /**
   * Submits commands in pieces that are short enough for the system's watchdog, and waits for all but the last piece.
   * `later` are shaders to compile meanwhile. A batch waits in its own way, given the end of what has been submitted.
   */
  async submit(
    commands: Commands,
    later: readonly Program[] = [],
    wait: (end: number) => Promise<BatchState> = () => this.session.finish().then(() => OUTSIDE_A_BATCH),
  ): Promise<void> {
    const { session, submissions } = this;
    for (let start = 0; ;) {
      const submission = submissions.next(commands, start);
      const since = await session.submit(submission.commands);
      if (start === 0) session.prepare(later);
      if ((start = submission.end) === commands.length) return;
      const { begun, halted } = await wait(start);
      if (halted) return;
      submissions.took(submission, performance.now() - since, begun);
      await this.pace.yield();
    }
  }

  /** Reads the loop's state from the device. Throws if the WGSL of a user's rule has given a weight that is not valid. */
  async readControl(): Promise<Record<string, number>> {
    const state = CONTROL.unpack(await this.session.read(this.buffers.control, CONTROL.bytes));
    if (state.fault === FAULT_NEGATIVE || state.fault === FAULT_NOT_FINITE) {
      this.setControl("fault", FAULT_NONE);
      const fault = state.fault === FAULT_NEGATIVE ? "a negative weight" : "a weight that is not finite";
      throw optionError("rule", `the rule's WGSL returned ${fault}`);
    }
    return state;
  }

  private report(state: Record<string, number>, asked: number): Omit<Report, "freeEntropy"> {
    const { sweeps, steps, idle, totalChange, maxChange, free, biasSum } = state;
    const halted = state.halted !== 0;
    const sane = (halted ? sweeps <= asked : sweeps === asked) && free <= this.params.slots;
    if (!sane || !Number.isFinite(totalChange + maxChange + biasSum)) throw impossibleFigures();
    const edgeUpdates = sweeps * this.passes.edges;
    return { sweeps, edgeUpdates, halted, steps, idle, totalChange, maxChange, free, biasSum };
  }

  async select(fix: number, release: number): Promise<void> {
    const [most, steps] = [this.params.slots, ONCE];
    const begin = this.begin({ steps, fix: Math.min(fix, most), release: Math.min(release, most) });
    await this.submit([...begin, ...this.step]);
    this.stale = true;
  }

  adjust({ rho, ranking, reinforcement }: Adjustment): void {
    if (rho !== undefined) this.params.rho = rho;
    if (reinforcement !== undefined) this.params.reinforcement = reinforcement;
    if (ranking) this.params.certitude = Number(ranking === "certitude");
    this.stale = true;
  }

  /** Runs commands that read the biases and these fields of `Params`, and change the messages or the locks. */
  async change(fields: Fields, commands: readonly Command[]): Promise<void> {
    await this.catchUp();
    this.setParams(fields);
    await this.submit(commands);
    this.stale = true;
  }

  /** Runs commands that bring back every clause with new messages, and unlocks the variables. */
  async restart(fields: Fields, commands: readonly Command[]): Promise<void> {
    this.params.slots = this.variables;
    this.submissions.reset();
    this.setParams(fields);
    this.setControl("idle", 0);
    await this.submit(commands);
    this.stale = true;
  }

  async readValues(): Promise<Values> {
    return new Uint32Array(await this.session.read(this.buffers.values, 4 * this.variables));
  }

  writeValues(values: Values): void {
    this.session.write(this.buffers.values, values);
    this.setControl("free", countFree(values), 0);
    this.stale = true;
  }

  async readBiases(): Promise<Float32Array> {
    await this.catchUp();
    return new Float32Array(await this.session.read(this.buffers.biases, 4 * this.variables));
  }

  /** Sets up a batch, and returns the commands that must open it. A step needs a fresh histogram. */
  private begin(fields: Fields): Command[] {
    const opening =
      this.stale || fields.steps ? [...this.passes.refresh, fields.steps ? this.plan : this.tally] : [];
    this.setParams(fields);
    this.setControl("sweeps", 0, 0, Number(opening.length === 0));
    this.stale = false;
    return opening;
  }

  /** Brings all that follows from the messages and the values up to date. */
  async catchUp(): Promise<void> {
    if (this.stale) await this.submit(this.begin({}));
  }

  private setParams(fields: Fields): void {
    this.session.write(this.buffers.params, PARAMS.pack({ ...this.params, ...fields }));
  }

  /** Writes consecutive fields of `Control`, from `field` on. */
  private setControl(field: string, ...words: number[]): void {
    this.session.write(this.buffers.control, Uint32Array.from(words), CONTROL.offsetOf(field));
  }
}
