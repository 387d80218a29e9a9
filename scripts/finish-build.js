// Bundles the command, since loading a hundred small modules would take longer than solving a small formula.
// Before that, it bundles the XML parser, for the reason that src/formats/xcsp/sax.ts gives.
import { chmodSync } from "node:fs";
import { build } from "vite";

await build({
  configFile: false,
  logLevel: "warn",
  plugins: [
    {
      name: "empty-stream",
      enforce: "pre",
      resolveId: (id) => (id === "stream" ? "\0stream" : null),
      load: (id) => (id === "\0stream" ? "export {};" : null),
    },
  ],
  build: {
    lib: { entry: "dist/formats/xcsp/sax.js", formats: ["es"], fileName: () => "sax.js" },
    license: { fileName: "LICENSES.md" },
    outDir: "dist/formats/xcsp",
    emptyOutDir: false,
    minify: false,
  },
});

await build({
  configFile: false,
  logLevel: "warn",
  // Commander is bundled too, since loading it by itself takes a tenth of a small run.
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
