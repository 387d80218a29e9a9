// <intension>, as the table that trying every tuple gives.
import { sum } from "../../base/arrays.js";
import { quote } from "../../base/errors.js";
import { IntList } from "../../base/int-list.js";
import { checkLimit } from "../../base/limits.js";
import { forEach } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import type { Table } from "../../problem/csp/csp.js";
import type { Domain } from "./domain.js";
import { ByDomains, checkParts, expand, parametersIn } from "./template.js";
import type { Argument, Context, Template } from "./template.js";
import { errorAt } from "./xml.js";
import type { XmlElement } from "./xml.js";

/** NaN stands for no value, as after a division by 0. A comparison with it is false. */
type Operator = [least: number, most: number, apply: (operands: number[]) => number | boolean];

const MANY = Infinity;
const isTrue = (operand: number): boolean => Boolean(operand);
const quotient = (a: number, b: number): number => (a - (a % b)) / b;

const OPERATORS = new Map<string, Operator>([
  ["neg", [1, 1, ([a]) => -a]],
  ["abs", [1, 1, ([a]) => Math.abs(a)]],
  ["sqr", [1, 1, ([a]) => a * a]],
  ["add", [1, MANY, sum]],
  ["mul", [1, MANY, (all) => all.reduce((product, factor) => product * factor)]],
  ["min", [1, MANY, (all) => Math.min(...all)]],
  ["max", [1, MANY, (all) => Math.max(...all)]],
  ["sub", [2, 2, ([a, b]) => a - b]],
  ["div", [2, 2, ([a, b]) => quotient(a, b)]],
  ["mod", [2, 2, ([a, b]) => a % b]],
  ["pow", [2, 2, ([a, b]) => (b < 0 ? NaN : Math.round(a ** b))]],
  ["dist", [2, 2, ([a, b]) => Math.abs(a - b)]],
  ["lt", [2, 2, ([a, b]) => a < b]],
  ["le", [2, 2, ([a, b]) => a <= b]],
  ["gt", [2, 2, ([a, b]) => a > b]],
  ["ge", [2, 2, ([a, b]) => a >= b]],
  ["ne", [2, MANY, (all) => !all.includes(NaN) && new Set(all).size === all.length]],
  ["eq", [2, MANY, (all) => all.every((operand) => operand === all[0])]],
  // The members of the set are further operands.
  ["in", [1, MANY, ([a, ...members]) => members.some((member) => member === a)]],
  ["notin", [1, MANY, ([a, ...members]) => !Number.isNaN(a) && !members.includes(a)]],
  ["not", [1, 1, ([a]) => !a]],
  ["and", [1, MANY, (all) => all.every(isTrue)]],
  ["or", [1, MANY, (all) => all.some(isTrue)]],
  ["xor", [1, MANY, (all) => all.filter(isTrue).length % 2]],
  ["iff", [2, MANY, (all) => all.every((operand) => isTrue(operand) === isTrue(all[0]))]],
  ["imp", [2, 2, ([a, b]) => !a || isTrue(b)]],
  ["if", [3, 3, ([a, b, c]) => (a ? b : c)]],
]);

const MOST_DEPTH = 500;
const TUPLES_PER_PAUSE = 1024;

/** A word, or an operator with its operands. */
type Expression = string | { readonly name: string; readonly operands: Expression[] };

function parse(element: XmlElement): Expression {
  const tokens = element.text.match(/[(),]|[^\s(),]+/g) ?? [];
  let at = 0;
  const fail = (): never => {
    throw errorAt(
      element,
      `the expression is malformed at ${at < tokens.length ? quote(tokens.slice(at, at + 20).join("")) : "its end"}`,
    );
  };
  const takes = (token: string): boolean => tokens[at] === token && ++at > 0;
  const read = (depth: number): Expression => {
    if (depth > MOST_DEPTH)
      throw errorAt(element, `the expression is nested past the limit of ${MOST_DEPTH} levels`);
    const name = /^[^(),]/.test(tokens.at(at) ?? ",") ? tokens[at++] : fail();
    if (!takes("(")) return name;
    const operands: Expression[] = [];
    while (!takes(")")) operands.push(operands.length === 0 || takes(",") ? read(depth + 1) : fail());
    if (name !== "in" && name !== "notin") return { name, operands };
    const [member, set = ""] = operands;
    if (operands.length !== 2 || typeof set === "string" || set.name !== "set")
      throw errorAt(element, `${name} needs a value and a set(…)`);
    return { name, operands: [member, ...set.operands] };
  };
  const expression = read(0);
  return at === tokens.length ? expression : fail();
}

