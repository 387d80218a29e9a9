import { fileURLToPath } from "node:url";
import { preview } from "vite";

/**
 * Serves the built demo as a plain static host would: from a sub-path, and with no special headers.
 * A `middleware` sees each request first.
 */
export async function serveSite(middleware) {
  const server = await preview({
    configFile: false,
    base: "/some/where/",
    build: { outDir: fileURLToPath(new URL("../site", import.meta.url)) },
    plugins: [
      middleware && {
        name: "first",
        configurePreviewServer: ({ middlewares }) => void middlewares.use(middleware),
      },
    ],
    preview: { host: "127.0.0.1", port: 0 },
  });
  return { home: server.resolvedUrls.local[0], close: () => server.close() };
}
