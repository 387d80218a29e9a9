// Turns the shaders and the WebAssembly kernels into TypeScript modules under src/generated/, so that the
// library needs no loader, file access or bundler plug-in to find them.
import asc from "assemblyscript/asc";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const NOTICE = "// Written by scripts/embed.js. Do not edit.\n";

/** A line of TypeScript that exports the compiled entry, in base64, as `name`. */
async function compile(name, entry, ...features) {
  const flags = [entry, "--outFile", "module.wasm", "-O3", "--runtime", "stub", "--noAssert"];
  flags.push("--importMemory", "--noExportMemory", "--maximumMemory", "65536", ...features);
  let binary;
  const { error, stderr } = await asc.main(flags, {
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) throw new Error(stderr.toString());
  return `export const ${name} = "${Buffer.from(binary).toString("base64")}" as string;\n`;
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
const kernels = ["assembly/index.ts", "--enable", "simd,threads"];
writeFileSync(
  "src/generated/kernels.ts",
  NOTICE +
    (await compile("PRIVATE_KERNELS", ...kernels)) +
    (await compile("SHARED_KERNELS", ...kernels, "--sharedMemory")),
);
writeFileSync(
  "src/generated/numbers-kernel.ts",
  NOTICE + (await compile("NUMBERS_KERNEL", "assembly/numbers.ts")),
);
