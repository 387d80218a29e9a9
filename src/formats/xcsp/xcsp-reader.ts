import { reserveHeap } from "#platform";
import { arrayOf, sum } from "../../base/arrays.js";
import { quote } from "../../base/errors.js";
import { checkLimit } from "../../base/limits.js";
import { atOnce } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { ConstraintMaker } from "../../problem/csp/csp.js";
import type { Constraint, Csp } from "../../problem/csp/csp.js";
import { readWhole } from "../encoding.js";
import type { Reader } from "../encoding.js";
import { foreignAdvice } from "../foreign.js";
import { readStream } from "../stream.js";
import type { ByteSource, ReadOptions } from "../stream.js";
import { allDifferent } from "./all-different.js";
import type { Domain, Intervals } from "./domain.js";
import { extension, instantiation } from "./extension.js";
import { intension } from "./intension.js";
import { windowsOf } from "./slide.js";
import type { Context, Template } from "./template.js";
import { termsOf } from "./terms.js";
import type { Term } from "./terms.js";
import { Variables } from "./variables.js";
import { errorAt, XmlStream } from "./xml.js";
import type { XmlElement } from "./xml.js";

/** A problem read from XCSP3. Value i of variable v stands for the file's `values[v][i]`. */
export interface XcspInstance extends Csp {
  readonly names: readonly string[];
  /** Each variable's values. They are written out when they are first asked for. */
  readonly values: readonly (readonly number[])[];
  /** Each variable's values as rising intervals with both their ends, which suits a wide domain. */
  readonly intervals: readonly Intervals[];
  /** Present if some variable is symbolic. The `values` of such a variable are places in `names`. */
  readonly symbols?: {
    readonly names: readonly string[];
    /** Shape [variables]. */
    readonly isSymbolic: readonly boolean[];
  };
}

const TEMPLATES = { extension, intension, allDifferent, instantiation };
const KINDS = Object.keys(TEMPLATES);

/** The elements that each of the outer ones may hold. Anything else would change the problem, so it is refused. */
const CHILDREN = new Map([
  ["instance", ["variables", "constraints", "annotations"]],
  ["variables", ["var", "array"]],
  ["constraints", [...KINDS, "group", "slide", "block"]],
  ["block", [...KINDS, "group", "slide", "block"]],
  ["group", [...KINDS, "args"]],
  ["slide", [...KINDS, "list"]],
]);

/** A declaration or a table with no more text than this is used as soon as it is read, which frees its text. */
const SHORT_TEXT = 100_000;

const isAnnotation = (ancestors: readonly XmlElement[]): boolean => ancestors.at(1)?.name === "annotations";

function writeOut(domains: readonly Domain[]): number[][] {
  const distinct = [...new Set(domains)];
  const count = sum(distinct.map(({ size }) => size));
  checkLimit("values", count);
  reserveHeap(8 * count);
  const values = new Map(
    distinct.map((domain) => [domain, arrayOf(domain.size, (place) => domain.valueAt(place))]),
  );
  return domains.map((domain) => values.get(domain) ?? []);
}

function* fill(template: Template, rows: Iterable<readonly Term[]>, at: XmlElement): Pausing<Constraint[]> {
  const { count, rest } = template.parameters;
  const constraints = [];
  for (const args of rows) {
    if (args.length < count || (args.length > count && !rest))
      throw errorAt(at, `the template takes ${count} arguments, not ${args.length}`);
    for (const constraint of yield* template.instantiate({ args, count }, at)) constraints.push(constraint);
    yield;
  }
  return constraints;
}

/** The constraints of an `<args>` or a `<slide>`. */
function* fillFrom(template: Template, element: XmlElement, variables: Variables): Pausing<Constraint[]> {
  const rows =
    element.name === "slide"
      ? yield* windowsOf(element, template, variables)
      : [yield* termsOf(element, variables)];
  return yield* fill(template, rows, element);
}

/** Whether a table's text is short and spells out its tuples, so that making the table takes little time. */
function isShortTable({ name, attributes, children }: XmlElement): boolean {
  if (name !== "extension" || attributes.type !== undefined) return false;
  const { text } = children[1];
  return text.length <= SHORT_TEXT && !text.includes("..") && text.trim() !== "";
}

/** The part of XCSP3 that comes down to tables. docs/formats.md lists what is accepted. */
export class XcspReader implements Reader<XcspInstance> {
  private readonly variables = new Variables();
  private readonly context: Context = {
    variables: this.variables,
    maker: new ConstraintMaker(this.variables.sizes),
    expressions: new Map(),
  };
  /**
   * The constraints, in the file's order. A short text can stand for much work. Such work waits for the end of the
   * file, where it can pause.
   */
  private readonly parts: (Constraint | Pausing<Constraint[]>)[] = [];
  /** The declarations that wait for the end of the file: a long declaration, and all that follow it. */
  private readonly declarations: XmlElement[] = [];
  private readonly stream = new XmlStream(
    (element, ancestors) => this.admit(element, ancestors),
    (element, ancestors) => isAnnotation(ancestors) || this.take(element, ancestors.at(-1)?.name ?? ""),
  );
  /** The template of the open `<group>` or `<slide>`. */
  private template: Template | undefined;

