// Runs a WebAssembly module on several threads that share its memory. The host posts a task of numbered items, and
// every thread takes items until none is left. The host takes items too, so a task ends even if no helper thread ever
// arrives. assembly/threads.ts is the other side.
import { nextTask, usableThreads } from "#platform";
import { CavityError } from "./errors.js";
import { Helper } from "./helpers.js";
import type { Pace } from "./pace.js";
import * as map from "../generated/threads-map.js";
import { moduleBytes, PAGE_BYTES } from "./wasm.js";

export type Script = (imports: object) => object;

/** A WebAssembly module in base64, built for memory of its own and for shared memory. */
interface Binaries {
  readonly private: string;
  readonly shared: string;
}

/** A WebAssembly module translated to JavaScript, which gives the same results more slowly and uses no helper thread. */
interface Translation {
  script(): Promise<Script>;
}

/** What every module exports. assembly/threads.ts implements the sharing of items. */
interface Kernels {
  post(task: number, first: number, end: number): void;
  /** Does one item. Returns false if there was none left. */
  take(thread: number): boolean;
  isDone(): boolean;
}

/** WebAssembly addresses have 32 bits. */
export const MOST_BYTES = 2 ** 32 - PAGE_BYTES;
/**
 * How long the host sleeps while it waits for a helper. It then yields, so that the event loop can report a helper that
 * has died.
 */
const WAIT_MS = 20;
/** A host that cannot yield gives a helper up for dead after this long. */
const PRESUMED_DEAD_MS = 60_000;

const modules = new Map<string, WebAssembly.Module>();

function importsFor(memory: WebAssembly.Memory): WebAssembly.Imports {
  return { env: { memory, "Math.log": Math.log } };
}

/** The threads for work that could keep `worthwhile` of them busy, within what the caller and the machine allow. */
export function threadsFor({ threads }: { readonly threads?: number }, worthwhile: number): number {
  return worthwhile < 2 ? 1 : Math.max(1, Math.min(threads ?? usableThreads(), Math.floor(worthwhile)));
}

export function recordAt(thread: number): number {
  return map.FIRST_RECORD + thread * map.RECORD_BYTES;
}

/**
 * A module's memory and the threads that work on it. Thread 0 is the host, and each other has a helper. Any thread
 * may do any item of a task, so a late helper holds nothing up, and results must not depend on which thread does what.
 */
export class Threads {
  /** Views of the whole memory. */
  readonly words: Int32Array;
  readonly floats: Float32Array;
  readonly doubles: Float64Array;
  private readonly helpers: Helper[] = [];
  private failure: CavityError | undefined;

  /** `owner` names the module in errors. */
  constructor(
    readonly count: number,
    private readonly owner: string,
    /** The module's exports. */
    readonly kernels: Kernels,
    private readonly memory: WebAssembly.Memory,
    /** The compiled module that helpers run. Absent where memory cannot be shared. */
    private readonly helperModule: WebAssembly.Module | undefined,
  ) {
    this.words = new Int32Array(memory.buffer);
    this.floats = new Float32Array(memory.buffer);
    this.doubles = new Float64Array(memory.buffer);
    this.set(map.WORKING_THREADS, 1);
  }

  /** Starts a helper for each thread from 1 to below `end` that has none yet. */
  startHelpers(end = this.count): void {
    const { helperModule: module, memory, helpers } = this;
    while (module && helpers.length + 1 < end) {
      this.set(map.WORKING_THREADS, helpers.length + 2);
      this.set(map.CORES, Math.max(2, usableThreads()));
      helpers.push(Helper.hire({ module, memory, thread: helpers.length + 1 }, this.onDeath));
    }
  }

  private readonly onDeath = (cause: string): void => {
    this.failure ??= new CavityError("worker", `a thread of ${this.owner} died: ${cause}`);
  };

  get(address: number): number {
    return this.words[address / 4] >>> 0;
  }

  set(address: number, value: number): void {
    this.words[address / 4] = value;
  }

  /** One f64 field of each thread's record. */
  results(field: number): number[] {
    return Array.from({ length: this.count }, (_, thread) => this.doubles[(recordAt(thread) + field) / 8]);
  }

  /** Runs the items `0 … end` of a task. */
  run(task: number, end: number, pace?: Pace): Promise<void> {
    this.post(task, 0, end);
    return this.join(pace);
  }

  /** Has the helpers begin the items `first … end` of a task. Call `join` before any other task. */
  post(task: number, first: number, end: number): void {
    this.kernels.post(task, first, end);
  }

  /**
   * Does the items that are left, and waits for those that helpers have taken. A `pace` may stop the task halfway, and
   * only `close` may follow such a stop.
   */
  async join(pace?: Pace): Promise<void> {
    while (this.kernels.take(0)) if (pace) await pace.yield();
    while (!this.failure && !this.waitAWhile()) await (pace?.yield() ?? nextTask());
    if (this.failure) throw this.failure;
  }

