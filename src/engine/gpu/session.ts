// An engine reaches its device through a session. The session owns the engine's buffers, binds them to shaders by name,
// submits commands, and turns a device's errors into errors of the library.
import { deviceWait } from "#platform";
import { CavityError, messageOf } from "../../base/errors.js";
import type { Gpu } from "./device.js";
import { PassTimer, TIMESTAMP_BYTES } from "./pass-timer.js";
import { Pipelines } from "./pipelines.js";
import type { Pipeline, Program } from "./pipelines.js";
import { SHAPES, workgroupsFor } from "./shape.js";

export type Buffers = Readonly<Record<string, GPUBuffer>>;

/** The size of a dispatch. */
export interface Grid {
  readonly workgroups: number;
  /** The workgroups in y, 1 by default. */
  readonly rows?: number;
  /** The edges or variables that the dispatch visits, from which its time is estimated. */
  readonly visits: number;
}

/** The grid of a pass that has one workgroup and little to do. */
export const ONE_WORKGROUP = (): Grid => ({ workgroups: 1, visits: 0 });

/** A dispatch, with its bindings made once. */
export interface Kernel {
  readonly label: string;
  readonly pipeline: Pipeline;
  readonly bindings: GPUBindGroup;
  /** The dispatch's size. It is asked for at each submission, since a drop shrinks the problem. */
  grid(): Grid;
}

/** A dispatch, or a copy or a clear between dispatches. */
export type Command = Kernel | ((encoder: GPUCommandEncoder) => void);

/** The traffic of one run with its device, added up over its engines. */
export interface Traffic {
  dispatches: number;
  readbacks: number;
  bytesRead: number;
  waitSeconds: number;
  /** Present if each pass is to be timed. */
  passSeconds?: Record<string, number>;
}

// The values of GPUBufferUsage and GPUMapMode, which Node does not have as globals.
const [MAP_READ, COPY_SRC, COPY_DST, UNIFORM, STORAGE, QUERY_RESOLVE] = [1, 4, 8, 64, 128, 512];
const ERROR_KINDS: GPUErrorFilter[] = ["out-of-memory", "validation", "internal"];

interface DeviceState {
  readonly pipelines: Pipelines;
  lost?: string;
}

const deviceStates = new WeakMap<GPUDevice, DeviceState>();

function stateOf(device: GPUDevice): DeviceState {
  const known = deviceStates.get(device);
  if (known) return known;
  const state: DeviceState = { pipelines: new Pipelines(device) };
  deviceStates.set(device, state);
  void device.lost.then(({ message, reason }) => (state.lost = message || reason));
  return state;
}

/** One engine's use of a device: its buffers, its submissions and their errors. */
export class Session {
  private readonly device: GPUDevice;
  private readonly state: DeviceState;
  private readonly buffers = new Set<GPUBuffer>();
  private readonly timer: PassTimer | undefined;
  private checks: Promise<GPUError | null>[] = [];

  constructor(
    readonly gpu: Gpu,
    private readonly traffic: Traffic,
  ) {
    this.device = gpu.device;
    this.state = stateOf(gpu.device);
    this.timer = traffic.passSeconds && new PassTimer(gpu.device, traffic.passSeconds);
  }

  get bytes(): number {
    return [...this.buffers].reduce((sum, { size }) => sum + size, 0);
  }

  /** A zeroed buffer for shaders. */
  buffer(label: string, bytes: number, kind: "storage" | "uniform" = "storage"): GPUBuffer {
    return this.allocate(
      label,
      Math.max(16, bytes),
      (kind === "uniform" ? UNIFORM : STORAGE | COPY_SRC) | COPY_DST,
    );
  }

  filled(label: string, words: Int32Array | Uint32Array | Float32Array, kind?: "uniform"): GPUBuffer {
    const buffer = this.buffer(label, words.byteLength, kind);
    this.write(buffer, words);
    return buffer;
  }

  write(buffer: GPUBuffer, data: ArrayBuffer | Int32Array | Uint32Array | Float32Array, offset = 0): void {
    this.guard(() => this.device.queue.writeBuffer(buffer, offset, data));
  }

  /** The grid of a pass that takes its items from the shaders' `spanOf`. */
  gridFor(items: number, visits = items): Grid {
    return { workgroups: workgroupsFor(items, this.gpu.shape), visits };
  }

  /** Binds each of the shader's variables to the buffer of the same name. */
  kernel(program: Program, buffers: Buffers, grid: () => Grid): Kernel {
    const { label } = program;
    return this.guard(() => {
      const pipeline = this.pipelineOf(program);
      const entries = pipeline.bindings.map(({ name, binding }) => ({
        binding,
        resource: { buffer: buffers[name] },
      }));
      const bindings = this.device.createBindGroup({ label, layout: pipeline.layout, entries });
      return { label, pipeline, bindings, grid };
    });
  }

  /** The compiler's first error in a program's text, if it has one. The error does not count as a failure of the device. */
  async syntaxError(program: Program): Promise<GPUCompilationMessage | undefined> {
    const { code } = this.guard(() => this.pipelineOf(program));
    this.device.pushErrorScope("validation");
    const module = this.device.createShaderModule({ label: program.label, code });
    const scope = this.device.popErrorScope().catch(() => null);
    const [{ messages }] = await deviceWait(Promise.all([module.getCompilationInfo(), scope]));
    return messages.find(({ type }) => type === "error");
  }

