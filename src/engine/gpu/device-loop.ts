import { deviceWait } from "#platform";
import { CavityError } from "../../base/errors.js";
import type { Pace } from "../../base/pace.js";
import { SHADERS } from "../../generated/shaders.js";
import { countFree, RANK_BINS } from "../engine.js";
import type { Adjustment, Batch, Report, Values } from "../engine.js";
import type { Buffers, Command, Session } from "./session.js";
import { constantOf, Struct } from "./wgsl.js";

const COMMON = SHADERS["control/tally"];
const PARAMS = new Struct(COMMON, "Params");
const CONTROL = new Struct(COMMON, "Control");
/** Units of a fixed-point number per 1. */
export const SCALE = constantOf(COMMON, "SCALE");
export const MOST_WORKGROUPS = 65535;
export const ITEMS_PER_WORKGROUP = constantOf(COMMON, "WORKGROUP") * constantOf(COMMON, "ITEMS");
export const MOST_VARIABLES = MOST_WORKGROUPS * ITEMS_PER_WORKGROUP;

/** Systems reset a device after about 2 s in one submission, and a stop must take effect within 1 s. */
const SUBMISSION_MS = 300;

export function workgroupsFor(items: number): number {
  return Math.ceil(items / ITEMS_PER_WORKGROUP);
}

/** The fields of `Params` that outlast a batch. */
interface LastingParams {
  readonly variables: number;
  readonly sigma: number;
  rho: number;
  certitude?: number;
}

/** The passes that make a kind of problem run in the loop. */
export interface Passes {
  readonly edges: number;
  /** Updates every message, then `biases` and `ranks`, adding to the total change and the bias sum. */
  readonly sweep: readonly Command[];
  /** Catches up with the values that a step has changed. */
  readonly afterStep: readonly Command[];
  /** Catches up with any change that the host has made. */
  readonly refresh: readonly Command[];
  /** Adds up the free entropy. */
  readonly measure: readonly Command[];
}

/** The part of a GPU engine that no problem changes: batches of sweeps, and choosing variables between them. */
export class DeviceLoop<Own extends Passes> {
  private sweepsPerSubmission = 1;

  private constructor(
    private readonly session: Session,
    private readonly params: LastingParams,
    private readonly pace: Pace,
    private readonly buffers: Buffers,
    private readonly control: { decide: Command; choose: Command[]; tally: Command },
    readonly passes: Own,
  ) {}

  /** `makePasses` is given the buffers `params`, `control`, `values`, `biases` and `ranks`. */
  static async create<Own extends Passes>(
    session: Session,
    params: LastingParams,
    pace: Pace,
    makePasses: (buffers: Buffers) => Promise<Own>,
  ): Promise<DeviceLoop<Own>> {
    const { variables } = params;
    const workgroups = workgroupsFor(variables);
    if (variables > MOST_VARIABLES) {
      throw new CavityError(
        "device",
        `the problem is too large for the device: the gpu engine takes ${MOST_VARIABLES} variables`,
      );
    }
    const buffers = {
      params: session.buffer("params", PARAMS.bytes, "uniform"),
      control: session.buffer("control", CONTROL.bytes),
      selection: session.buffer("selection", 32 + 8 * RANK_BINS),
      values: session.buffer("values", 4 * variables),
      biases: session.buffer("biases", 4 * variables),
      ranks: session.buffer("ranks", 4 * variables),
    };
    session.write(buffers.params, PARAMS.pack({ ...params }));
    session.write(buffers.control, CONTROL.pack({ free: variables }));
    const control = Promise.all([
      session.kernel("control/decide", {}, buffers, 1),
      session.kernel("control/tally", {}, buffers, 1),
      ...[0, 1].flatMap((TIES) => [
        session.kernel("control/histogram", { TIES }, buffers, workgroups),
        session.kernel("control/cut-off", { TIES }, buffers, 2),
      ]),
      session.kernel("control/choose", {}, buffers, workgroups),
    ]);
    const [[decide, tally, ...choose], passes] = await deviceWait(
      Promise.all([control, makePasses(buffers)]),
    );
    return new DeviceLoop(session, params, pace, buffers, { decide, choose, tally }, passes);
  }

