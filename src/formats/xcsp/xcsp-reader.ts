import { quote } from "../../base/errors.js";
import { ConstraintMaker } from "../../problem/csp/csp.js";
import type { Constraint, Csp } from "../../problem/csp/csp.js";
import { readWhole } from "../encoding.js";
import type { Reader } from "../encoding.js";
import { foreignAdvice } from "../foreign.js";
import { Extension } from "./extension.js";
import { Variables } from "./variables.js";
import { errorAt, XmlStream } from "./xml.js";
import type { XmlElement } from "./xml.js";

/** A problem read from XCSP3. Value i of variable v stands for the file's `values[v][i]`. */
export interface XcspInstance extends Csp {
  readonly names: readonly string[];
  readonly values: readonly (readonly number[])[];
}

/** The elements that each of the outer ones may hold. Anything else would change the problem, so it is refused. */
const CHILDREN = new Map([
  ["instance", ["variables", "constraints", "annotations"]],
  ["variables", ["var", "array"]],
  ["constraints", ["extension", "group", "block"]],
  ["block", ["extension", "group", "block"]],
  ["group", ["extension", "args"]],
]);

const isAnnotation = (ancestors: readonly XmlElement[]): boolean => ancestors.at(1)?.name === "annotations";

/** The table subset of XCSP3. docs/formats.md lists what is accepted. */
export class XcspReader implements Reader<XcspInstance> {
  private readonly variables = new Variables();
  private readonly maker = new ConstraintMaker(this.variables.sizes);
  private readonly constraints: Constraint[] = [];
  private readonly stream = new XmlStream(
    (element, ancestors) => this.admit(element, ancestors),
    (element, ancestors) => isAnnotation(ancestors) || this.take(element, ancestors.at(-1)?.name ?? ""),
  );
  private template: Extension | undefined;

  write(bytes: Uint8Array): void {
    this.stream.write(bytes);
  }

  end(): XcspInstance {
    this.stream.end();
    const { names, domains, sizes } = this.variables;
    if (names.length === 0) throw errorAt({ line: 1 }, "the instance has no variables");
    return {
      domains: sizes,
      constraints: this.constraints,
      names,
      values: domains.map(({ values }) => values),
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
        `<${name}> is not supported in <${parent}>: only table constraints (<extension>) are`,
      );
    }
    const reified = ["type", "reifiedBy", "hreifiedFrom", "hreifiedTo"].find((key) => key in attributes);
    if (reified && (name === "group" || name === "block"))
      throw errorAt(element, `the attribute "${reified}" of <${name}> is not supported`);
  }

  /** Returns whether the element has been used up. */
  private take(element: XmlElement, parent: string): boolean {
    const { name } = element;
    if (CHILDREN.has(name) && element.text.trim() !== "")
      throw errorAt(element, `<${name}> holds the stray text ${quote(element.text.trim())}`);
    if (!CHILDREN.has(parent)) return false;
    if (parent === "variables") this.variables.declare(element);
    else if (name === "group") this.template = undefined;
    else if (name === "args") {
      if (!this.template) throw errorAt(element, "<args> comes before its <extension>");
      this.constraints.push(this.template.instantiate(element));
    } else if (name === "extension") {
      const extension = new Extension(element, this.variables, this.maker);
      if (parent !== "group") this.constraints.push(extension.instantiate());
      else if (this.template) throw errorAt(element, "a <group> has only one template");
      else this.template = extension;
    }
    return true;
  }
}

/** Parses XCSP3 that is in memory. Any constraint other than a table is refused by name. */
export function parseXcsp(text: string | Uint8Array | ArrayBuffer): XcspInstance {
  return readWhole(text, new XcspReader());
}
