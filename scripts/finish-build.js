// Bundles the command, since loading a hundred small modules would take longer than solving a small formula.
import { chmodSync } from "node:fs";
import { build } from "vite";

await build({
  configFile: false,
  logLevel: "warn",
  // Loading Commander by itself takes a tenth of a small run.
  ssr: { noExternal: ["commander"] },
  build: {
    minify: true,
    license: { fileName: "LICENSES.md" },
    ssr: "dist/cli/bin.js",
    outDir: "dist/bin",
    target: "node20",
    rolldownOptions: {
      output: {
        entryFileNames: "cavity.js",
        chunkFileNames: "[name].js",
        codeSplitting: { groups: [{ name: "main", tags: ["$initial"] }] },
      },
    },
  },
});
chmodSync("dist/bin/cavity.js", 0o755);
