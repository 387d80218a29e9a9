// Checks a program's definition of a model, and builds the model.
import { isList } from "../../base/arrays.js";
import { CavityError } from "../../base/errors.js";
import { checkLimit, LIMITS } from "../../base/limits.js";
import { atOnce } from "../../base/pace.js";
import { ModelBuilder } from "./builder.js";
import { entriesOf } from "./model.js";
import type { FactorKind, FactorModel, Factors } from "./model.js";

/** One factor, or many of the same shape. Give exactly one of `table`, `potts` and `parity`. */
export interface FactorDefinition {
  /** The factor's variables. For many factors, their scopes one after another. */
  readonly scope: ArrayLike<number>;
  /** The variables in each factor. By default 2 for `potts`, and otherwise all of `scope`. */
  readonly arity?: number;
  /**
   * A non-negative weight for each assignment of the scope, with the last variable changing fastest. Many factors share
   * one table, or have theirs one after another.
   */
  readonly table?: ArrayLike<number>;
  /** The weight of a pair whose values are equal, where any other pair weighs 1. One for all pairs, or one for each. */
  readonly potts?: number | ArrayLike<number>;
  /** The sum modulo 2 that binary variables must have. One for all factors, or one for each. */
  readonly parity?: number | ArrayLike<number>;
}

export interface ModelDefinition {
  /** Each variable's number of values. */
  readonly domains: ArrayLike<number>;
  readonly factors: Iterable<FactorDefinition>;
}

const KINDS = ["table", "potts", "parity"] as const;

type Refuse = (fault: string) => never;

function refusing(subject: string): Refuse {
  return (fault) => {
    throw new CavityError("input", `${subject}${fault}`);
  };
}

function wholeNumbers(list: unknown, name: string, least: number, most: number, refuse: Refuse): Int32Array {
  if (!isList(list)) refuse(`${name} must be an array of numbers`);
  for (let at = 0; at < list.length; at++) {
    if (!(Number.isInteger(list[at]) && list[at] >= least && list[at] <= most))
      refuse(`${name}[${at}] must be a whole number from ${least} to ${most}, not ${String(list[at])}`);
  }
  return list instanceof Int32Array ? list : new Int32Array(list);
}

/** Throws unless every entry is a finite number from 0. */
export function checkWeights(list: ArrayLike<number>, name: string, refuse: Refuse): void {
  for (let at = 0; at < list.length; at++) {
    if (!(Number.isFinite(list[at]) && list[at] >= 0))
      refuse(`${name}[${at}] must be a finite number from 0, not ${String(list[at])}`);
  }
}

function valuesOf(kind: FactorKind, given: unknown, refuse: Refuse): Float32Array | Float64Array {
  const list = typeof given === "number" && kind !== "table" ? [given] : given;
  if (!isList(list)) refuse(`${kind} must be ${kind === "table" ? "" : "a number or "}an array of numbers`);
  if (kind === "parity") wholeNumbers(list, kind, 0, 1, refuse);
  else checkWeights(list, kind, refuse);
  return list instanceof Float32Array || list instanceof Float64Array ? list : new Float64Array(list);
}

/** Checks definitions against the domains. */
class FactorChecker {
  /** Shape [variables]: the last factor in which each variable was seen. */
  private readonly seenIn: Int32Array;
  private factors = 0;

  constructor(private readonly domains: Int32Array) {
    this.seenIn = new Int32Array(domains.length);
  }

  /** Checks one entry of `factors`. Returns undefined for an entry that has no factor. */
  check(definition: FactorDefinition, refuse: Refuse): Factors | undefined {
    const keys = Object.keys(Object(definition) as object);
    const unknown = keys.find((key) => !["scope", "arity", ...KINDS].includes(key));
    if (unknown) refuse(`there is no field ${unknown}; there are scope, arity, ${KINDS.join(", ")}`);
    const [kind, ...others] = KINDS.filter((name) => definition?.[name] !== undefined);
    if (!kind || others.length > 0) refuse("give exactly one of table, potts and parity");
    const scopes = wholeNumbers(definition.scope, "scope", 0, this.domains.length - 1, refuse);
    const arity = definition.arity ?? (kind === "potts" ? 2 : scopes.length);
    const count = arity === 0 && scopes.length === 0 ? 1 : scopes.length / arity;
    if (kind === "potts" && arity !== 2) refuse(`a Potts factor has 2 variables, not ${arity}`);
    if (!Number.isInteger(arity) || arity < 0 || !Number.isInteger(count))
      refuse(`a scope of ${scopes.length} variables cannot be cut into factors of ${arity}`);
    if (count === 0) return undefined;
    const sizes = this.sizesOf(scopes, arity, refuse);
    if (kind === "potts" && sizes[0] !== sizes[1])
      refuse(`a Potts pair needs equal domains, not ${sizes[0]} and ${sizes[1]} values`);
    if (kind === "parity" && sizes.some((size) => size !== 2)) refuse("parity needs variables of 2 values");
    const values = valuesOf(kind, definition[kind], refuse);
    const length = kind === "table" ? entriesOf(sizes) : 1;
    checkLimit("entries of a table", length);
    if (kind === "table") checkLimit("variables of a table", arity);
    if (values.length !== length && values.length !== count * length) {
      const each = count > 1 ? `, or ${count * length} to give each factor its own` : "";
      refuse(`${kind} has ${values.length} numbers, and needs ${length}${each}`);
    }
    return { kind, sizes, count, scopes, values, stride: values.length === length ? 0 : length };
  }

  private sizesOf(scopes: Int32Array, arity: number, refuse: Refuse): number[] {
    const { domains, seenIn } = this;
    const sizes = Array.from(scopes.subarray(0, arity), (variable) => domains[variable]);
    for (let start = 0; start < scopes.length; start += arity) {
      const factor = ++this.factors;
      for (let position = 0; position < arity; position++) {
        const variable = scopes[start + position];
        if (seenIn[variable] === factor) refuse(`variable ${variable} is twice in one scope`);
        seenIn[variable] = factor;
        if (domains[variable] !== sizes[position]) {
          const found = `variable ${variable} has ${domains[variable]} values where the first has ${sizes[position]}`;
          refuse(`factors that are given together need the same domain sizes, but ${found}`);
        }
      }
    }
    return sizes;
  }
}

/** Builds a model. It keeps the typed arrays of the definition without copying them, so do not change those afterwards. */
export function createModel(definition: ModelDefinition): FactorModel {
  const given = Object(definition) as ModelDefinition;
  const domains = wholeNumbers(given.domains, "domains", 1, LIMITS["values of a model"], refusing(""));
  checkLimit("variables", domains.length);
  if (!(Symbol.iterator in Object(given.factors))) refusing("")("factors must be an array");
  const [builder, checker] = [new ModelBuilder(domains), new FactorChecker(domains)];
  let index = 0;
  for (const one of given.factors) {
    const factors = checker.check(one, refusing(`factors[${index++}]: `));
    if (factors?.count === 1)
      builder.addOne(factors.kind, factors.scopes, 0, factors.sizes.length, factors.values);
    else if (factors) builder.addMany(factors);
  }
  return atOnce(builder.finish());
}
