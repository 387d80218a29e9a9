// What is asked about a formula: under which assumptions, with which weights, and over which variables.
import { hasCode, quote } from "../base/errors.js";
import type { CavityError } from "../base/errors.js";
import { optionError } from "../base/options.js";
import type { Pace } from "../base/pace.js";
import { readDirectives } from "../formats/directives.js";
import type { Directives } from "../formats/directives.js";
import { buildFactorGraph, fromDimacs, withAssumptions, withUnits } from "../problem/cnf/factor-graph.js";
import type { FormulaGraph } from "../problem/cnf/factor-graph.js";
import { listedIn, refuseCubes } from "../problem/cnf/formula.js";
import type { Formula } from "../problem/cnf/formula.js";
import { LiteralWeights } from "../problem/cnf/literal-weights.js";
import { encodeXors } from "../problem/cnf/xors.js";

export interface WeightOptions {
  /**
   * Each DIMACS literal's weight, in place of the weights in the formula's file: a number, or a text such as "1/3" or
   * "1e-500". A literal without a weight has 1 − w if its negation has w, and else 1.
   */
  readonly weights?: ReadonlyMap<number, number | string> | Readonly<Record<number, number | string>>;
}

export interface QuestionOptions extends WeightOptions {
  /** DIMACS literals. Only the models in which all of them are true are counted. */
  readonly assumptions?: readonly number[];
  /** The variables to project on, in place of those that the formula's file shows. */
  readonly show?: readonly number[];
  /** Answer by complete search in exact arithmetic. A projection is always answered that way. */
  readonly exact?: boolean;
}

export const QUESTION_OBJECTS = ["assumptions", "weights", "show"] as const;

type AskingOptions = QuestionOptions & { readonly onWarning?: (message: string) => void };

/** What the options and the file's directives ask for. */
export interface Asked extends Pick<Directives, "weights" | "multiplier" | "task"> {
  readonly assumptions: readonly number[];
  /** The variables of a projection, from 1 and in rising order. */
  readonly shown?: readonly number[];
}

export interface Question extends Asked {
  /** The number of the formula's variables. The graphs' further variables are auxiliary ones of its XORs. */
  readonly variables: number;
  /** Whether the formula has XORs. */
  readonly hasXors: boolean;
  /** The formula's own clauses, and those that stand for its XORs. */
  readonly own: FormulaGraph;
  /** The formula's clauses, a unit clause against each literal of weight 0, and then the assumptions. */
  readonly graph: FormulaGraph;
  /** The auxiliary variables whose values follow from the values of the shown variables. */
  readonly determined: Int32Array;
}

export async function givenWeights(
  given: NonNullable<WeightOptions["weights"]>,
  variables: number,
  pace: Pace,
): Promise<LiteralWeights> {
  if (typeof given !== "object" || given === null || Array.isArray(given) || ArrayBuffer.isView(given))
    throw optionError("weights", "weights must be a Map or an object from literals to their weights");
  const [keys, values]: unknown[][] =
    given instanceof Map
      ? [[...given.keys()], [...given.values()]]
      : [Object.keys(given), Object.values(given)];
  const errorAt = (entry: number, message: string): CavityError =>
    optionError("weights", `weights, at ${quote(String(keys[entry]))}: ${message}`);
  const weights = new LiteralWeights(variables, { textAt: (entry) => String(values[entry]), errorAt });
  await pace.forEach(keys.length, (entry) => {
    const [literal, value] = [Number(keys[entry]), values[entry]];
    if (!Number.isInteger(literal) || literal === 0 || Math.abs(literal) > variables)
      throw errorAt(entry, `that is not a literal of a formula with ${variables} variables`);
    const plain = typeof value === "number" && value >= 0 && value < Infinity;
    weights.add(fromDimacs(literal), entry, plain ? Math.log(value) : undefined);
  });
  await pace.finish(weights.complete());
  return weights;
}

/**
 * Takes the weights off the hidden variables. Models that differ only in hidden variables count as one, so such weights
 * would have no meaning.
 */
function clearHidden(
  weights: LiteralWeights,
  shown: readonly number[],
  warn?: (message: string) => void,
): void {
  let cleared = 0;
  for (let variable = 0, next = 0; variable < weights.variables; variable++) {
    if (shown[next] === variable + 1) next++;
    else cleared += +weights.clear(variable);
  }
  if (cleared > 0) warn?.(`${cleared} of the variables that are not shown have weights, which are ignored`);
}

/** Whether the file has weights or a projection, or a faulty attempt at them, and not only comments that resemble them. */
async function hasDirectives(formula: Formula, pace: Pace): Promise<boolean> {
  try {
    const { shown, weights } = await readDirectives(formula, pace);
    return shown !== undefined || weights !== undefined;
  } catch (error) {
    if (hasCode(error, "input")) return true;
    throw error;
  }
}

/** `ignoring` names what is about to run, if that has no use for the file's directives. */
export async function askedOf(
  formula: Formula,
  options: AskingOptions,
  pace: Pace,
  ignoring?: string,
): Promise<Asked> {
  refuseCubes(formula, "counts, marginals and samples");
  const { variables } = formula;
  const assumptions = listedIn("assumptions", options.assumptions ?? [], variables);
  const { onWarning } = options;
  if (ignoring && (await hasDirectives(formula, pace)))
    onWarning?.(`${ignoring} ignores any projection and weights in the file's comments`);
  const show = options.show
    ? listedIn("show", options.show, variables, true).sort((a, b) => a - b)
    : undefined;
  const inFile: Directives = ignoring
    ? {}
    : await readDirectives(formula, pace, { weights: options.weights === undefined, show, onWarning });
  const shown = show ?? inFile.shown;
  const weights =
    options.weights === undefined ? inFile.weights : await givenWeights(options.weights, variables, pace);
  if (weights && shown) clearHidden(weights, shown, onWarning);
  return { assumptions, weights, shown, multiplier: inFile.multiplier, task: inFile.task };
}

/** Builds the graphs for a question. */
export async function questionAbout(formula: Formula, asked: Asked, pace: Pace): Promise<Question> {
  const { formula: encoded, determined } = await pace.finish(encodeXors(formula, asked.shown));
  asked.weights?.extendTo(encoded.variables);
  const own = await buildFactorGraph(encoded, pace);
  const { variables, xors } = formula;
  return assuming({ ...asked, variables, hasXors: xors !== undefined, own, determined }, asked.assumptions);
}

/** The question that a formula's file and the options ask, with its graphs. */
export async function questionOf(
  formula: Formula,
  options: AskingOptions,
  pace: Pace,
  ignoring?: string,
): Promise<Question> {
  return questionAbout(formula, await askedOf(formula, options, pace, ignoring), pace);
}

export function assuming(
  question: Omit<Question, "graph" | "assumptions">,
  assumptions: readonly number[],
): Question {
  const graph = withAssumptions(
    withUnits(question.own, question.weights?.forced() ?? []),
    assumptions.map(fromDimacs),
  );
  return { ...question, graph, assumptions };
}

/** The end of a sentence that begins "the formula has". */
export function noModel({ own, graph, assumptions }: Question): string {
  const zeros = graph.clauses > own.clauses + assumptions.length;
  return `no model${zeros ? " of a weight above 0" : ""}${assumptions.length > 0 ? " under the assumptions" : ""}`;
}
