// Preloaded with --import, it gives a process a WebGPU that has no adapter.
Object.defineProperty(globalThis, "navigator", { value: { gpu: { requestAdapter: async () => null } } });
