// What the host needs to know about a shader is read from its text, so that there is no second copy to keep.

export interface Binding {
  readonly name: string;
  readonly binding: number;
  readonly type: GPUBufferBindingType;
}

export function bindingsOf(source: string): Binding[] {
  return Array.from(source.matchAll(/@binding\((\d+)\) var<([^>]+)> (\w+)/g), ([, binding, space, name]) => ({
    name,
    binding: Number(binding),
    type: space === "uniform" ? "uniform" : space.includes("read_write") ? "storage" : "read-only-storage",
  }));
}

/** The value of a line such as `const BINS = 4096u;`. */
export function constantOf(source: string, name: string): number {
  const match = new RegExp(`const ${name} = ([\\d.]+)`).exec(source);
  if (!match) throw new Error(`the shader has no constant ${name}`);
  return Number(match[1]);
}

export type Constants = Readonly<Record<string, number | boolean>>;

/**
 * Turns every `override` into a `const`, with the given value or else its own. Safari cannot evaluate all overrides,
 * and a constant can size an array.
 */
export function withConstants(source: string, constants: Constants): string {
  return source.replace(
    /^override (\w+): (\w+) = ([^;]+);/gm,
    (_line, name: string, type: string, own: string) => `const ${name}: ${type} = ${constants[name] ?? own};`,
  );
}

/** A WGSL struct of 4-byte scalars. */
export class Struct {
  readonly bytes: number;
  private readonly fields: { name: string; float: boolean }[];

  constructor(source: string, name: string) {
    const body = new RegExp(`struct ${name} \\{([^}]*)\\}`).exec(source)?.[1] ?? "";
    this.fields = Array.from(body.matchAll(/^\s*(\w+): (\S+),/gm), ([, name, type]) => ({
      name,
      float: type === "f32",
    }));
    this.bytes = 4 * this.fields.length;
  }

  offsetOf(field: string): number {
    const index = this.fields.findIndex(({ name }) => name === field);
    if (index < 0) throw new Error(`the struct has no field ${field}`);
    return 4 * index;
  }

  /** The struct's bytes. Fields that `values` lacks are 0. */
  pack(values: Readonly<Record<string, number | undefined>>): ArrayBuffer {
    const view = new DataView(new ArrayBuffer(this.bytes));
    this.fields.forEach(({ name, float }, index) =>
      view[float ? "setFloat32" : "setUint32"](4 * index, values[name] ?? 0, true),
    );
    return view.buffer;
  }

  unpack(bytes: ArrayBuffer): Record<string, number> {
    const view = new DataView(bytes);
    return Object.fromEntries(
      this.fields.map(({ name, float }, index) => [
        name,
        view[float ? "getFloat32" : "getUint32"](4 * index, true),
      ]),
    );
  }
}

/** The WGSL of a user's rule, and the call of its function. */
export interface Twin {
  readonly source: string;
  readonly call: string;
}

/** Puts a twin into a shader that includes shaders/include/rules.wgsl. The twin goes first, so its lines keep their numbers. */
export function withTwin(source: string, twin: Twin | undefined): string {
  return twin ? `${twin.source}\n${source.replace("/* twin */ vec3f()", twin.call)}` : source;
}