/** An expression with its arguments put in. `key` is the same for two that differ only in their variables. */
interface Bound {
  readonly key: string;
  /** Takes a value for each place in the scope. */
  readonly evaluate: (values: number[]) => number;
}

function bind(
  expression: Expression,
  at: XmlElement,
  meaningOf: (word: string) => readonly Argument[],
  scope: number[],
): Bound[] {
  if (typeof expression === "string") {
    return meaningOf(expression).map((item) => {
      if (typeof item !== "number") return { key: String(item.constant), evaluate: () => item.constant };
      const place = scope.includes(item) ? scope.indexOf(item) : scope.push(item) - 1;
      return { key: `%${place}`, evaluate: (values) => values[place] };
    });
  }
  const { name } = expression;
  const operator = OPERATORS.get(name);
  if (!operator) throw errorAt(at, `the operator ${quote(name)} is not supported in <intension>`);
  const [least, most, apply] = operator;
  const operands = expression.operands.flatMap((operand) => bind(operand, at, meaningOf, scope));
  if (operands.length < least || operands.length > most)
    throw errorAt(at, `${name} cannot have ${operands.length} operands`);
  const evaluate = (values: number[]): number => {
    const result = Number(apply(operands.map((operand) => operand.evaluate(values))));
    if (Math.abs(result) > Number.MAX_SAFE_INTEGER)
      throw errorAt(at, `a value of ${name} is past the limit of 2^53`);
    return result;
  };
  return [{ key: `${name}(${operands.map(({ key }) => key).join()})`, evaluate }];
}

/** It lists the allowed tuples or the forbidden ones, whichever are fewer. */
function* tabulate({ evaluate }: Bound, domains: Domain[], line: number): Pausing<Table> {
  const sizes = domains.map(({ size }) => size);
  const count = sizes.reduce((product, size) => product * size, 1);
  checkLimit("tuples of an <intension>", count, line);
  const [allowed, forbidden] = [new IntList(), new IntList()];
  const places = sizes.map(() => 0);
  const tryNext = (): void => {
    const list = evaluate(places.map((place, position) => domains[position].valueAt(place)))
      ? allowed
      : forbidden;
    for (const place of places) list.push(place);
    for (
      let position = places.length - 1;
      position >= 0 && ++places[position] === sizes[position];
      position--
    )
      places[position] = 0;
  };
  yield* forEach(count, tryNext, TUPLES_PER_PAUSE);
  const fewer = allowed.length < forbidden.length ? allowed : forbidden;
  return { sizes, allowed: fewer === allowed, tuples: fewer.view().slice() };
}

/** `tables` is shared by all the expressions of a file, by their keys. */
export function intension(
  element: XmlElement,
  { variables, maker }: Context,
  tables: Map<string, ByDomains<Table>>,
): Template {
  if (!/^(function)?$/.test(element.children.map(({ name }) => name).join(" ")))
    throw errorAt(element, "an <intension> holds an expression, perhaps within <function>");
  checkParts(element);
  const [source = element] = element.children;
  const expression = parse(source);
  const parameters = parametersIn(source.text);
  return {
    parameters,
    *instantiate(args, at) {
      const scope: number[] = [];
      const [bound, ...more] = bind(
        expression,
        at,
        (word) => expand(word, at, variables, args, parameters),
        scope,
      );
      if (!bound || more.length > 0) throw errorAt(at, "an <intension> needs one expression");
      if (scope.length === 0)
        return bound.evaluate([]) || variables.sizes.length === 0 ? [] : [maker.make([0], true, [])];
      const domains = scope.map((variable) => variables.domains[variable]);
      const known = tables.get(bound.key) ?? new ByDomains<Table>();
      tables.set(bound.key, known);
      return [{ scope, table: yield* known.get(domains, () => tabulate(bound, domains, at.line)) }];
    },
  };
}
