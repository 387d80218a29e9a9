// Writes src/generated/: the constants and memory maps of scripts/layouts/, and then the shaders and the WebAssembly
// kernels as TypeScript modules, so that the library needs no loader, file access or bundler plug-in to find them.
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { runnerImport } from "vite";

// Node 20 cannot import TypeScript by itself.
const { MODULES, WGSL_CONSTANTS } = (await runnerImport("./scripts/layouts/index.ts")).module;

const NOTICE = "// Written by scripts/embed.js. Do not edit.\n";
/** A function of up to this many WebAssembly expressions counts as small. */
const SMALL_FUNCTION = 150;

/** The compiled entry, in base64. */
async function compile(entry, ...features) {
  const flags = [entry, "--outFile", "module.wasm", "-O3", "--runtime", "stub", "--noAssert"];
  flags.push("--importMemory", "--noExportMemory", "--maximumMemory", "65536", ...features);
  let binary;
  const { error, stderr } = await asc.main(flags, {
    writeFile: (_name, contents) => void (binary = contents),
  });
  // The compiler warns of every vector and address, which would bury the errors.
  if (error) throw new Error(stderr.toString().replace(/^WARNING [^]*?\n\n/gm, ""), { cause: error });
  return Buffer.from(binary).toString("base64");
}

/** WGSL has no imports, so a line `// include: path` stands for that file, once. */
function readShader(path, seen = new Set()) {
  if (seen.has(path)) return "";
  seen.add(path);
  if (path === "generated/constants.wgsl") return WGSL_CONSTANTS;
  const text = readFileSync(`shaders/${path}`, "utf8");
  return text.replace(/^\/\/ include: (\S+)/gm, (_line, included) => readShader(included, seen));
}

const passes = readdirSync("shaders", { recursive: true })
  .map((path) => path.replaceAll("\\", "/"))
  .filter((path) => path.endsWith(".wgsl") && !path.startsWith("include/"))
  .sort()
  .map((path) => `  ${JSON.stringify(path.slice(0, -5))}: ${JSON.stringify(readShader(path))} as string,\n`);

rmSync("src/generated", { recursive: true, force: true });
mkdirSync("src/generated", { recursive: true });
for (const [name, text] of Object.entries(MODULES)) writeFileSync(`src/generated/${name}.ts`, NOTICE + text);
writeFileSync("src/generated/shaders.ts", `${NOTICE}export const SHADERS = {\n${passes.join("")}};\n`);

/** The version and a digest of the source, which any build of the same source repeats, with or without git. */
function revision() {
  const files = ["src", "assembly", "shaders", "scripts/layouts"]
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true }).map((path) => `${folder}/${path.replaceAll("\\", "/")}`),
    )
    .filter((path) => /\.(ts|wgsl)$/.test(path) && !path.startsWith("src/generated/"));
  const digest = createHash("sha256");
  for (const path of files.sort())
    digest.update(`${path}\0${readFileSync(path, "utf8").replaceAll("\r\n", "\n")}\0`);
  return `${JSON.parse(readFileSync("package.json", "utf8")).version}+${digest.digest("hex").slice(0, 10)}`;
}

writeFileSync("src/generated/revision.ts", `${NOTICE}export const REVISION = "${revision()}" as string;\n`);

/** The same module with every small function inlined, which JavaScript engines may not do. */
function inlined(base64) {
  const module = binaryen.readBinary(Buffer.from(base64, "base64"));
  const { SIMD128, Atomics, BulkMemory, MutableGlobals, NontrappingFPToInt, SignExt } = binaryen.Features;
  module.setFeatures(SIMD128 | Atomics | BulkMemory | MutableGlobals | NontrappingFPToInt | SignExt);
  binaryen.setAlwaysInlineMaxSize(SMALL_FUNCTION);
  module.runPasses(["inlining-optimizing"]);
  return Buffer.from(module.emitBinary()).toString("base64");
}

/** Writes a module that runs on threads, built for memory of its own and for shared memory. */
async function writeProgram(file, name, entry, finish = (base64) => base64) {
  const build = async (...flags) => finish(await compile(entry, "--enable", "simd,threads", ...flags));
  const program = { private: await build(), shared: await build("--sharedMemory") };
  writeFileSync(`src/generated/${file}.ts`, `${NOTICE}export const ${name} = ${JSON.stringify(program)};\n`);
}

/** Writes a module as JavaScript, for where WebAssembly can have no memory. It must use no SIMD. */
async function writeScript(file, entry) {
  const module = binaryen.readBinary(
    Buffer.from(await compile(entry, "--disable", "bulk-memory,nontrapping-f2i,sign-extension"), "base64"),
  );
  const body = module
    .emitAsmjs()
    .replace(/^import .*/gm, "")
    .split("var retasmFunc")[0];
  const exported = "export const instantiate = (imports: object): object => asmFunc(imports);\n";
  writeFileSync(`src/generated/${file}.ts`, `${NOTICE}// @ts-nocheck\n${body}${exported}`);
}

await writeScript("probsat-script", "assembly/probsat/index.ts");
await writeProgram("engine-kernels", "ENGINE_KERNELS", "assembly/engine/index.ts");
await writeProgram("probsat-kernels", "PROBSAT_KERNELS", "assembly/probsat/index.ts");
await writeProgram("numbers-kernels", "NUMBERS_KERNELS", "assembly/numbers.ts");
await writeProgram("passes-kernels", "PASSES_KERNELS", "assembly/passes.ts");
await writeScript("passes-script", "assembly/passes.ts");
await writeProgram("coloring-kernels", "COLORING_KERNELS", "assembly/coloring/index.ts", inlined);
await writeProgram("factors-kernels", "FACTORS_KERNELS", "assembly/factors/index.ts", inlined);
await writeProgram("tabu-kernels", "TABU_KERNELS", "assembly/tabu.ts", inlined);
