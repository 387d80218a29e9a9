import { existsSync } from "node:fs";
import { usableThreads } from "#platform";
import { grouped } from "../../base/grouped.js";
import { devices } from "../../engine/devices.js";
import type { Adapter } from "../../engine/devices.js";
import { measureGpu, timingTable } from "../../experiments/measure-gpu.js";
import type { GpuReport } from "../../experiments/measure-gpu.js";
import type { Command } from "../command.js";
import { gpuCachePath, storedGpuReport, storeGpuReport } from "../gpu-cache.js";
import type { Invocation } from "../invocation.js";
import { printable, printJson, printLines, table } from "../terminal.js";

function describe({ name, software, discrete, bindingBytes, maxVariables }: Adapter): string[] {
  const kind = software
    ? "software, used only with --engine gpu"
    : discrete
      ? "hardware, discrete"
      : "hardware";
  return [
    `gpu: ${name} (${kind})`,
    `  largest binding  ${grouped(bindingBytes / 2 ** 20)} MiB`,
    `  largest formula  ${grouped(maxVariables)} variables, with as many clauses as fit its memory at 8 to 16 bytes a literal`,
  ];
}

/** What `--engine auto` does with the first adapter. */
function policyOf(adapter: Adapter | undefined, measured: GpuReport | undefined): string {
  if (!adapter || adapter.software) return "takes the CPU";
  if (!measured)
    return `takes ${adapter.discrete ? "the GPU from about a million clauses" : "the CPU"}; cavity devices --measure finds out which is faster`;
  const { gpuFrom, adapter: timed } = measured;
  if (measured.validation?.passed === false) return "takes the CPU, since the GPU failed its validation";
  const stale = timed?.name === adapter.name ? "" : ` on ${timed?.name}; run cavity devices --measure again`;
  return `takes ${gpuFrom === null ? "the CPU" : `the GPU from ${grouped(gpuFrom)} literals`}, as measured${stale}`;
}

async function list(invocation: Invocation): Promise<number> {
  const [adapters, threads] = [await devices(), usableThreads()];
  const measured = storedGpuReport(invocation.warn);
  const lines = [
    ...(adapters.length > 0
      ? adapters.flatMap(describe)
      : ["gpu: no WebGPU adapter was found (see docs/gpu.md)"]),
    `cpu: ${threads} threads`,
    `auto: ${policyOf(adapters.at(0), measured)}`,
  ];
  await (invocation.flags.json
    ? printJson({ adapters, threads, gpuFrom: measured?.gpuFrom })
    : printLines(lines.map(printable)));
  return 0;
}

async function measure(invocation: Invocation): Promise<number> {
  const report = await measureGpu({
    signal: invocation.stop.signal,
    onStatus: (status) => invocation.status.update(() => `c ${status}`),
  });
  invocation.status.clear();
  const lines = [
    ...table(timingTable(report), 0),
    ...report.validation.failed.map(({ name, engine }) => `failed on the ${engine} engine: ${name}`),
    ...report.errors.map(({ part, message }) => `${part} failed: ${message}`),
    report.verdict,
  ];
  // The report is printed first, so that a cache folder which cannot be written does not lose it.
  await (invocation.flags.json ? printJson(report) : printLines(lines.map(printable)));
  // A run that cannot see the GPU, as on a cluster's login node, must not replace the measurement of a run that could.
  if (report.adapter?.software === false || !existsSync(gpuCachePath())) {
    storeGpuReport(report);
    invocation.note(`saved in ${printable(gpuCachePath())}`);
  }
  return report.validation.passed ? 0 : 1;
}

export const devicesCommand: Command = {
  name: "devices",
  operands: "",
  summary: "list the WebGPU adapters and their limits, or measure from what size the GPU wins",
  example: "cavity devices",
  options: ["measure", "json", "quiet"],
  run: (invocation) => (invocation.flags.measure ? measure(invocation) : list(invocation)),
};
