// Finds SwiftShader, a WebGPU adapter that runs on the processor, and a Chromium to go with it: those of Debian's
// package `chromium` if it is installed. Otherwise they are unpacked from @sparticuz/chromium, which needs neither root
// nor a download. Its binaries are for Linux on x64; elsewhere the system's own adapter and Chrome are used.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { brotliDecompressSync } from "node:zlib";

const MODULES = fileURLToPath(new URL("../node_modules/", import.meta.url));
const PACKED = join(MODULES, "@sparticuz/chromium/bin");
const CACHE = join(MODULES, ".cache/cavity");
const INSTALLED = ["/usr/lib/chromium"].find((folder) => existsSync(join(folder, "vk_swiftshader_icd.json")));
const AVAILABLE = process.platform === "linux" && process.arch === "x64";

/** The regular files of a tar archive. */
function* tarEntries(tar) {
  const field = (start, length) => tar.toString("latin1", start, start + length).split("\0")[0];
  for (let at = 0; at < tar.length && tar[at] !== 0;) {
    const size = parseInt(field(at + 124, 12), 8);
    if (["", "0"].includes(field(at + 156, 1)))
      yield [field(at, 100), tar.subarray(at + 512, at + 512 + size)];
    at += 512 + Math.ceil(size / 512) * 512;
  }
}

/** A folder with the contents of the named archives. It appears whole or not at all. */
function unpack(name, archives) {
  const folder = join(CACHE, name);
  if (existsSync(folder)) return folder;
  mkdirSync(CACHE, { recursive: true });
  const draft = mkdtempSync(`${folder}-`);
  for (const archive of archives) {
    const bytes = brotliDecompressSync(readFileSync(join(PACKED, `${archive}.br`)));
    for (const [path, contents] of archive.endsWith(".tar") ? tarEntries(bytes) : [[archive, bytes]]) {
      mkdirSync(dirname(join(draft, path)), { recursive: true });
      writeFileSync(join(draft, path), contents, { mode: 0o755 });
    }
  }
  if (existsSync(folder)) rmSync(draft, { recursive: true });
  else renameSync(draft, folder);
  return folder;
}

const libraryPath = (...folders) => [...folders, process.env.LD_LIBRARY_PATH].filter(Boolean).join(delimiter);

/** What a process needs in its environment to find SwiftShader. A Vulkan driver that is already named stays. */
export function adapterEnvironment() {
  if (!(INSTALLED || AVAILABLE) || process.env.VK_ICD_FILENAMES) return {};
  const folder = INSTALLED ?? unpack("swiftshader", ["swiftshader.tar"]);
  return { LD_LIBRARY_PATH: libraryPath(folder), VK_ICD_FILENAMES: join(folder, "vk_swiftshader_icd.json") };
}

/** Options for playwright-core's `chromium.launch`, with WebGPU on. */
export function browserOptions() {
  const args = ["--enable-unsafe-webgpu", "--disable-background-networking", "--disable-component-update"];
  args.push("--disable-sync", "--no-first-run", "--disable-quic");
  if (!(INSTALLED || AVAILABLE)) return { channel: "chrome", args };
  const folder = INSTALLED ?? unpack("chromium", ["chromium", "swiftshader.tar", "al2023.tar"]);
  const env = { ...process.env, LD_LIBRARY_PATH: libraryPath(folder, join(folder, "lib")) };
  delete env.VK_ICD_FILENAMES;
  return { executablePath: join(folder, "chromium"), args, env };
}
