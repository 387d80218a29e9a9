// A model is a product of factors: non-negative functions, each of a few variables with finite domains. The weight of
// an assignment is that product. Factors of one kind and shape form a group, which an engine updates in one loop.
// A factor of one variable passes no messages, and is multiplied into that variable's prior.
import { CavityError } from "../../base/errors.js";
import { forEach } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";

/** A product of factors, from `createModel` or `parseUai`. Variables and values count from 0. */
export interface FactorModel {
  readonly variables: number;
  /** Shape [variables]: each variable's number of values. */
  readonly domains: Int32Array;
  /** Shape [variables + 1]. In marginals and likelihoods, value x of variable v is at `offsets[v] + x`. */
  readonly offsets: Int32Array;
}

/**
 * - `table`: a weight for each assignment of the scope, with the last variable changing fastest
 * - `potts`: a pair with a given weight where its values are equal, and 1 where they differ
 * - `parity`: binary variables with the weight 1 where their sum has a given parity, and 0 elsewhere
 */
export type FactorKind = "table" | "potts" | "parity";

export interface Factors {
  readonly kind: FactorKind;
  /** The domain size at each position of a scope. */
  readonly sizes: readonly number[];
  readonly count: number;
  /** Shape [count][arity]. */
  readonly scopes: Int32Array;
  /**
   * Each factor's table, Potts weight or parity. The numbers of factor f start at f · stride, so with a stride of 0 all
   * factors share them.
   */
  readonly values: Float32Array | Float64Array;
  readonly stride: number;
}

export interface FactorGroup extends Factors {
  /** The number, within the model, of the group's first factor. */
  readonly first: number;
  /** The length of all messages of one factor together: the sum of `sizes`. */
  readonly width: number;
  /** Where the group's messages start, in an array of shape [groups][count][width]. */
  readonly firstMessage: number;
  /** The least ratio of two weights of one factor. It is 0 if any weight is 0. */
  readonly leastRatio: number;
}

export interface Model extends FactorModel {
  /** Shape [values]: the logarithm of the product of each variable's own factors. */
  readonly logPriors: Float64Array;
  /** The logarithm of the product of the factors that have no variable. */
  readonly logConstant: number;
  readonly groups: readonly FactorGroup[];
  readonly factors: number;
  readonly edges: number;
  /** The length of all messages together. */
  readonly messageLength: number;
  /** The factors of variable v are `incident[firstPlaces[v] … firstPlaces[v + 1]]`. */
  readonly firstPlaces: Int32Array;
  readonly incident: Int32Array;
  /** Shape [runs][2]: the order in which the factors were given, as runs of a group's index and a number of factors. */
  readonly runs: Int32Array;
}

export function checkModel(model: FactorModel): asserts model is Model {
  if (!Array.isArray((model as Partial<Model> | undefined)?.groups))
    throw new CavityError("input", "expected a model from createModel or parseUai");
}

/** The entries of a table over domains of these sizes. */
export function entriesOf(sizes: readonly number[]): number {
  return sizes.reduce((product, size) => product * size, 1);
}

export function groupOf({ groups }: Model, factor: number): FactorGroup {
  let [low, high] = [0, groups.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (groups[middle].first <= factor) low = middle;
    else high = middle - 1;
  }
  return groups[low];
}

/** Calls `visit` with each factor of a variable: its group, and its index in the group. */
export function visitFactors(
  model: Model,
  variable: number,
  visit: (group: FactorGroup, index: number) => void,
): void {
  for (let place = model.firstPlaces[variable]; place < model.firstPlaces[variable + 1]; place++) {
    const group = groupOf(model, model.incident[place]);
    visit(group, model.incident[place] - group.first);
  }
}

/** The weight of a group's factor under an assignment of shape [variables]. */
export function weightOf(group: Factors, index: number, assignment: Int32Array): number {
  const { kind, sizes, scopes, values } = group;
  const [scope, at] = [index * sizes.length, index * group.stride];
  if (kind === "potts") return assignment[scopes[scope]] === assignment[scopes[scope + 1]] ? values[at] : 1;
  let entry = 0;
  for (let position = 0; position < sizes.length; position++) {
    const value = assignment[scopes[scope + position]];
    entry = kind === "parity" ? entry ^ value : entry * sizes[position] + value;
  }
  return kind === "parity" ? Number(entry === values[at]) : values[at + entry];
}

/** The factors that a loop over a group may visit between two pauses, if each costs so many steps. */
export function factorsPerPause(steps: number): number {
  return Math.ceil(2 ** 15 / steps);
}

/** The logarithm of an assignment's weight. */
export function* logWeightOf(model: Model, logPriors: Float64Array, assignment: Int32Array): Pausing<number> {
  let total = model.logConstant;
  yield* forEach(model.variables, (v) => (total += logPriors[model.offsets[v] + assignment[v]]));
  for (const group of model.groups) {
    const add = (index: number): number => (total += Math.log(weightOf(group, index, assignment)));
    yield* forEach(group.count, add, factorsPerPause(group.sizes.length));
  }
  return total;
}
