// The interface through which the commands and the demo handle every kind of problem alike. The folders sat, maxsat,
// coloring and csp each implement it in their kind.ts.
import type { Pausing } from "../base/pace.js";
import { STATUS } from "../formats/answers/status.js";
import type { Reader } from "../formats/encoding.js";
import type { KindName } from "../formats/kind-of-file.js";
import type { ParseOptions } from "../formats/leniency.js";
import type { Verdict } from "../problem/cnf/verify.js";
import type { Answer, RunOptions, RunSummary } from "../search/types.js";

/** What the results of all kinds share. Only a solution that has a cost can be an optimum. */
export type AnyResult =
  | Answer<{ readonly cost?: string }, unknown>
  | (RunSummary & { readonly status: "optimum"; readonly cost: string });

/** A result that holds a solution. */
type Solved<Result> = Result & { readonly status: "sat" | "optimum" };

/** What checking an answer found: as data, and as one sentence for a person. */
interface Judgement {
  readonly verdict: Verdict;
  readonly sentence: string;
}

/** What a caller allows a solver, to save memory and time on a very large problem. */
export interface Economies {
  /** Whether the problem's arrays may be reused to save memory. */
  readonly overwrite?: boolean;
  /**
   * Whether to list a solution of so many variables. It is asked once the solution has been checked. If it says no, the
   * result's list of values may be empty.
   */
  readonly listsModel?: (variables: number) => boolean;
}

/** One kind of problem: SAT, MAX-SAT, colouring or CSP. Its `Result` is the object that `--json` prints. */
export interface ProblemKind<Problem = unknown, Result = AnyResult, Options = RunOptions, Drawing = never> {
  readonly name: KindName;
  /** The field of a result that holds the variables' values. */
  readonly solutionKey: string;
  /** Makes a reader for one file of this kind. */
  reader(this: void, parsing: ParseOptions): Reader<Problem>;
  /** Draws a random problem. Absent if the kind has no generator. */
  generate?(drawing: Drawing): Pausing<Problem>;
  size(this: void, problem: Problem): { readonly variables: number; readonly constraints: number };
  /** The size in the kind's own words, such as "100 vertices, 230 edges, 3 colours". */
  describe(this: void, problem: Problem): string;
  /** Throws if `solve` would refuse these options whatever the problem. */
  checkOptions(options: Options): void;
  /** Solves a problem. Any solution has been checked against the problem. */
  solve(problem: Problem, options: Options, economies?: Economies): Promise<Result>;
  /** Checks any solver's answer, in text or JSON, against the problem. Throws if the answer gives no solution. */
  check(problem: Problem, answer: Uint8Array): Judgement;
  /** Sentences that belong to a solution, such as how good it is. */
  remarks?(result: Solved<Result>): string[];
  /** A solution as the `v` lines of the kind's competition, in chunks. */
  print(problem: Problem, result: Solved<Result>): Iterable<string | Uint8Array>;
}

/** A kind that has a generator. */
export type RandomKind<Problem, Result, Options, Drawing> = ProblemKind<Problem, Result, Options, Drawing> &
  Required<Pick<ProblemKind<Problem, Result, Options, Drawing>, "generate">>;

export function isSolved<Result extends AnyResult>(result: Result): result is Solved<Result> {
  return result.status === "sat" || result.status === "optimum";
}

/** A near miss is printed like a solution, but each line starts with "c best", so that no program takes it for one. */
export function* nearMissLines<Problem, Result extends AnyResult>(
  kind: Pick<ProblemKind<Problem, Result>, "solutionKey" | "print">,
  problem: Problem,
  result: Result,
): Generator<string> {
  if (result.status !== "unknown" || result.best === undefined) return;
  const decoder = new TextDecoder();
  for (const chunk of kind.print(problem, { ...result, status: "sat", [kind.solutionKey]: result.best }))
    yield (typeof chunk === "string" ? chunk : decoder.decode(chunk)).replace(/(^|\n)v /g, "$1c best ");
}

/** A result as a whole file: the cost if there is one, the status, and the solution or the near miss. */
export function* formatAnswer(
  kind: ProblemKind,
  problem: unknown,
  result: AnyResult,
): Generator<string | Uint8Array> {
  if (isSolved(result) && result.cost !== undefined) yield `o ${result.cost}\n`;
  yield `${STATUS[result.status].line}\n`;
  yield* isSolved(result) ? kind.print(problem, result) : nearMissLines(kind, problem, result);
}