  /** As `run`, for a caller that cannot wait for the event loop, and whose items are all short. */
  runAtOnce(task: number, end: number): void {
    this.post(task, 0, end);
    while (this.kernels.take(0));
    for (let waits = 0; !this.waitAWhile(); waits++)
      if (waits * WAIT_MS > PRESUMED_DEAD_MS)
        throw new CavityError("worker", `a thread of ${this.owner} does not answer`);
  }

  /** Waits until the posted items are all done, or a sleep of WAIT_MS has run out. Returns whether they are done. */
  private waitAWhile(): boolean {
    const { kernels, words } = this;
    while (!kernels.isDone()) {
      const unfinished = Atomics.load(words, map.UNFINISHED / 4);
      if (unfinished > 0 && Atomics.wait(words, map.UNFINISHED / 4, unfinished, WAIT_MS) === "timed-out")
        return false;
    }
    return true;
  }

  async close(): Promise<void> {
    const { words, helpers } = this;
    Atomics.store(words, map.CLOSED / 4, 1);
    Atomics.add(words, map.POSTINGS / 4, 1);
    Atomics.notify(words, map.POSTINGS / 4);
    const atRest = Atomics.load(words, map.UNFINISHED / 4) === 0;
    await Promise.all(helpers.splice(0).map((helper) => helper.release(atRest)));
  }
}

/**
 * Lays out a module's memory. The addresses are settled first. They are written into the memory later, once its size is
 * known and it exists.
 */
export class Allocator {
  bytes: number;
  private readonly fields: [address: number, value: number][] = [];

  constructor(private readonly threads: number) {
    this.bytes = recordAt(threads);
  }

  set(field: number, value: number): void {
    this.fields.push([field, value]);
  }

  /** Reserves whole cache lines, and returns their address. */
  take(size: number): number {
    const address = this.bytes;
    this.bytes += Math.ceil(size / map.RECORD_BYTES) * map.RECORD_BYTES;
    return address;
  }

  /** As `take`, and notes the address in a field. */
  allocate(field: number, size: number): number {
    this.set(field, this.bytes);
    return this.take(size);
  }

  /** Starts a program as WebAssembly, or as its translation where WebAssembly can have no memory. */
  async start(owner: string, program: Binaries & Partial<Translation>): Promise<Threads> {
    let memory: WebAssembly.Memory;
    try {
      memory = this.reserve(owner);
    } catch (error) {
      if (!program.script || this.bytes > MOST_BYTES) throw error;
      return this.startScript(owner, await program.script());
    }
    const binary = this.binaryOf(program);
    const module = modules.get(binary) ?? (await WebAssembly.compile(moduleBytes(binary)));
    modules.set(binary, module);
    return this.open(owner, new WebAssembly.Instance(module, importsFor(memory)).exports, memory, module);
  }

  /** As `start`, for a module that is small enough for a page to compile without waiting. */
  startAtOnce(owner: string, program: Binaries): Threads {
    const memory = this.reserve(owner);
    const binary = this.binaryOf(program);
    const module = modules.get(binary) ?? new WebAssembly.Module(moduleBytes(binary));
    modules.set(binary, module);
    return this.open(owner, new WebAssembly.Instance(module, importsFor(memory)).exports, memory, module);
  }

  /** Starts a program's translation to JavaScript, on plain memory. */
  startScript(owner: string, script: Script): Threads {
    const memory = { buffer: new ArrayBuffer(this.bytes) } as WebAssembly.Memory;
    return this.open(owner, script(importsFor(memory)), memory);
  }

  private binaryOf(program: Binaries): string {
    return this.isShared ? program.shared : program.private;
  }

  private get isShared(): boolean {
    return this.threads > 1 && usableThreads() > 0;
  }

  private reserve(owner: string): WebAssembly.Memory {
    const { bytes } = this;
    if (bytes > MOST_BYTES) {
      const needed = (bytes / 2 ** 30).toFixed(1);
      throw new CavityError("limit", `${owner} would need ${needed} GiB, past its limit of 4 GiB`);
    }
    const pages = Math.ceil(bytes / PAGE_BYTES);
    try {
      return new WebAssembly.Memory({ initial: pages, maximum: pages, shared: this.isShared });
    } catch (cause) {
      // Any WebAssembly memory reserves some 10 GB of addresses, however small it is.
      const message = `out of memory: ${owner} was refused its WebAssembly memory of ${Math.ceil(bytes / 2 ** 20)} MB; under a limit on address space, Node needs the flag --disable-wasm-trap-handler`;
      throw new CavityError("limit", message, { cause });
    }
  }

  private open(
    owner: string,
    kernels: object,
    memory: WebAssembly.Memory,
    module?: WebAssembly.Module,
  ): Threads {
    const threads = new Threads(
      this.threads,
      owner,
      kernels as Kernels,
      memory,
      this.isShared ? module : undefined,
    );
    for (const [address, value] of this.fields) threads.set(address, value);
    return threads;
  }
}
