import { deviceWait } from "#platform";
import { CavityError, messageOf } from "../../base/errors.js";
import { SHADERS } from "../../generated/shaders.js";
import type { Gpu } from "./device.js";
import { bindingsOf } from "./wgsl.js";

export type ShaderName = keyof typeof SHADERS;
export type Buffers = Readonly<Record<string, GPUBuffer>>;

/** A dispatch, with its bindings made once. */
export interface Kernel {
  readonly pipeline: GPUComputePipeline;
  readonly bindings: GPUBindGroup;
  readonly workgroups: number;
}

/** A dispatch, or a copy or a clear between dispatches. */
export type Command = Kernel | ((encoder: GPUCommandEncoder) => void);

/** The traffic of one run with its device, added up over its engines. */
export interface Traffic {
  dispatches: number;
  readbacks: number;
  bytesRead: number;
  waitSeconds: number;
}

// The values of GPUBufferUsage, GPUMapMode and GPUShaderStage, which Node does not have as globals.
const [MAP_READ, COPY_SRC, COPY_DST, UNIFORM, STORAGE] = [1, 4, 8, 64, 128];
const COMPUTE = 4;
const ERROR_KINDS: GPUErrorFilter[] = ["out-of-memory", "validation", "internal"];

interface DeviceState {
  /** Studies make thousands of engines on one device, so its pipelines are kept, by source and constants. */
  readonly pipelines: Map<string, Promise<GPUComputePipeline>>;
  lost?: string;
}

const deviceStates = new WeakMap<GPUDevice, DeviceState>();

function stateOf(device: GPUDevice): DeviceState {
  const known = deviceStates.get(device);
  if (known) return known;
  const state: DeviceState = { pipelines: new Map() };
  deviceStates.set(device, state);
  void device.lost.then(({ message, reason }) => (state.lost = message || reason));
  return state;
}

/** One engine's use of a device: its buffers, its submissions and their errors. */
export class Session {
  private readonly device: GPUDevice;
  private readonly state: DeviceState;
  private readonly buffers = new Set<GPUBuffer>();
  private checks: Promise<GPUError | null>[] = [];

  constructor(
    readonly gpu: Gpu,
    private readonly traffic: Traffic,
  ) {
    this.device = gpu.device;
    this.state = stateOf(gpu.device);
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

  write(buffer: GPUBuffer, data: ArrayBuffer | Int32Array | Uint32Array | Float32Array, offset = 0): void {
    this.guard(() => this.device.queue.writeBuffer(buffer, offset, data));
  }

  /** Binds each of the shader's variables to the buffer of the same name. */
  async kernel(
    name: ShaderName,
    constants: Record<string, number>,
    buffers: Buffers,
    workgroups: number,
  ): Promise<Kernel> {
    const pipeline = await this.pipeline(name, constants);
    const entries = bindingsOf(SHADERS[name]).map(({ name, binding }) => ({
      binding,
      resource: { buffer: buffers[name] },
    }));
    const bindings = this.guard(() =>
      this.device.createBindGroup({ label: name, layout: pipeline.getBindGroupLayout(0), entries }),
    );
    return { pipeline, bindings, workgroups };
  }

  submit(commands: readonly Command[]): void {
    this.guard(() => {
      const encoder = this.device.createCommandEncoder();
      let pass: GPUComputePassEncoder | undefined;
      for (const command of commands) {
        if (typeof command === "function") {
          pass?.end();
          pass = undefined;
          command(encoder);
        } else if (command.workgroups > 0) {
          pass ??= encoder.beginComputePass();
          pass.setPipeline(command.pipeline);
          pass.setBindGroup(0, command.bindings);
          pass.dispatchWorkgroups(command.workgroups);
          this.traffic.dispatches++;
        }
      }
      pass?.end();
      this.device.queue.submit([encoder.finish()]);
    });
  }

  /** Waits until all that was submitted has run. */
  finish(): Promise<void> {
    return this.wait(() => this.device.queue.onSubmittedWorkDone());
  }

  async read(buffer: GPUBuffer, bytes: number): Promise<ArrayBuffer> {
    if (bytes === 0) return new ArrayBuffer(0);
    const staging = this.allocate("readback", bytes, MAP_READ | COPY_DST);
    this.submit([(encoder) => encoder.copyBufferToBuffer(buffer, 0, staging, 0, bytes)]);
    this.traffic.readbacks++;
    this.traffic.bytesRead += bytes;
    await this.wait(() => staging.mapAsync(MAP_READ));
    const copy = staging.getMappedRange().slice(0);
    staging.destroy();
    this.buffers.delete(staging);
    return copy;
  }

  dispose(): void {
    for (const buffer of this.buffers) buffer.destroy();
    this.buffers.clear();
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

  private pipeline(label: ShaderName, constants: Record<string, number>): Promise<GPUComputePipeline> {
    const { device, state } = this;
    const code = SHADERS[label];
    const key = JSON.stringify(constants) + code;
    const compile = async (): Promise<GPUComputePipeline> => {
      const entries = bindingsOf(code).map(({ binding, type }) => ({
        binding,
        visibility: COMPUTE,
        buffer: { type },
      }));
      const layout = device.createPipelineLayout({
        label,
        bindGroupLayouts: [device.createBindGroupLayout({ label, entries })],
      });
      const module = this.guard(() => device.createShaderModule({ label, code }));
      return device
        .createComputePipelineAsync({ label, layout, compute: { module, constants } })
        .catch(async (cause: unknown) => {
          throw await this.failure(cause);
        });
    };
    const pipeline = state.pipelines.get(key) ?? compile();
    state.pipelines.set(key, pipeline);
    return pipeline;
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
      await deviceWait(begin());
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
