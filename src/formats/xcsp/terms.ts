// The words and expressions of a list or an <intension>: their syntax, and the variables and constants that they name.
import { quote } from "../../base/errors.js";
import { RANGE_SIZE } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { integerOf } from "./variables.js";
import type { Variables } from "./variables.js";
import { errorAt } from "./xml.js";
import type { XmlElement } from "./xml.js";

/** The deepest nesting of an expression. This limit bounds every recursion over an expression. */
const MOST_DEPTH = 500;
/** The characters that a message shows of a malformed expression. */
const SHOWN = 41;

interface Operation<Operand> {
  readonly name: string;
  readonly operands: readonly Operand[];
}

/** A word, or an operator with its operands. */
export type Syntax = string | Operation<Syntax>;

/** An integer, or the code of a symbol. */
export interface Constant {
  readonly constant: number;
  readonly symbolic: boolean;
}

/** A variable's number, a constant, or an operator with its operands. */
export type Term = number | Constant | Operation<Term>;

/** What fills a template: `%0` is the first of `args`, and `%...` is those from `count` on. */
export interface Filling {
  readonly args: readonly Term[];
  readonly count: number;
}

/** The words and expressions of an element's text, which stand side by side. */
export function* parseText(element: XmlElement): Pausing<Syntax[]> {
  const { text } = element;
  const items: Syntax[] = [];
  /** The operators whose ")" is still to come, the innermost last. */
  const open: { name: string; operands: Syntax[] }[] = [];
  let [previous, count] = ["(", 0];
  for (const { 0: token, 1: word, 2: bracket, index } of text.matchAll(/([^\s(),]+)(\s*\()?|[(),]/g)) {
    const inner = open.at(-1);
    const isDue = previous === "(" || previous === ",";
    if (word ? inner && !isDue : !inner || token === "(" || (isDue && previous + token !== "()"))
      throw errorAt(element, `the expression is malformed at ${quote(text.slice(index, index + SHOWN))}`);
    if (bracket && open.push({ name: word, operands: [] }) > MOST_DEPTH)
      throw errorAt(element, `the expression is nested past the limit of ${MOST_DEPTH} levels`);
    if (word && !bracket) (inner?.operands ?? items).push(word);
    if (inner && token === ")") {
      open.pop();
      (open.at(-1)?.operands ?? items).push(withMembers(inner, element));
    }
    previous = bracket ? "(" : token;
    if (++count % RANGE_SIZE === 0) yield;
  }
  if (open.length > 0) throw errorAt(element, "the expression is malformed at its end");
  return items;
}

/** Makes the members of the set of `in` or `notin` further operands. */
function withMembers({ name, operands }: Operation<Syntax>, element: XmlElement): Syntax {
  if (name !== "in" && name !== "notin") return { name, operands };
  const [member, set = ""] = operands;
  if (operands.length !== 2 || typeof set === "string" || set.name !== "set")
    throw errorAt(element, `${name} needs a value and a set(…)`);
  return { name, operands: [member].concat(set.operands) };
}

function expand(word: string, at: XmlElement, variables: Variables, filling?: Filling): readonly Term[] {
  if (/^[-+]?\d/.test(word)) return [{ constant: integerOf(word, at), symbolic: false }];
  if (filling && word === "%...") return filling.args.slice(filling.count);
  if (filling && /^%\d+$/.test(word)) return [filling.args[Number(word.slice(1))]];
  const code = variables.has(word) ? undefined : variables.symbols.codeOf(word);
  return code === undefined ? variables.resolve(word, at) : [{ constant: code, symbolic: true }];
}

/** All that some words and expressions stand for. Errors name the line of `at`. */
export function* resolve(
  items: readonly Syntax[],
  at: XmlElement,
  variables: Variables,
  filling?: Filling,
): Pausing<Term[]> {
  const terms: Term[] = [];
  for (const item of items) {
    const own =
      typeof item === "string"
        ? expand(item, at, variables, filling)
        : [{ name: item.name, operands: yield* resolve(item.operands, at, variables, filling) }];
    for (const term of own) if (terms.push(term) % RANGE_SIZE === 0) yield;
  }
  return terms;
}

export function* termsOf(element: XmlElement, variables: Variables, filling?: Filling): Pausing<Term[]> {
  return yield* resolve(yield* parseText(element), element, variables, filling);
}

/** The terms of a `<list>` that may hold only variables. */
export function* scopeOf(list: XmlElement, variables: Variables, filling: Filling): Pausing<number[]> {
  return (yield* termsOf(list, variables, filling)).map((term) => {
    if (typeof term === "number") return term;
    const found =
      "name" in term
        ? `an expression such as ${quote(`${term.name}(…)`)}`
        : `the constant ${term.symbolic ? variables.symbols.names[term.constant] : term.constant}`;
    throw errorAt(list, `expected a variable in <${list.name}>, not ${found}`);
  });
}