  async run({ sweeps, damping, until, step, measure }: Batch): Promise<Report> {
    const { session, control, passes } = this;
    const decimating = Number(step !== undefined);
    session.write(this.buffers.params, PARAMS.pack({ ...this.params, ...step, damping, until, decimating }));
    this.setControl("sweeps", 0, 0, 0);
    this.setControl("entropyLow", 0, 0);
    const stepping = step ? [control.decide, ...control.choose, ...passes.afterStep] : [];
    const round = [...stepping, ...passes.sweep, control.tally];

    for (let left = sweeps; left > 0;) {
      const count = Math.min(left, this.sweepsPerSubmission);
      const start = performance.now();
      session.submit(Array.from({ length: count }, () => round).flat());
      left -= count;
      if (left === 0) break;
      await session.finish();
      const fitting = (count * SUBMISSION_MS) / (performance.now() - start);
      this.sweepsPerSubmission = Math.max(1, Math.min(4 * count, Math.floor(fitting)));
      await this.pace.yield();
    }
    if (measure) session.submit(passes.measure);
    const state = await this.readControl();
    await this.pace.yield();
    return this.report(state, sweeps);
  }

  private report(state: Record<string, number>, asked: number): Report {
    const { sweeps, steps, idle, totalChange, maxChange, free, biasSum } = state;
    const halted = state.halted !== 0;
    const activeEdges = this.passes.edges - state.droppedEdges;
    const sane = (halted ? sweeps <= asked : sweeps === asked) && free <= this.params.variables;
    if (!sane || !Number.isFinite(totalChange + maxChange + biasSum) || activeEdges < 0) {
      throw new CavityError(
        "device",
        'the gpu engine failed: its shaders give impossible figures; run "cavity validate"',
      );
    }
    const freeEntropy = ((state.entropyHigh | 0) * 2 ** 32 + state.entropyLow) / SCALE;
    return {
      sweeps,
      edgeUpdates: sweeps * activeEdges,
      halted,
      steps,
      idle,
      totalChange,
      maxChange,
      free,
      biasSum,
      freeEntropy,
    };
  }

  async select(fix: number, release: number): Promise<void> {
    const { free, locked } = await this.readControl();
    const releasable = this.params.variables - free - locked;
    this.setControl("stepping", 1, Math.min(fix, free), Math.min(release, releasable));
    this.session.submit([...this.control.choose, ...this.passes.afterStep]);
  }

  adjust({ rho, ranking }: Adjustment): void {
    if (rho !== undefined) this.params.rho = rho;
    if (ranking) this.params.certitude = Number(ranking === "certitude");
    this.submitWith({}, this.passes.refresh);
  }

  /** Submits commands that read these fields of `Params`, besides the lasting ones. */
  submitWith(fields: Record<string, number>, commands: readonly Command[]): void {
    this.session.write(this.buffers.params, PARAMS.pack({ ...this.params, ...fields }));
    this.session.submit(commands);
  }

  /** Call after loading new messages, with every clause back in place. It unlocks the variables. */
  restarted(): void {
    this.setControl("idle", 0);
    this.setControl("droppedEdges", 0, 0);
    this.session.submit([(encoder) => encoder.clearBuffer(this.buffers.ranks), ...this.passes.refresh]);
  }

  async readValues(): Promise<Values> {
    return new Uint32Array(await this.session.read(this.buffers.values, 4 * this.params.variables));
  }

  writeValues(values: Values): void {
    this.session.write(this.buffers.values, values);
    this.setControl("free", countFree(values), 0);
    this.session.submit(this.passes.refresh);
  }

  async readBiases(): Promise<Float32Array> {
    return new Float32Array(await this.session.read(this.buffers.biases, 4 * this.params.variables));
  }

  private async readControl(): Promise<Record<string, number>> {
    return CONTROL.unpack(await this.session.read(this.buffers.control, CONTROL.bytes));
  }

  /** Writes consecutive fields, from `field` on. */
  private setControl(field: string, ...words: number[]): void {
    this.session.write(this.buffers.control, Uint32Array.from(words), CONTROL.offsetOf(field));
  }
}
