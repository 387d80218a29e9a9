// What node.ts and browser.ts each provide. The package's `#platform` import picks one of them.

/** The WebGPU entry point. In Node, an entry point keeps the process alive until it is released. */
export interface GpuHandle {
  readonly gpu: GPU;
  release(): void;
}

/** The adapters that are looked for. Each kind includes those before it. */
export type AdapterWish = "discrete" | "hardware" | "any";

/** What a helper thread needs to run a module's tasks. */
export interface HelperJob {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly thread: number;
}

/** A thread that runs HELPER_SOURCE on each job that it is sent. */
export interface Thread {
  send(job: HelperJob): void;
  terminate(): Promise<void>;
}

/** A helper's whole program, as text so that it needs no file and no bundler support. */
export const HELPER_SOURCE = `({ module, memory, thread }) => {
  const { postings, take, awaitTask } = new WebAssembly.Instance(module, { env: { memory, "Math.log": Math.log } }).exports;
  for (let open = true; open; ) {
    const seen = postings();
    while (take(thread));
    open = awaitTask(thread, seen);
  }
}`;
