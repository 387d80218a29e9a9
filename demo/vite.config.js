import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";

// With these headers the CPU engine can use threads. The built site works without them, on one thread.
const headers = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

export default defineConfig({
  root: fileURLToPath(new URL(".", import.meta.url)),
  base: "./",
  server: { headers },
  worker: { format: "es" },
  build: { outDir: "../site", emptyOutDir: true },
});
