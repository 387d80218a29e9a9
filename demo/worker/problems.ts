// Reads or draws a job's problem, and turns the results of its kind into what the page shows.
import { formatAnswer, isSolved, kindOfFile, nearMissLines, problemKinds, readWhole } from "#kinds";
import type { AnyResult, ProblemKind } from "#kinds";
import { CavityError, decimate, randomKSat } from "cavity-sat";
import type { DecimateOptions, Formula, MaxSatOptions, SolveOptions } from "cavity-sat";
import type { Best, Ending, SolveJob, Subject } from "./protocol.js";
import { unpack } from "./unpack.js";

export interface Found extends Pick<
  Ending,
  "status" | "reason" | "decimation" | "engine" | "adapter" | "stats"
> {
  /** `values` are DIMACS literals in a formula, and otherwise each variable's value. */
  readonly best?: Omit<Best, "shades"> & { readonly values: number[] };
}

export interface Problem extends Subject {
  /** Looks for a solution. Absent for a weighted formula, which asks only for the best assignment. */
  readonly solve?: (options: SolveOptions) => Promise<Found>;
  /** Looks for the assignment of least cost. Only formulas have this. */
  readonly optimise?: (options: MaxSatOptions) => Promise<Found>;
  /** Makes one attempt by a published decimation. Only plain formulas have this. */
  readonly decimate?: (options: DecimateOptions) => Promise<Found>;
}

const NO_PROBLEM = "this is not a problem file. The page reads formulas in CNF or WCNF, graphs, and XCSP3";
const TELLING_BYTES = 512;

/**
 * Whether a file is no text. Text in UTF-16 or UTF-32 begins with a mark, and a graph in DIMACS's binary form with a
 * number on a line.
 */
function isBinary(bytes: Uint8Array): boolean {
  const head = bytes.subarray(0, TELLING_BYTES);
  const isControl = (byte: number): boolean => (byte >= 1 && byte <= 8) || (byte >= 14 && byte <= 25);
  return (
    head.some(isControl) &&
    !/^(\0*(\xff\xfe|\xfe\xff)|\d+\s*\n)/.test(String.fromCharCode(...head).replace(/^\0+/, ""))
  );
}

/** The solution or the near miss of a result. */
function foundOf(kind: ProblemKind, problem: unknown, result: AnyResult): Found {
  const { engine, adapter, stats } = result;
  const bestOf = (
    values: unknown,
    cost: string,
    optimal: boolean,
    lines: Iterable<unknown>,
  ): Found["best"] => ({
    values: Object.values<number>(values as ArrayLike<number>),
    cost,
    optimal,
    lines: new Blob([...lines] as BlobPart[]),
  });
  if (isSolved(result)) {
    const optimal = result.cost === undefined || result.status === "optimum";
    const best = bestOf(
      Reflect.get(result, kind.solutionKey),
      result.cost ?? "0",
      optimal,
      formatAnswer(kind, problem, result),
    );
    return { engine, adapter, stats, status: "sat", best };
  }
  if (result.status !== "unknown") return { engine, adapter, stats, status: "unsat" };
  const best =
    result.best === undefined
      ? undefined
      : bestOf(result.best, String(result.fewestViolated), false, nearMissLines(kind, problem, result));
  return { engine, adapter, stats, status: "unknown", reason: result.reason, best };
}

/** The ways to solve a plain formula. Whatever the way, an assignment is given in the form of SAT. */
function waysOfFormula(
  { sat, maxsat }: Record<"sat" | "maxsat", ProblemKind>,
  formula: Formula,
): Pick<Problem, "optimise" | "decimate"> {
  async function optimise(options: MaxSatOptions): Promise<Found> {
    const result = await maxsat.solve(formula, options);
    if (!isSolved(result)) return foundOf(maxsat, formula, result);
    const fewestViolated = Number(result.cost);
    const asSat =
      fewestViolated === 0
        ? { status: "sat" }
        : { status: "unknown", fewestViolated, best: Reflect.get(result, "model") as unknown };
    const { best, ...found } = foundOf(sat, formula, { ...result, cost: undefined, ...asSat } as AnyResult);
    return { ...found, best: best && { ...best, optimal: result.status === "optimum" } };
  }
  async function decimateOnce(options: DecimateOptions): Promise<Found> {
    const { outcome, fixed, ...result } = await decimate(formula, options);
    const reason = outcome === "stopped" ? "interrupted" : "gave-up";
    return {
      ...foundOf(sat, formula, { ...result, reason } as unknown as AnyResult),
      decimation: { outcome, fixed },
    };
  }
  // MAX-SAT and decimation have no meaning for a file whose cubes ask several questions.
  return formula.cubes ? {} : { optimise, decimate: decimateOnce };
}

export async function problemOf(
  { source, colors }: SolveJob,
  onWarning?: (text: string) => void,
): Promise<Problem> {
  const kinds = problemKinds(colors, "blob" in source ? source : {});
  let kind = kinds.sat;
  let problem: unknown;
  if ("blob" in source) {
    const bytes = await unpack(source.blob);
    if (isBinary(bytes)) throw new CavityError("input", NO_PROBLEM);
    kind = kinds[kindOfFile(source.name, bytes).name];
    problem = readWhole(bytes, kind.reader({ relaxed: source.relaxed, fileName: source.name, onWarning }));
  } else problem = randomKSat(source);
  const solve = async (options: SolveOptions): Promise<Found> =>
    foundOf(kind, problem, await kind.solve(problem, options));
  const subject = { kind: kind.name, ...kind.size(problem) };
  if (kind === kinds.maxsat) return { ...subject, optimise: solve };
  return { ...subject, solve, ...(kind === kinds.sat && waysOfFormula(kinds, problem as Formula)) };
}
