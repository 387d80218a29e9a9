// What solve, decimate, maxsat, color and csp print, in the manner of the SAT competition.
import { hasCode } from "../base/errors.js";
import { grouped } from "../base/grouped.js";
import { Pace } from "../base/pace.js";
import { STATUS } from "../formats/answers/status.js";
import { commitAll } from "../formats/files/output-file.js";
import type { Output } from "../formats/files/output-file.js";
import { stoppedAnswer } from "../search/answer.js";
import { Run } from "../search/run.js";
import { traceSteps } from "../search/trace.js";
import type { Answer, Progress, RunOptions, RunSummary, Stats } from "../search/types.js";
import { isSolved, nearMissLines } from "../solvers/problem-kind.js";
import type { AnyResult, ProblemKind } from "../solvers/problem-kind.js";
import type { Invocation } from "./invocation.js";
import { PrintingTime } from "./printing-time.js";
import { print, printable, printJson, printLines } from "./terminal.js";

/** The fields of a result that are printed as text. */
interface Printable extends Omit<RunSummary, "strategy"> {
  readonly status: keyof typeof STATUS;
  readonly strategy?: string;
  readonly message?: string;
  readonly fewestViolated?: number;
  readonly failed?: readonly number[];
}

export function failedLine(failed: readonly number[]): string {
  return `failed assumptions: ${failed.join(" ") || "none, as the answer is the same without them"}`;
}

export function progressLine({
  phase,
  seconds,
  sweeps,
  free,
  residual,
  complexity,
  entropy,
  violated,
  conflicts,
}: Progress): string {
  const figures = [
    `sweeps ${grouped(sweeps)}`,
    free !== undefined && `free ${grouped(free)}`,
    residual !== undefined && `residual ${residual.toExponential(1)}`,
    complexity !== undefined && `Σ ${complexity.toFixed(1)}`,
    entropy !== undefined && `entropy ${entropy.toFixed(1)}`,
    violated !== undefined && `violated ${grouped(violated)}`,
    conflicts !== undefined && `conflicts ${grouped(conflicts)}`,
  ];
  return `c ${seconds.toFixed(1).padStart(6)} s  ${phase.padEnd(9)}  ${figures.filter(Boolean).join("  ")}`;
}

/** The callbacks and limits that the command line gives every run. */
export function runHooks(
  invocation: Invocation,
): Pick<RunOptions, "signal" | "time" | "onProgress" | "onWarning"> {
  return {
    ...invocation.stop,
    onWarning: invocation.warn,
    onProgress: (progress) => invocation.status.update(() => progressLine(progress)),
  };
}

/** Writes each decimation step as a line of JSON, if there is a file. */
export function traceTo(file: Output | undefined): RunOptions["onStep"] {
  return file && traceSteps((line) => file.write(line));
}

/** The problem, or the answer "unknown" if the run was stopped while it was being read. */
export async function readOrStop<Problem>(
  invocation: Invocation,
  reading: Promise<Problem>,
): Promise<{ problem: Problem } | { answer: Answer<object> }> {
  try {
    return { problem: await reading };
  } catch (error) {
    if (!hasCode(error, "stopped")) throw error;
    const run = new Run({ ...invocation.pick(["seed"]), ...invocation.stop });
    return { answer: stoppedAnswer(run) };
  }
}

/** The statistics of the whole process, not only of the library's call. */
export function processStats({ stats }: Printable, invocation: Invocation): Stats {
  const seconds = { ...stats.seconds, parse: invocation.parseSeconds, total: invocation.seconds };
  const gpu = stats.gpu && {
    ...stats.gpu,
    hostSeconds: stats.gpu.hostSeconds + seconds.total - stats.seconds.total,
  };
  return { ...stats, seconds, gpu };
}

export function comments(
  answer: Printable,
  { sweeps, edgeUpdates, flips, conflicts, complexity, seconds, gpu }: Stats,
): string[] {
  const lines = [
    `engine ${answer.engine}${answer.adapter ? ` on ${answer.adapter}` : ""}${answer.strategy ? `, strategy ${answer.strategy}` : ""}, seed ${answer.seed}`,
    `the ${answer.engine} engine was chosen because ${answer.engineReason}`,
    complexity !== undefined && `complexity Σ ${complexity.toFixed(1)} before any variable was fixed`,
    `${grouped(sweeps)} sweeps, ${grouped(edgeUpdates)} edge updates, ${grouped(flips)} flips, ${grouped(conflicts)} conflicts`,
    gpu &&
      `${grouped(gpu.dispatches)} dispatches, ${grouped(gpu.readbacks)} readbacks of ${grouped(gpu.bytesRead)} bytes in all, host ${gpu.hostSeconds.toFixed(2)} s`,
    `${seconds.total.toFixed(2)} s: parse ${seconds.parse.toFixed(2)}, propagate ${seconds.propagate.toFixed(2)}, finish ${seconds.finish.toFixed(2)}`,
    (answer.status === "sat" || answer.status === "optimum") && "the solution was checked against the input",
  ];
  return lines.filter((line) => typeof line === "string");
}

