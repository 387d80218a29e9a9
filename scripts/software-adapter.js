// Finds an installed Chromium, and SwiftShader, the WebGPU adapter that comes with it and runs on the processor.
// Without them, the system's own adapter and Chrome are used.
import { existsSync, realpathSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";

const MANIFEST = "vk_swiftshader_icd.json";

/**
 * Debian's folder is searched first, since its `chromium` on the path is a script that lies away from the browser's own
 * files.
 */
const chromium = ["/usr/lib/chromium", ...(process.env.PATH ?? "").split(delimiter)]
  .map((folder) => join(folder, "chromium"))
  .find((path) => existsSync(path));

/** What a process needs in its environment to find SwiftShader. A Vulkan driver that is already named stays. */
export function adapterEnvironment() {
  if (process.env.VK_ICD_FILENAMES) return {};
  const folder = chromium && dirname(realpathSync(chromium));
  if (!folder || !existsSync(join(folder, MANIFEST))) {
    if (process.platform === "linux")
      console.warn("No SwiftShader was found. Without a GPU, install Debian's chromium, or see docs/gpu.md.");
    return {};
  }
  return {
    LD_LIBRARY_PATH: [folder, process.env.LD_LIBRARY_PATH].filter(Boolean).join(delimiter),
    VK_ICD_FILENAMES: join(folder, MANIFEST),
  };
}

/** Options for playwright-core's `chromium.launch`, with WebGPU on. */
export function browserOptions() {
  const args = ["--enable-unsafe-webgpu", "--disable-background-networking", "--disable-component-update"];
  args.push("--disable-sync", "--no-first-run", "--disable-quic");
  if (!chromium) return { channel: "chrome", args };
  const env = { ...process.env };
  delete env.VK_ICD_FILENAMES;
  return { executablePath: chromium, args, env };
}
