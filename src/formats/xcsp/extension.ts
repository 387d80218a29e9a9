import { quote } from "../../base/errors.js";
import { checkLimit } from "../../base/limits.js";
import { ANY } from "../../problem/csp/csp.js";
import type { Constraint, ConstraintMaker } from "../../problem/csp/csp.js";
import { integerOf, intervalsOf, wordsOf } from "./variables.js";
import type { Domain, Variables } from "./variables.js";
import { errorAt } from "./xml.js";
import type { XmlElement } from "./xml.js";

/** An `<extension>`: one constraint, or within a `<group>` the template of many. */
export class Extension {
  private readonly list: XmlElement;
  private readonly relation: XmlElement;
  /** The tuples as places in the domains, for each run of domains that they have been used with. */
  private readonly translations: { domains: Domain[]; tuples: number[][] }[] = [];

  constructor(
    element: XmlElement,
    private readonly variables: Variables,
    private readonly maker: ConstraintMaker,
  ) {
    const names = element.children.map(({ name }) => name).join(" ");
    if (!/^list (supports|conflicts)$/.test(names))
      throw errorAt(element, "an <extension> needs a <list>, then <supports> or <conflicts>");
    [this.list, this.relation] = element.children;
    for (const part of [element, ...element.children]) {
      const other = Object.keys(part.attributes).find((name) => !["id", "class", "note"].includes(name));
      if (other !== undefined)
        throw errorAt(part, `the attribute ${quote(other)} of <${part.name}> is not supported`);
      if (part !== element && part.children.length > 0)
        throw errorAt(part, `<${part.name}> must hold only text`);
    }
  }

  instantiate(args?: XmlElement): Constraint {
    const given = args ? wordsOf(args.text).flatMap((word) => this.variables.resolve(word, args)) : [];
    const words = wordsOf(this.list.text);
    const numbered = words.reduce(
      (count, word) => (/^%\d+$/.test(word) ? Math.max(count, Number(word.slice(1)) + 1) : count),
      0,
    );
    if (given.length < numbered || (given.length > numbered && !words.includes("%..."))) {
      throw errorAt(args ?? this.list, `the template takes ${numbered} variables, not ${given.length}`);
    }
    const scope = words.flatMap((word) => {
      if (word === "%...") return given.slice(numbered);
      return /^%\d+$/.test(word) ? [given[Number(word.slice(1))]] : this.variables.resolve(word, this.list);
    });
    if (scope.length === 0) throw errorAt(this.list, "the <list> is empty");
    const domains = scope.map((variable) => this.variables.domains[variable]);
    let known = this.translations.find(
      (other) =>
        other.domains.length === domains.length &&
        other.domains.every((domain, index) => domain === domains[index]),
    );
    // Only the latest are kept, so that the search stays short.
    if (!known)
      this.translations.splice(
        0,
        Number(this.translations.length >= 256),
        (known = { domains, tuples: this.translate(domains) }),
      );
    return this.maker.make(scope, this.relation.name === "supports", known.tuples);
  }

  /** A tuple with a value outside its domain can never occur, and is left out. */
  private translate(domains: Domain[]): number[][] {
    const { relation } = this;
    const text = relation.text.trim();
    if (domains.length === 1 && !text.startsWith("(")) {
      const intervals = intervalsOf(relation);
      return domains[0].values.flatMap((value, place) =>
        intervals.some(([low, high]) => low <= value && value <= high) ? [[place]] : [],
      );
    }
    const tuples: number[][] = [];
    const next = /\(([^()]*)\)\s*/y;
    for (let count = 1; next.lastIndex < text.length; count++) {
      const start = next.lastIndex;
      const cells = next.exec(text)?.[1].split(",");
      if (cells?.length !== domains.length)
        throw errorAt(
          relation,
          `expected a tuple of ${domains.length} values at ${quote(text.slice(start, start + 41))}`,
        );
      checkLimit("table cells", count * cells.length, relation.line);
      const places = cells.map((cell, position) =>
        cell.trim() === "*" ? ANY : domains[position].places.get(integerOf(cell.trim(), relation)),
      );
      if (places.every((place) => place !== undefined)) tuples.push(places);
    }
    return tuples;
  }
}