export interface Presentation {
  /** A description of the problem, for the first comment. */
  readonly problem?: string;
  /** Comments that belong to the answer, and so are printed even under `--quiet`. */
  readonly notes?: readonly string[];
  /** The key of the solution in the answer, and its `v` lines. */
  readonly solutionKey?: string;
  readonly solution?: Iterable<string | Uint8Array>;
}

/** Prints an answer, and returns the exit code that goes with it. */
export async function printAnswer(
  invocation: Invocation,
  answer: Printable,
  { problem, notes: ownNotes = [], solutionKey, solution = [] }: Presentation = {},
): Promise<number> {
  const { json, quiet, noModel } = invocation.flags;
  const stats = processStats(answer, invocation);
  invocation.status.clear();
  if (json) {
    await printJson({
      ...answer,
      stats,
      ...(noModel && solutionKey ? { [solutionKey]: undefined, names: undefined } : {}),
    });
    return STATUS[answer.status].code;
  }
  const notes = quiet ? [] : [...(problem ? [problem] : []), ...comments(answer, stats)];
  notes.push(...ownNotes);
  if (answer.message !== undefined) notes.push(`unknown: ${answer.message}`);
  if (answer.fewestViolated !== undefined)
    notes.push(`the best assignment left ${grouped(answer.fewestViolated)} violated`);
  if (invocation.flags.best && answer.status === "unknown" && answer.fewestViolated === undefined)
    notes.push("there is no best assignment, since no local search has run");
  if (answer.failed) notes.push(failedLine(answer.failed));
  await printLines([...notes.map((note) => `c ${printable(note)}`), STATUS[answer.status].line]);
  // The time limit and a first Ctrl-C do not cut a solution short. The pauses let a second Ctrl-C end the process.
  const pace = new Pace();
  for (const chunk of noModel ? [] : solution) {
    if (!(await print(chunk))) break;
    await pace.yield();
  }
  return STATUS[answer.status].code;
}

/** Prints a result in the form of its problem's kind, and returns the exit code. */
export function printResult<Problem, Result extends AnyResult>(
  invocation: Invocation,
  kind: Pick<ProblemKind<Problem, Result>, "describe" | "solutionKey" | "remarks" | "print">,
  problem: Problem,
  result: Result,
): Promise<number> {
  return printAnswer(invocation, result, {
    problem: kind.describe(problem),
    notes: isSolved(result) ? kind.remarks?.(result) : undefined,
    solutionKey: kind.solutionKey,
    solution: isSolved(result) ? kind.print(problem, result) : nearMissLines(kind, problem, result),
  });
}

interface Extras<Problem, Options> {
  /** Files to commit after the answer has been printed. */
  readonly outputs?: (Output | undefined)[];
  /** The options that can be read only once the problem is known. */
  readonly optionsFor?: (problem: Problem) => Promise<Partial<Options>>;
}

/** Reads the command's file, solves it and prints the answer. Returns the exit code. */
export async function solveInput<Problem, Result extends AnyResult, Options>(
  invocation: Invocation,
  kind: ProblemKind<Problem, Result, Options>,
  options: Options,
  { outputs = [], optionsFor }: Extras<Problem, Options> = {},
): Promise<number> {
  kind.checkOptions(options);
  const input = await readOrStop(invocation, invocation.read(kind.reader));
  if ("answer" in input) return printAnswer(invocation, input.answer);
  const printing = new PrintingTime(invocation);
  const result = await kind.solve(
    input.problem,
    { ...options, ...(await optionsFor?.(input.problem)), ...runHooks(invocation) },
    printing,
  );
  const unprinted = printing.replacementOf(result);
  const code = await (unprinted
    ? printAnswer(invocation, unprinted, { problem: kind.describe(input.problem) })
    : printResult(invocation, kind, input.problem, result));
  commitAll(outputs);
  return code;
}
