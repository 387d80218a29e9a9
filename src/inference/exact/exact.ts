// Sets the exact counter up for a question, and turns weights into whole numbers for the counter.
import { balancedProduct, times } from "../../base/big-numbers.js";
import { CavityError, hasCode } from "../../base/errors.js";
import { optionError } from "../../base/options.js";
import type { Pace } from "../../base/pace.js";
import { overCommon } from "../../base/rational.js";
import type { Rational } from "../../base/rational.js";
import type { LiteralWeights } from "../../problem/cnf/literal-weights.js";
import { simplify } from "../../problem/cnf/simplify.js";
import { UnitPropagation } from "../../problem/cnf/unit-propagation.js";
import { search, startSolver } from "../../search/cdcl/cdcl-method.js";
import type { Solver } from "../../search/cdcl/solver.js";
import { toEnd } from "../../search/method.js";
import type { Meters } from "../../search/run.js";
import type { Question, QuestionOptions } from "../question.js";
import { Counter } from "./counter.js";
import type { Tally } from "./counter.js";
import { eliminationRounds } from "./elimination.js";

/** The weights in whole numbers. Their products are in units of `unit`. */
export interface WholeWeights {
  readonly weightOf: (literal: number) => bigint;
  readonly unit: Omit<Rational, "numerator">;
}

export async function wholeWeights(weights: LiteralWeights | undefined, pace: Pace): Promise<WholeWeights> {
  const whole: bigint[] = [];
  const denominators: bigint[] = [];
  let tens = 0;
  const convert = (own: LiteralWeights, variable: number): void => {
    const { numerators, unit } = overCommon(own.exact(2 * variable), own.exact(2 * variable + 1));
    whole.push(...numerators);
    if (unit.denominator > 1n) denominators.push(unit.denominator);
    tens += unit.tens;
  };
  if (weights) await pace.forEach(weights.variables, (variable) => convert(weights, variable), 4);
  const denominator = await balancedProduct(denominators, 1n, times, pace);
  return { weightOf: weights ? (literal) => whole[literal] : () => 1n, unit: { denominator, tens } };
}

/** The solver after its first search, and whether that found a model. */
async function decide(run: Meters, { graph }: Question): Promise<{ solver: Solver; satisfiable: boolean }> {
  const solver = await startSolver(run.budget, graph);
  return { solver, satisfiable: (await toEnd(search(run, solver)))?.status === "sat" };
}

function failedBy(solver: Solver, { assumptions }: Question): number[] | undefined {
  return assumptions.length > 0 ? solver.failed().map((place) => assumptions[place]) : undefined;
}

/**
 * For a question whose count is 0: the assumptions that are to blame. There are none if the count is 0 because the
 * models' weights cancel.
 */
export async function failedIn(run: Meters, question: Question): Promise<number[] | undefined> {
  if (question.assumptions.length === 0) return undefined;
  const { solver, satisfiable } = await decide(run, question);
  return satisfiable ? undefined : failedBy(solver, question);
}

/** A counter, or nothing but `failed` if there is no model. */
export interface Counted {
  readonly counter?: Counter;
  /** The number of variables that no narrow separator splits. The search may take time exponential in this. */
  readonly core?: number;
  readonly failed?: number[];
}

export async function counterFor(
  run: Meters,
  question: Question,
  { weightOf }: WholeWeights,
  marginals: boolean,
): Promise<Counted> {
  const { graph, shown, determined } = question;
  const { solver, satisfiable } = await decide(run, question);
  if (!satisfiable) return { failed: failedBy(solver, question) };
  const { units } = await UnitPropagation.start(graph, run.budget);
  const rounds = await eliminationRounds(await simplify(graph, units.assignment, run.budget), run.budget);
  const core = rounds.reduce((sum, round) => sum + Number(round > graph.variables), 0);
  const ranks = shown ? new Int32Array(graph.variables) : rounds;
  // Branching on the determined variables too changes no count, and splits a long XOR.
  for (const variable of [...(shown ?? []), ...determined]) ranks[variable - 1] = rounds[variable - 1];
  return { counter: new Counter(run, { graph, units, solver, ranks, weightOf, marginals }), core };
}

/** The tallies of the formula's independent parts, or only `failed` if there is no model. */
export async function tallyExactly(
  run: Meters,
  question: Question,
  weights: WholeWeights,
  marginals: boolean,
): Promise<{ factors?: Tally[]; failed?: number[] }> {
  const { counter, failed } = await counterFor(run, question, weights, marginals);
  return { factors: await counter?.factors(), failed };
}

const FOR_MESSAGES = ["engine", "schedule", "threads", "damping", "sweeps", "tolerance", "edges", "device"];

export function isMessageOption(name: string): boolean {
  return FOR_MESSAGES.includes(name);
}

/**
 * The first of the given options that only message passing can honour. `threads: 1` is no such option, since the search
 * uses one thread.
 */
export function messageOptionIn(options: object): string | undefined {
  return Object.entries(options).find(
    ([name, value]) =>
      isMessageOption(name) &&
      value !== undefined &&
      value !== false &&
      value !== "auto" &&
      !(name === "threads" && value === 1),
  )?.[0];
}

/** Whether the question goes to the search. A projection or a negative weight sends it there whatever the options. */
export function wantsSearch(
  { shown, weights }: Question,
  options: QuestionOptions & { readonly onWarning?: (message: string) => void },
): boolean {
  const idle = messageOptionIn(options);
  if (idle && options.exact) throw optionError(idle, `exact passes no messages, so it does not take ${idle}`);
  const cause = shown ? "a projection" : weights?.hasNegative ? "a count with negative weights" : undefined;
  if (idle && cause) options.onWarning?.(`${cause} is answered by complete search, so ${idle} has no effect`);
  return options.exact === true || cause !== undefined;
}

/**
 * Waits for `work`. If a stop or an overflow ends it, the error's message begins with "there" and `what`, which says
 * what is missing.
 */
export async function orNone<Result>(what: string, work: Promise<Result>): Promise<Result> {
  try {
    return await work;
  } catch (cause) {
    if (hasCode(cause, "stopped"))
      throw new CavityError("stopped", `there ${what}: ${cause.message}`, { cause });
    if (cause instanceof RangeError && /bigint/i.test(cause.message))
      throw new CavityError("limit", `there ${what}: the numbers have more digits than can be held`, {
        cause,
      });
    throw cause;
  }
}

/** What a result in exact arithmetic says of its engine. */
export const EXACTLY = { engine: "cpu", engineReason: "exact arithmetic runs only on the host" } as const;
