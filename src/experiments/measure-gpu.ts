// Finds out on this machine whether the GPU gives right figures, and from what size it solves faster than the CPU.
import { usableThreads } from "#platform";
import { CavityError, messageOf } from "../base/errors.js";
import { grouped } from "../base/grouped.js";
import { checkOptions } from "../base/options.js";
import { devices } from "../engine/devices.js";
import type { Adapter } from "../engine/devices.js";
import { REVISION } from "../generated/revision.js";
import type { Formula } from "../problem/cnf/formula.js";
import { randomKSat } from "../problem/cnf/random-ksat.js";
import { solve } from "../solvers/sat/solve.js";
import { mixedLengths } from "../validation/suite.js";
import { validate } from "../validation/validate.js";
import type { Check } from "../validation/validate.js";

const GPU_REPORT_VERSION = 2;

/**
 * The variables of the random 3-SAT formulas that are timed. Only a hardware GPU could win, so only it gets the larger
 * sizes.
 */
const SIZES = { always: [10_000, 50_000], onHardware: [250_000, 1_000_000] };
const ALPHA = 4.15;
/** No size is begun that might not end within so many seconds of timing. */
const TIMING_SECONDS = 45;
/** A solve on the GPU has lost, and is stopped, after this multiple of the CPU's time and so many seconds more. */
const GPU_LIMIT = { perCpuSecond: 1.5, fixed: 2 };

/**
 * About how many checks the built-in suite has, on the cpu engine alone and on both engines. Only the report of
 * progress uses these.
 */
const SUITE_CHECKS = { cpu: 800, both: 1700 };

export interface MeasureGpuOptions {
  /** Validate on the whole built-in suite, which takes a minute or two more, and not on one formula of mixed lengths. */
  readonly wholeSuite?: boolean;
  readonly signal?: AbortSignal;
  /** Told in a few words what is being done. */
  readonly onStatus?: (status: string) => void;
}

/** One solve on one engine. The gpu engine's time includes opening the device and compiling the shaders. */
interface Timing {
  readonly seconds: number;
  /** False if the solve was stopped for taking too long. */
  readonly solved: boolean;
  /** The nanoseconds of message passing for each edge update. Absent if no batch of sweeps ended. */
  readonly nsPerEdge?: number;
}

interface SizeTimings {
  readonly variables: number;
  readonly clauses: number;
  readonly literals: number;
  readonly cpu: Timing;
  readonly gpu?: Timing;
}

export interface GpuReport {
  readonly version: typeof GPU_REPORT_VERSION;
  /** The version of cavity. */
  readonly revision: string;
  /** The threads that the cpu engine could use. */
  readonly threads: number;
  readonly adapter: Adapter | null;
  readonly validation: { readonly passed: boolean; readonly checks: number; readonly failed: Check[] };
  /** Solves of random 3-SAT at α = 4.15, from the smallest. */
  readonly timings: SizeTimings[];
  /** Where the device has timestamps: the time of each kind of pass by the device's clock, in one more solve or as much of it as its time allowed. */
  readonly passSeconds?: Readonly<Record<string, number>>;
  /** The literals from which the GPU wins, for the option `gpuFrom`. It is null if the GPU should never be taken. */
  readonly gpuFrom: number | null;
  /** The result in a sentence or two. */
  readonly verdict: string;
  /** The parts of the measurement that could not be made. */
  readonly errors: { readonly part: string; readonly message: string }[];
}

/**
 * The size from which the GPU has won at every larger size. Between a loss and a win, the ratio of the times is taken
 * to be a power of the size.
 */
export function winningSize(timings: readonly SizeTimings[]): number | null {
  const leads = timings.flatMap(({ literals, cpu, gpu }) =>
    gpu ? [{ literals, lead: Math.log(cpu.seconds / gpu.seconds), solved: gpu.solved }] : [],
  );
  const lastLoss = leads.findLastIndex(({ lead, solved }) => lead <= 0 || !solved);
  if (lastLoss === leads.length - 1) return null;
  if (lastLoss < 0) return leads[0].literals;
  const [loss, win] = [leads[lastLoss], leads[lastLoss + 1]];
  const share = loss.solved ? loss.lead / (loss.lead - win.lead) : 1;
  return Math.round(loss.literals * (win.literals / loss.literals) ** share);
}

