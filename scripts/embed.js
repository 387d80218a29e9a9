// Turns the shaders and the WebAssembly kernels into TypeScript modules under src/generated/, so that the
// library needs no loader, file access or bundler plug-in to find them.
import asc from "assemblyscript/asc";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const NOTICE = "// Written by scripts/embed.js. Do not edit.\n";

async function compileKernels(shared) {
  const flags = ["assembly/index.ts", "--outFile", "kernels.wasm", "-O3", "--runtime", "stub", "--noAssert"];
  flags.push("--enable", "simd,threads", "--importMemory", "--noExportMemory", "--maximumMemory", "65536");
  let binary;
  const { error, stderr } = await asc.main(shared ? [...flags, "--sharedMemory"] : flags, {
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) throw new Error(stderr.toString());
  return Buffer.from(binary).toString("base64");
}

/** WGSL has no imports, so a line `// include: path` stands for that file, once. */
function readShader(path, seen = new Set()) {
  if (seen.has(path)) return "";
  seen.add(path);
  const text = readFileSync(`shaders/${path}`, "utf8");
  return text.replace(/^\/\/ include: (\S+)/gm, (_line, included) => readShader(included, seen));
}

const passes = readdirSync("shaders", { recursive: true })
  .map((path) => path.replaceAll("\\", "/"))
  .filter((path) => path.endsWith(".wgsl") && !path.startsWith("include/"))
  .sort()
  .map((path) => `  ${JSON.stringify(path.slice(0, -5))}: ${JSON.stringify(readShader(path))} as string,\n`);

mkdirSync("src/generated", { recursive: true });
writeFileSync("src/generated/shaders.ts", `${NOTICE}export const SHADERS = {\n${passes.join("")}};\n`);
writeFileSync(
  "src/generated/kernels.ts",
  `${NOTICE}export const PRIVATE_KERNELS = "${await compileKernels(false)}" as string;\n` +
    `export const SHARED_KERNELS = "${await compileKernels(true)}" as string;\n`,
);
