// Compiles shaders in the background, once for each device.
import { SHADERS } from "../../generated/shaders.js";
import { bindingsOf, withConstants, withTwin } from "./wgsl.js";
import type { Binding, Constants, Twin } from "./wgsl.js";

/** A shader, and the values of its overrides beside those of the shape. */
export interface Program {
  /** The name under which the pass's time is reported. */
  readonly label: string;
  readonly shader: keyof typeof SHADERS;
  readonly constants?: Constants;
  readonly twin?: Twin;
}

/** The value of GPUShaderStage.COMPUTE, which Node does not have as a global. */
const COMPUTE = 4;

export class Pipeline {
  readonly code: string;
  readonly bindings: Binding[];
  readonly layout: GPUBindGroupLayout;
  compiled: GPUComputePipeline | undefined;
  compiling: Promise<unknown> | undefined;

  constructor(
    private readonly device: GPUDevice,
    private readonly label: string,
    source: string,
    twin: Twin | undefined,
  ) {
    this.code = withTwin(source, twin);
    this.bindings = bindingsOf(source);
    const entries = this.bindings.map(({ binding, type }) => ({
      binding,
      visibility: COMPUTE,
      buffer: { type },
    }));
    this.layout = device.createBindGroupLayout({ label, entries });
  }

  /** Starts to compile, unless that has begun. A failure is reported only to a caller that waits for the result. */
  compile(): Promise<unknown> {
    if (this.compiling) return this.compiling;
    const { device, label, code } = this;
    const layout = device.createPipelineLayout({ label, bindGroupLayouts: [this.layout] });
    const compute = { module: device.createShaderModule({ label, code }), entryPoint: "main" };
    this.compiling = device
      .createComputePipelineAsync({ label, layout, compute })
      .then((pipeline) => (this.compiled = pipeline));
    this.compiling.catch(() => undefined);
    return this.compiling;
  }
}

/** A device's compiled pipelines. They are kept, since a study makes thousands of engines on one device. */
export class Pipelines {
  private readonly known = new Map<string, Pipeline>();

  constructor(private readonly device: GPUDevice) {}

  get({ shader, constants, twin }: Program, shape: Constants): Pipeline {
    const key = JSON.stringify([shader, constants, shape, twin]);
    const pipeline =
      this.known.get(key) ??
      new Pipeline(this.device, shader, withConstants(SHADERS[shader], { ...shape, ...constants }), twin);
    this.known.set(key, pipeline);
    return pipeline;
  }

  /** Waits until nothing is compiling. Dawn may crash if the process ends while it compiles. */
  async settled(): Promise<void> {
    await Promise.allSettled(Array.from(this.known.values()).flatMap(({ compiling }) => compiling ?? []));
  }
}
