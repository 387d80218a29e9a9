// What the kinds of constraint share. Each is read as a template, which a <group> or a <slide> can fill many times.
import { quote } from "../../base/errors.js";
import type { Pausing } from "../../base/pace.js";
import type { Constraint, ConstraintMaker } from "../../problem/csp/csp.js";
import type { Domain } from "./domain.js";
import { integerOf, wordsOf } from "./variables.js";
import type { Variables } from "./variables.js";
import { errorAt } from "./xml.js";
import type { XmlElement } from "./xml.js";

/** A variable's number, or a constant. */
export type Argument = number | { readonly constant: number };

export interface Context {
  readonly variables: Variables;
  readonly maker: ConstraintMaker;
}

export interface Template {
  /** How many arguments it names by number, as in `%0`, and whether `%...` takes the rest. */
  readonly parameters: Parameters;
  /** The tables that say the same. `at` is where the arguments stand. */
  instantiate(args: readonly Argument[], at: XmlElement): Pausing<Constraint[]>;
}

interface Parameters {
  readonly count: number;
  readonly rest: boolean;
}

export function parametersIn(text: string): Parameters {
  const count = [...text.matchAll(/%(\d+)/g)].reduce(
    (most, [, number]) => Math.max(most, Number(number) + 1),
    0,
  );
  return { count, rest: text.includes("%...") };
}

/** What a word stands for: an integer, a parameter, or some variables. */
export function expand(
  word: string,
  at: XmlElement,
  variables: Variables,
  args: readonly Argument[] = [],
  parameters?: Parameters,
): readonly Argument[] {
  if (/^[-+]?\d/.test(word)) return [{ constant: integerOf(word, at) }];
  if (word.includes("("))
    throw errorAt(at, `an expression such as ${quote(word)} is not supported in <${at.name}>`);
  if (parameters && word === "%...") return args.slice(parameters.count);
  return parameters && /^%\d+$/.test(word) ? [args[Number(word.slice(1))]] : variables.resolve(word, at);
}

/** All that the words of an element stand for. */
export function itemsOf(
  element: XmlElement,
  variables: Variables,
  args?: readonly Argument[],
  parameters?: Parameters,
): Argument[] {
  const items = [];
  for (const word of wordsOf(element.text))
    for (const item of expand(word, element, variables, args, parameters)) items.push(item);
  return items;
}

/** The variables of a `<list>`, with the arguments put in. */
export function scopeOf(
  list: XmlElement,
  variables: Variables,
  args: readonly Argument[],
  parameters: Parameters,
): number[] {
  return itemsOf(list, variables, args, parameters).map((item) => {
    if (typeof item !== "number")
      throw errorAt(list, `expected a variable in <${list.name}>, not the constant ${item.constant}`);
    return item;
  });
}

/** Refuses any attribute that could change the meaning, and anything but text in a child. */
export function checkParts(element: XmlElement, attributes: readonly string[] = []): void {
  for (const part of [element, ...element.children]) {
    const other = Object.keys(part.attributes).find(
      (name) => !["id", "class", "note", ...attributes].includes(name),
    );
    if (other !== undefined)
      throw errorAt(part, `the attribute ${quote(other)} of <${part.name}> is not supported`);
    if (part !== element && part.children.length > 0)
      throw errorAt(part, `<${part.name}> must hold only text`);
  }
  if (element.children.length > 0 && element.text.trim() !== "")
    throw errorAt(element, `<${element.name}> holds the stray text ${quote(element.text.trim())}`);
}

/** Keeps what has been worked out for each run of domains. Only the latest are kept, so that the search stays short. */
export class ByDomains<Value> {
  private readonly known: { domains: readonly Domain[]; value: Value }[] = [];

  *get(domains: readonly Domain[], make: () => Pausing<Value>): Pausing<Value> {
    const { known } = this;
    const found = known.findLast(
      (other) =>
        other.domains.length === domains.length &&
        other.domains.every((domain, index) => domain === domains[index]),
    );
    if (found) return found.value;
    const value = yield* make();
    if (known.push({ domains, value }) > 256) known.shift();
    return value;
  }
}
