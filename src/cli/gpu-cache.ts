// The report of `cavity devices --measure`, kept in the user's cache folder for `--engine auto` to follow.
import { existsSync, readFileSync } from "node:fs";
import { cpus, homedir } from "node:os";
import { dirname, join } from "node:path";
import { messageOf } from "../base/errors.js";
import type { GpuReport } from "../experiments/measure-gpu.js";
import { makeFolder, OutputFile } from "../formats/files/output-file.js";

const KNOWN_VERSION: GpuReport["version"] = 2;

/** A home folder may be shared by a cluster's unlike machines, so each kind of machine has a file of its own. */
function fileName(): string {
  const cores = cpus();
  const words = `gpu ${cores.at(0)?.model ?? process.arch} ${cores.length}`.toLowerCase().match(/[a-z\d]+/g);
  return `${words?.join("-")}.json`;
}

export function gpuCachePath(): string {
  const { env, platform } = process;
  const own =
    platform === "win32"
      ? env.LOCALAPPDATA || join(homedir(), "AppData", "Local")
      : join(homedir(), platform === "darwin" ? "Library/Caches" : ".cache");
  return join(env.XDG_CACHE_HOME || own, "cavity", fileName());
}

export function storeGpuReport(report: GpuReport): void {
  const path = gpuCachePath();
  makeFolder(dirname(path));
  const file = new OutputFile(path);
  file.write(`${JSON.stringify(report, null, 2)}\n`);
  file.commit();
}

function parseReport(text: string): GpuReport {
  const report = Object(JSON.parse(text)) as Partial<GpuReport>;
  if (report.version !== KNOWN_VERSION) throw new Error(`its version is not ${KNOWN_VERSION}`);
  if (report.gpuFrom !== null && !(typeof report.gpuFrom === "number" && report.gpuFrom >= 0))
    throw new Error("its gpuFrom is no size");
  return report as GpuReport;
}

/** The stored report, if it is about a hardware GPU. A file that cannot be used gets a warning. */
export function storedGpuReport(warn: (message: string) => void): GpuReport | undefined {
  let path = "the cache folder";
  try {
    if (!existsSync((path = gpuCachePath()))) return undefined;
    const report = parseReport(readFileSync(path, "utf8"));
    return report.adapter?.software === false ? report : undefined;
  } catch (error) {
    // A user without a home folder has no cache either.
    if (existsSync(path))
      warn(`${path} is ignored: ${messageOf(error)}; cavity devices --measure writes it anew`);
    return undefined;
  }
}