  write(bytes: Uint8Array): void {
    this.stream.write(bytes);
  }

  *end(): Pausing<XcspInstance> {
    this.stream.end();
    for (const element of this.declarations) yield yield* this.variables.declare(element);
    const { domains, sizes, symbols } = this.variables;
    const names = yield* this.variables.names();
    if (names.length === 0) throw errorAt({ line: 1 }, "the instance has no variables");
    const constraints = [];
    for (const part of this.parts)
      for (const constraint of "scope" in part ? [part] : yield* part) constraints.push(constraint);
    let values: number[][] | undefined;
    return {
      domains: sizes,
      constraints,
      names,
      intervals: domains.map(({ intervals }) => intervals),
      ...(symbols.names.length > 0 && {
        symbols: { names: symbols.names, isSymbolic: domains.map(({ symbolic }) => symbolic) },
      }),
      get values() {
        return (values ??= writeOut(domains));
      },
    };
  }

  private admit(element: XmlElement, ancestors: readonly XmlElement[]): void {
    const { name, attributes } = element;
    const parent = ancestors.at(-1)?.name;
    if (parent === undefined) {
      if (name !== "instance")
        throw errorAt(
          element,
          foreignAdvice(`<${name}`, "xml") ?? `this is not XCSP3: its root is ${quote(name)}`,
        );
      const { format = "", type = "CSP" } = attributes;
      if (format !== "XCSP3") throw errorAt(element, 'this is not XCSP3: <instance> needs format="XCSP3"');
      if (type !== "CSP")
        throw errorAt(element, `problems of type ${quote(type)} are not supported, only CSP`);
    } else if (!isAnnotation(ancestors) && CHILDREN.get(parent)?.includes(name) === false) {
      throw errorAt(
        element,
        `<${name}> is not supported in <${parent}>, which may hold ${CHILDREN.get(parent)
          ?.map((own) => `<${own}>`)
          .join(", ")}`,
      );
    }
    const reified = ["type", "reifiedBy", "hreifiedFrom", "hreifiedTo"].find((key) => key in attributes);
    if (reified && (name === "group" || name === "block"))
      throw errorAt(element, `the attribute "${reified}" of <${name}> is not supported`);
  }

  /** Handles an element that has closed. Returns whether the element is used up, so that its parent need not keep it. */
  private take(element: XmlElement, parent: string): boolean {
    const { name } = element;
    if (CHILDREN.has(name) && element.text.trim() !== "")
      throw errorAt(element, `<${name}> holds the stray text ${quote(element.text.trim())}`);
    if (!CHILDREN.has(parent) || name === "list") return false;
    if (parent === "variables") this.takeDeclaration(element);
    else if (KINDS.includes(name)) this.takeConstraint(element, parent);
    else if (name === "args" || name === "slide") {
      const { template, variables } = this;
      if (!template) throw errorAt(element, `<${name}> has no constraint before it to fill in`);
      this.parts.push(fillFrom(template, element, variables));
    }
    if (name === "group" || name === "slide") this.template = undefined;
    return true;
  }

  private takeDeclaration(element: XmlElement): void {
    const length = element.children.reduce((all, { text }) => all + text.length, element.text.length);
    if (this.declarations.length > 0 || length > SHORT_TEXT) this.declarations.push(element);
    else atOnce(this.variables.declare(element));
  }

  private takeConstraint(element: XmlElement, parent: string): void {
    const template = TEMPLATES[element.name as keyof typeof TEMPLATES](element, this.context);
    if (parent === "group" || parent === "slide") {
      if (this.template) throw errorAt(element, `a <${parent}> has only one template`);
      this.template = template;
    } else if (this.declarations.length === 0 && isShortTable(element))
      this.parts.push(atOnce(fill(template, [[]], element))[0]);
    else this.parts.push(fill(template, [[]], element));
  }
}

/** Parses XCSP3 that is in memory. A kind of constraint that is not read is refused by name. */
export function parseXcsp(text: string | Uint8Array | ArrayBuffer): XcspInstance {
  return readWhole(text, new XcspReader());
}

/** Reads XCSP3 from a stream or a `File`, gzipped or not. */
export async function readXcsp(source: ByteSource, options: ReadOptions = {}): Promise<XcspInstance> {
  return readStream(source, new XcspReader(), options);
}
