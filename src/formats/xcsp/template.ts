// What the kinds of constraint share. Each is read as a template, which a <group> or a <slide> can fill many times.
import { reserveHeap } from "#platform";
import { quote } from "../../base/errors.js";
import type { Pausing } from "../../base/pace.js";
import type { Constraint, ConstraintMaker, Table } from "../../problem/csp/csp.js";
import type { Domain } from "./domain.js";
import type { Filling } from "./terms.js";
import type { Variables } from "./variables.js";
import { errorAt } from "./xml.js";
import type { XmlElement } from "./xml.js";

/** About what a constraint takes on the heap, and each variable of its scope. */
const BYTES = { constraint: 104, variable: 8 };

/** What all the constraints of a file share. */
export interface Context {
  readonly variables: Variables;
  readonly maker: ConstraintMaker;
  /** The tables of the expressions so far, by their keys. */
  readonly expressions: Map<string, ByDomains<Table>>;
}

export interface Template {
  /** How many arguments the template names by number, as in `%0`, and whether `%...` takes the rest. */
  readonly parameters: Parameters;
  /** The template with these arguments, as table constraints. `at` is the element that holds the arguments. */
  instantiate(filling: Filling, at: XmlElement): Pausing<Constraint[]>;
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

/** A constraint that allows its variable no value. */
export function contradiction({ sizes }: Variables, variable = 0): Constraint {
  return { scope: [variable], table: { sizes: [sizes[variable]], allowed: true, tuples: new Int32Array() } };
}

/** Throws unless the heap has room for a constraint on each pair of `count` items. */
export function reservePairs(count: number, arity: number): void {
  reserveHeap(((BYTES.constraint + BYTES.variable * arity) * count ** 2) / 2);
}

export function checkSameType(items: readonly { readonly symbolic: boolean }[], at: XmlElement): void {
  if (items.some(({ symbolic }) => symbolic !== items[0].symbolic))
    throw errorAt(at, "symbols cannot be compared with integers");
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

/**
 * A cache of what has been worked out for each run of domains. Only the latest entries are kept, so that a look-up
 * stays short.
 */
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