function verdictOf(
  { adapter, validation, timings, gpuFrom }: Omit<GpuReport, "verdict">,
  hadDevice: boolean,
): string {
  const { passed, checks, failed } = validation;
  const outcome = passed
    ? `All ${grouped(checks)} checks passed`
    : failed.length > 0
      ? `${grouped(failed.length)} of ${grouped(checks)} checks FAILED`
      : `Only ${grouped(checks)} checks could be made`;
  if (!adapter || !hadDevice) {
    const cause = adapter ? `${adapter.name} gave no device` : "There is no WebGPU adapter";
    const ofCpu =
      failed.length > 0
        ? `${grouped(failed.length)} of its ${grouped(checks)} checks FAILED`
        : `it passed ${grouped(checks)} checks`;
    return `${cause}, so no GPU was checked. The CPU engine is the one to use, and ${ofCpu}.`;
  }
  if (adapter.software)
    return `${outcome} on ${adapter.name}. It is software and no real GPU, so the CPU engine is the one to use.`;
  const largest = timings.findLast(({ gpu }) => gpu)?.clauses;
  const advice =
    gpuFrom !== null
      ? `The GPU wins from about ${grouped(gpuFrom)} literals, which is ${grouped(Math.round(gpuFrom / 3))} clauses of 3-SAT`
      : passed && largest
        ? `The CPU is faster at ${grouped(largest)} clauses, the largest size measured`
        : "The GPU should not be used";
  return `${outcome} on ${adapter.name}. ${advice}.`;
}

/** Runs the parts of a measurement. Each part is tried whatever has become of the others. */
class Measurement {
  readonly errors: GpuReport["errors"] = [];
  /** Whether any check has run on a device. */
  hadDevice = false;

  constructor(private readonly options: MeasureGpuOptions) {}

  async attempt<Result>(part: string, work: () => Promise<Result>): Promise<Result | undefined> {
    this.options.onStatus?.(part);
    const result = await work().catch((error: unknown) => {
      this.errors.push({ part, message: messageOf(error) });
      return undefined;
    });
    if (this.options.signal?.aborted) throw new CavityError("stopped", "the measurement was interrupted");
    return result;
  }

  async validate(hasAdapter: boolean): Promise<GpuReport["validation"]> {
    const { wholeSuite, signal, onStatus } = this.options;
    const checks: Check[] = [];
    await this.attempt("Validating", () =>
      validate(wholeSuite ? undefined : mixedLengths(), {
        engine: hasAdapter ? "auto" : "cpu",
        signal,
        onCheck: (check) => {
          checks.push(check);
          this.hadDevice ||= check.engine === "gpu";
          const total = wholeSuite
            ? ` of about ${grouped(SUITE_CHECKS[this.hadDevice ? "both" : "cpu"])}`
            : "";
          onStatus?.(`Comparing with the reference: ${grouped(checks.length)}${total} checks`);
        },
        onWarning: (message) => this.errors.push({ part: "Opening the device", message }),
      }),
    );
    const failed = checks.filter(({ maxError, tolerance }) => !(maxError <= tolerance));
    return { passed: failed.length === 0 && this.errors.length === 0, checks: checks.length, failed };
  }

  time(formula: Formula, engine: "cpu" | "gpu", time: number): Promise<Timing | undefined> {
    return this.attempt(`Timing the ${engine} engine on ${grouped(formula.clauses)} clauses`, async () => {
      const { status, stats } = await solve(formula, { engine, time, signal: this.options.signal });
      const nsPerEdge =
        stats.edgeUpdates > 0 ? (1e9 * stats.seconds.propagate) / stats.edgeUpdates : undefined;
      return { seconds: stats.seconds.total, solved: status === "sat", nsPerEdge };
    });
  }