  /** Has these programs compiled in the background. Otherwise a shader is compiled when it is first submitted. */
  prepare(programs: readonly Program[]): void {
    this.guard(() => programs.forEach((program) => void this.pipelineOf(program).compile()));
  }

  /**
   * Submits commands, and returns the time at which they were handed over. Some systems run them before the call
   * returns.
   */
  async submit(commands: readonly Command[]): Promise<number> {
    const missing = commands.flatMap((command) =>
      typeof command === "function" || command.pipeline.compiled ? [] : [command.pipeline],
    );
    try {
      if (missing.length > 0)
        await deviceWait(Promise.all(this.guard(() => missing.map((pipeline) => pipeline.compile()))));
    } catch (cause) {
      throw await this.failure(cause);
    }
    const start = performance.now();
    this.guard(() => this.device.queue.submit([this.encode(commands)]));
    return start;
  }

  /** Waits until all that was submitted has run. */
  finish(): Promise<void> {
    return this.wait(() => this.device.queue.onSubmittedWorkDone());
  }

  async read(buffer: GPUBuffer, bytes: number): Promise<ArrayBuffer> {
    if (bytes === 0) return new ArrayBuffer(0);
    const staging = this.allocate("readback", bytes, MAP_READ | COPY_DST);
    await this.submit([(encoder) => encoder.copyBufferToBuffer(buffer, 0, staging, 0, bytes)]);
    this.traffic.readbacks++;
    this.traffic.bytesRead += bytes;
    await this.wait(() => staging.mapAsync(MAP_READ));
    const copy = staging.getMappedRange().slice(0);
    this.free(staging);
    return copy;
  }

  /** Books the time of the passes so far, if they are being timed. */
  async collectTimes(): Promise<void> {
    await this.timer?.collect(async (querySet, count) => {
      const resolved = this.allocate("timestamps", TIMESTAMP_BYTES, QUERY_RESOLVE | COPY_SRC);
      await this.submit([(encoder) => encoder.resolveQuerySet(querySet, 0, count, resolved, 0)]);
      return this.read(resolved, 8 * count).finally(() => this.free(resolved));
    });
  }

  async dispose(): Promise<void> {
    for (const buffer of this.buffers) this.free(buffer);
    this.timer?.dispose();
    await deviceWait(this.state.pipelines.settled());
  }

  private free(buffer: GPUBuffer): void {
    buffer.destroy();
    this.buffers.delete(buffer);
  }

  private pipelineOf(program: Program): Pipeline {
    return this.state.pipelines.get(program, SHAPES[this.gpu.shape]);
  }

  private encode(commands: readonly Command[]): GPUCommandBuffer {
    const encoder = this.device.createCommandEncoder();
    let pass: GPUComputePassEncoder | undefined;
    for (const command of commands) {
      // Timestamps can only be written around a whole compute pass.
      if (typeof command === "function" || this.timer) {
        pass?.end();
        pass = undefined;
      }
      if (typeof command === "function") {
        command(encoder);
        continue;
      }
      const { workgroups, rows = 1 } = command.grid();
      if (workgroups === 0 || !command.pipeline.compiled) continue;
      pass ??= encoder.beginComputePass(
        this.timer && { timestampWrites: this.timer.writesFor(command.label) },
      );
      pass.setPipeline(command.pipeline.compiled);
      pass.setBindGroup(0, command.bindings);
      pass.dispatchWorkgroups(workgroups, rows);
      this.traffic.dispatches++;
    }
    pass?.end();
    return encoder.finish();
  }

  private allocate(label: string, size: number, usage: number): GPUBuffer {
    if (size > this.gpu.bindingBytes) {
      const sizes = `${size} bytes for its ${label}, and ${this.gpu.name} binds at most ${this.gpu.bindingBytes}`;
      throw new CavityError(
        "device",
        `the problem is too large for the device: it needs ${sizes}; use the cpu engine`,
      );
    }
    const buffer = this.guard(() => this.device.createBuffer({ label, size, usage }));
    this.buffers.add(buffer);
    return buffer;
  }

  /** Runs synchronous calls in error scopes, so that two engines on one device never see each other's errors. */
  private guard<Result>(calls: () => Result): Result {
    for (const kind of ERROR_KINDS) this.device.pushErrorScope(kind);
    try {
      return calls();
    } finally {
      this.checks.push(...ERROR_KINDS.map(() => this.device.popErrorScope().catch(() => null)));
    }
  }

  private async wait(begin: () => Promise<unknown>): Promise<void> {
    const start = performance.now();
    try {
      await deviceWait(begin(), this.device.queue);
    } catch (cause) {
      throw await this.failure(cause);
    } finally {
      this.traffic.waitSeconds += (performance.now() - start) / 1000;
    }
    const error = await this.firstError();
    if (error !== undefined) throw await this.failure(error);
  }

  private async firstError(): Promise<string | undefined> {
    const errors = await Promise.all(this.checks.splice(0));
    return this.state.lost === undefined
      ? errors.find(Boolean)?.message
      : `the device was lost (${this.state.lost})`;
  }

  private async failure(cause: unknown): Promise<CavityError> {
    const reason = ((await this.firstError()) ?? messageOf(cause)).trim().split("\n")[0];
    return new CavityError("device", `the gpu engine failed: ${reason}`, { cause });
  }
}
