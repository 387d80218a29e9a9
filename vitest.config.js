import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { adapterEnvironment } from "./scripts/software-adapter.js";

// The Vulkan loader reads these when a process starts, so they must be set before the test processes do.
Object.assign(process.env, adapterEnvironment());
// Mesa's layer that orders the adapters loads with any driver, and without a desktop it writes to standard error.
process.env.NODEVICE_SELECT = "1";
// The tests must not follow a measurement of the user's own GPU.
process.env.XDG_CACHE_HOME = fileURLToPath(new URL("node_modules/.cache/tests", import.meta.url));
process.env.NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ""} --import=${new URL("test/support/two-cores.js", import.meta.url)}`;

if (process.argv.includes("--tags-filter=!linux"))
  console.log("The tests that need Linux are left out, and count as skipped. npm run test:linux runs them.");

const SOURCE = fileURLToPath(new URL("src/", import.meta.url)).replaceAll("\\", "/");
const BUILT = SOURCE.replace(/src\/$/, "dist/");

/** Gives the tests dist/ in place of src/. Node then loads the library itself, and hot loops run several times faster. */
const builtLibrary = {
  name: "built-library",
  enforce: "pre",
  async resolveId(source, importer) {
    const { id } = (await this.resolve(source, importer)) ?? {};
    return id?.startsWith(SOURCE) ? id.replace(SOURCE, BUILT).replace(/\.ts$/, ".js") : id;
  },
};

// The scripts of package.json build first, and pass `--mode built`.
export default defineConfig(({ mode }) => ({
  plugins: mode === "built" ? [builtLibrary] : [],
  resolve: { alias: { "#platform": `${SOURCE}base/platform/node.ts` } },
  test: {
    include: ["test/**/*.test.ts"],
    server: { deps: { external: [/\/dist\//] } },
    tags: [{ name: "linux", description: "Needs Linux, sh, GNU parallel, or Python with NumPy." }],
    pool: "forks",
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
