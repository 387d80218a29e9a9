// What node.ts and browser.ts each provide. The package's `#platform` import picks one of them.

/** The WebGPU entry point. Node's keeps the process alive until it is released. */
export interface GpuHandle {
  readonly gpu: GPU;
  release(): void;
}

/** What a helper thread needs to run a module's tasks. */
export interface HelperJob {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly thread: number;
  /**
   * The first use of a page can cost more than a sweep over it. So the `helpers` may begin by touching the pages
   * between them, from the top down, for as long as the word at index `whileAt` is 0.
   */
  readonly touch?: { readonly helpers: number; readonly whileAt: number };
}

export interface Helper {
  terminate(): Promise<void>;
}

/** A helper's whole program, as text so that it needs no file and no bundler support. */
export const HELPER_SOURCE = `({ module, memory, thread, touch }) => {
  const words = new Int32Array(memory.buffer);
  for (let at = words.length - 1024 * thread; touch && at > 0 && !words[touch.whileAt]; at -= 1024 * touch.helpers)
    Atomics.or(words, at, 0);
  const { serve } = new WebAssembly.Instance(module, { env: { memory, "Math.log": Math.log } }).exports;
  while (serve(thread));
}`;