  /** Timestamps slow a solve, so the passes are timed in a solve of their own. */
  timePasses(formula: Formula, time: number): Promise<GpuReport["passSeconds"]> {
    return this.attempt("Timing each pass", async () => {
      const { stats } = await solve(formula, {
        engine: "gpu",
        time,
        timePasses: true,
        signal: this.options.signal,
      });
      return stats.gpu?.passSeconds;
    });
  }
}

const gpuLimit = (cpuSeconds: number): number => GPU_LIMIT.perCpuSecond * cpuSeconds + GPU_LIMIT.fixed;
const formulaOf = (variables: number): Formula => randomKSat({ variables, alpha: ALPHA });

async function timeSizes(measurement: Measurement, adapter: Adapter | null): Promise<SizeTimings[]> {
  const timings: SizeTimings[] = [];
  const deadline = performance.now() / 1000 + TIMING_SECONDS;
  for (const variables of [...SIZES.always, ...(adapter?.software === false ? SIZES.onHardware : [])]) {
    const left = deadline - performance.now() / 1000;
    const last = timings.at(-1);
    const expected = last ? (last.cpu.seconds * variables) / last.variables : 0;
    if (expected + gpuLimit(expected) > left || variables > (adapter?.maxVariables ?? Infinity)) break;
    const formula = formulaOf(variables);
    const cpu = await measurement.time(formula, "cpu", left / (1 + GPU_LIMIT.perCpuSecond));
    if (!cpu) break;
    const gpu = adapter ? await measurement.time(formula, "gpu", gpuLimit(cpu.seconds)) : undefined;
    timings.push({ variables, clauses: formula.clauses, literals: formula.literals.length, cpu, gpu });
    if (adapter && !gpu) break;
  }
  return timings;
}

/** Validates the first adapter, times both engines at a few sizes, and says from what size the GPU wins. It takes under a minute. */
export async function measureGpu(options: MeasureGpuOptions = {}): Promise<GpuReport> {
  checkOptions(options, [], ["wholeSuite", "signal", "onStatus"]);
  const measurement = new Measurement(options);
  const adapter = (await measurement.attempt("Looking for an adapter", devices))?.at(0) ?? null;
  const validation = await measurement.validate(adapter !== null);
  const timings = await timeSizes(measurement, measurement.hadDevice ? adapter : null);
  const timed = timings.findLast(({ gpu }) => gpu?.solved) ?? timings.find(({ gpu }) => gpu);
  const report = {
    version: GPU_REPORT_VERSION,
    revision: REVISION,
    threads: Math.max(1, usableThreads()),
    adapter,
    validation,
    timings,
    passSeconds:
      timed && (await measurement.timePasses(formulaOf(timed.variables), gpuLimit(timed.cpu.seconds))),
    gpuFrom: validation.passed && adapter?.software === false ? winningSize(timings) : null,
    errors: measurement.errors,
  } as const;
  return { ...report, verdict: verdictOf(report, measurement.hadDevice) };
}

/** The timings as a table of text, with its header first. */
export function timingTable({ adapter, timings }: GpuReport): string[][] {
  const gpu = adapter?.software ? "gpu engine, in software" : "gpu engine";
  const cellsOf = (timing: Timing | undefined): string[] => [
    timing ? `${timing.solved ? "" : "over "}${timing.seconds.toFixed(2)} s` : "–",
    timing?.nsPerEdge?.toPrecision(3) ?? "–",
  ];
  return [
    ["clauses", "cpu engine", "ns per edge", ...(adapter ? [gpu, "ns per edge"] : [])],
    ...timings.map((size) => [
      grouped(size.clauses),
      ...cellsOf(size.cpu),
      ...(adapter ? cellsOf(size.gpu) : []),
    ]),
  ];
}
