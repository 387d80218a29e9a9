// Turns a term into a function of its variables, and evaluates that on every tuple of their values.
import { quote } from "../../base/errors.js";
import { checkLimit } from "../../base/limits.js";
import { forEach, RANGE_SIZE } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import type { Domain } from "./domain.js";
import { MOST_BITS, OPERATORS } from "./operators.js";
import type { Value } from "./operators.js";
import type { Constant, Term } from "./terms.js";
import type { Variables } from "./variables.js";
import { errorAt } from "./xml.js";
import type { XmlElement } from "./xml.js";

interface Part {
  /** A text that is the same for two expressions that differ only in their variables. */
  readonly key: string;
  /** Whether the expression's values are the codes of symbols. */
  readonly symbolic: boolean;
  /** Takes a value for each variable of the scope. */
  readonly evaluate: (values: readonly number[]) => Value;
}

export interface Expression extends Part {
  /** The expression's different variables, in the order in which they first occur, and their domains. */
  readonly scope: readonly number[];
  readonly domains: readonly Domain[];
}

/** The operators that may compare symbols. */
const COMPARING = new Set(["eq", "ne", "in", "notin"]);

/** Whether an operation gives a symbol. Throws if it would use a symbol as a number. */
function givesSymbol(name: string, operands: readonly Part[], at: XmlElement): boolean {
  if (!operands.some(({ symbolic }) => symbolic)) return false;
  if (name === "if" && operands.every(({ symbolic }, index) => symbolic === index > 0)) return true;
  if (COMPARING.has(name) && operands.every(({ symbolic }) => symbolic)) return false;
  throw errorAt(at, `${name} cannot use a symbol as a number, or compare it with one`);
}

function operation(name: string, operands: readonly Part[], at: XmlElement): Part {
  const operator = OPERATORS.get(name);
  if (!operator) throw errorAt(at, `the operator ${quote(name)} is not supported`);
  if (operands.length < operator.least || operands.length > operator.most)
    throw errorAt(at, `${name} cannot have ${operands.length} operands`);
  const evaluate = (values: readonly number[]): Value => {
    const result = operator.apply(operands.map((operand) => operand.evaluate(values)));
    if (result === Infinity) throw errorAt(at, `a value of ${name} is past the limit of 2^${MOST_BITS}`);
    return typeof result === "boolean" ? Number(result) : result;
  };
  const key = `${name}(${operands.map((operand) => operand.key).join()})`;
  return { key, symbolic: givesSymbol(name, operands, at), evaluate };
}

/** Numbers the variables of one expression as it meets them. */
class Compiler {
  readonly scope: number[] = [];
  private readonly known = new Map<number, Part>();

  constructor(
    private readonly at: XmlElement,
    private readonly variables: Variables,
  ) {}

  leaf(term: number | Constant): Part {
    if (typeof term !== "number")
      return { key: String(term.constant), symbolic: term.symbolic, evaluate: () => term.constant };
    const known = this.known.get(term);
    if (known) return known;
    const position = this.scope.push(term) - 1;
    const { symbolic } = this.variables.domains[term];
    const part: Part = { key: `%${position}`, symbolic, evaluate: (values) => values[position] };
    this.known.set(term, part);
    return part;
  }

  *parts(terms: readonly Term[]): Pausing<Part[]> {
    const parts = [];
    for (const term of terms) {
      const isLeaf = typeof term === "number" || "constant" in term;
      const part = isLeaf ? this.leaf(term) : operation(term.name, yield* this.parts(term.operands), this.at);
      if (parts.push(part) % RANGE_SIZE === 0) yield;
    }
    return parts;
  }
}

export function* compile(term: Term, at: XmlElement, variables: Variables): Pausing<Expression> {
  const compiler = new Compiler(at, variables);
  const [{ key, symbolic, evaluate }] = yield* compiler.parts([term]);
  const { scope } = compiler;
  return { key, symbolic, evaluate, scope, domains: scope.map((variable) => variables.domains[variable]) };
}

/** The expression's value on each tuple. Tuples are numbered in lexicographic order; see `placesOf`. */
export function* evaluateAll({ key, domains, evaluate }: Expression, line: number): Pausing<Value[]> {
  const count = domains.reduce((product, { size }) => product * size, 1);
  checkLimit("tuples of an <intension>", count, line);
  const values = domains.map((domain) => domain.valueAt(0));
  const places = domains.map(() => 0);
  const results: Value[] = [];
  const tryNext = (): void => {
    results.push(evaluate(values));
    for (let position = domains.length - 1; position >= 0; position--) {
      places[position] = (places[position] + 1) % domains[position].size;
      values[position] = domains[position].valueAt(places[position]);
      if (places[position] > 0) break;
    }
  };
  // The length of the key measures the work of one evaluation.
  yield* forEach(count, tryNext, Math.ceil(RANGE_SIZE / key.length));
  return results;
}

/** The place of each variable's value in the tuple that has this number. */
export function placesOf({ domains }: Expression, tuple: number): number[] {
  const places = domains.map(() => 0);
  for (let position = domains.length - 1, rest = tuple; rest > 0; position--) {
    places[position] = rest % domains[position].size;
    rest = Math.floor(rest / domains[position].size);
  }
  return places;
}
