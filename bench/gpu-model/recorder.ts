// Records what a run asks of a device, at the level of WebGPU's own calls, so the engine needs no hook for it.
import { bindingsOf } from "../../dist/engine/gpu/wgsl.js";

const [MAP_READ, COPY_SRC, COPY_DST] = [1, 4, 8];

/** A shader with the buffers that it is bound to. */
export interface Pass {
  readonly shader: string;
  /** The shader's text, with its overrides made constants. */
  readonly code: string;
  /** The buffers, by the names that the shader gives them. */
  readonly buffers: Readonly<Record<string, GPUBuffer>>;
}

export interface Dispatch {
  readonly pass: Pass;
  readonly workgroups: number;
  readonly rows: number;
}

/** One side of a copy, or a clear. */
export interface Stream {
  readonly buffer: GPUBuffer;
  readonly offset: number;
  readonly bytes: number;
}

export type Read = (buffer: GPUBuffer) => Promise<Uint32Array>;

/** Has `listen` called with the result and the arguments of every call of a method. */
function spy<Target, Name extends keyof Target>(
  target: Target,
  name: Name,
  listen: Target[Name] extends (...args: infer Args) => infer Result
    ? (result: Result, ...args: Args) => void
    : never,
): void {
  const real = (target[name] as (...args: unknown[]) => unknown).bind(target);
  const heard = (...args: unknown[]): unknown => {
    const result = real(...args);
    (listen as (...args: unknown[]) => void)(result, ...args);
    return result;
  };
  Object.defineProperty(target, name, { value: heard });
}

/**
 * Makes `device` pass for a discrete GPU, so that it gets the passes in the shape for hardware. At each of the run's
 * readbacks, `replay` is given the commands since the last one, and can read any buffer as it is then.
 */
export function record(
  device: GPUDevice,
  replay: (commands: (Dispatch | Stream)[], read: Read) => Promise<void>,
): void {
  const [createBuffer, createEncoder] = [
    device.createBuffer.bind(device),
    device.createCommandEncoder.bind(device),
  ];
  const read: Read = async (buffer) => {
    const staging = createBuffer({ size: buffer.size, usage: MAP_READ | COPY_DST });
    const encoder = createEncoder();
    encoder.copyBufferToBuffer(buffer, 0, staging, 0, buffer.size);
    device.queue.submit([encoder.finish()]);
    await staging.mapAsync(MAP_READ);
    const words = new Uint32Array(staging.getMappedRange().slice(0));
    staging.destroy();
    return words;
  };

  const commands: (Dispatch | Stream)[] = [];
  Object.defineProperty(device, "adapterInfo", { value: { vendor: "model", type: "discrete GPU" } });
  device.createBuffer = (descriptor) => {
    if (descriptor.usage & MAP_READ) {
      const staging = createBuffer(descriptor);
      const map = staging.mapAsync.bind(staging);
      const value: GPUBuffer["mapAsync"] = (mode) => replay(commands.splice(0), read).then(() => map(mode));
      return Object.defineProperty(staging, "mapAsync", { value });
    }
    return createBuffer({ ...descriptor, usage: descriptor.usage | COPY_SRC });
  };

  const codes = new Map<GPUShaderModule, string>();
  const shaders = new Map<GPUComputePipeline, Omit<Pass, "buffers">>();
  const entries = new Map<unknown, GPUBindGroupEntry[]>();
  const passes = new Map<unknown, Pass>();
  spy(device, "createShaderModule", (module, { code }) => codes.set(module, code));
  spy(device, "createBindGroup", (group, descriptor) => entries.set(group, [...descriptor.entries]));
  spy(device, "createComputePipelineAsync", (making, { label = "", compute }) => {
    void making.then((pipeline) =>
      shaders.set(pipeline, { shader: label, code: codes.get(compute.module) ?? "" }),
    );
  });

  function passOf(pipeline: GPUComputePipeline, group: unknown): Pass {
    const { shader = "", code = "" } = shaders.get(pipeline) ?? {};
    const bufferAt = (number: number): GPUBuffer =>
      (entries.get(group)?.find(({ binding }) => binding === number)?.resource as GPUBufferBinding).buffer;
    const buffers = Object.fromEntries(
      bindingsOf(code).map(({ name, binding }) => [name, bufferAt(binding)]),
    );
    const pass = passes.get(group) ?? { shader, code, buffers };
    passes.set(group, pass);
    return pass;
  }

  spy(device, "createCommandEncoder", (encoder) => {
    spy(encoder, "clearBuffer", (_, buffer) => commands.push({ buffer, offset: 0, bytes: buffer.size }));
    spy(encoder, "copyBufferToBuffer", (_, source, from, target, to, bytes = 0) =>
      commands.push({ buffer: source, offset: from, bytes }, { buffer: target, offset: to, bytes }),
    );
    spy(encoder, "beginComputePass", (compute) => {
      let pipeline: GPUComputePipeline;
      let pass: Pass;
      spy(compute, "setPipeline", (_, set) => (pipeline = set));
      spy(compute, "setBindGroup", (_, _index, group) => (pass = passOf(pipeline, group)));
      spy(compute, "dispatchWorkgroups", (_, workgroups, rows = 1) =>
        commands.push({ pass, workgroups, rows }),
      );
    });
  });
}

/** The value of one of a pass's constants. */
export function constantIn({ code }: Pass, name: string): number {
  return Number(new RegExp(`const ${name}(?:: u32)? = (\\d+)`).exec(code)?.[1]);
}

export function invocationsOf({ pass, workgroups, rows }: Dispatch): number {
  return workgroups * rows * constantIn(pass, /@workgroup_size\((\w+)\)/.exec(pass.code)?.[1] ?? "");
}
