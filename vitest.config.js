import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { adapterEnvironment } from "./scripts/software-adapter.js";

// The Vulkan loader reads these when a process starts, so they must be set before the test processes do.
Object.assign(process.env, adapterEnvironment());
process.env.NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ""} --import=${new URL("test/support/two-cores.js", import.meta.url)}`;

export default defineConfig({
  resolve: { alias: { "#platform": fileURLToPath(new URL("src/base/platform/node.ts", import.meta.url)) } },
  test: {
    include: ["test/**/*.test.ts"],
    pool: "forks",
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
