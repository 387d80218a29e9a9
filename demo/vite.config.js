import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";

// With these headers the CPU engine can use threads. On a host that sets none, a service worker adds them.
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
