import { arrayOf } from "../../base/arrays.js";
import { quote } from "../../base/errors.js";
import { checkLimit } from "../../base/limits.js";
import { RANGE_SIZE } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { ANY } from "../../problem/csp/csp.js";
import { Domain } from "./domain.js";
import { ByDomains, checkParts, parametersIn, scopeOf } from "./template.js";
import type { Context, Template } from "./template.js";
import { integerOf, intervalsOf, wordsOf } from "./variables.js";
import { errorAt } from "./xml.js";
import type { XmlElement } from "./xml.js";

/** The tuples as places in the domains. One with a value outside its domain can never occur, and is left out. */
function* translate(relation: XmlElement, domains: Domain[]): Pausing<number[][]> {
  const text = relation.text.trim();
  if (domains.length === 1 && !text.startsWith("(")) {
    const listed = domains[0].meet(new Domain(intervalsOf(relation)));
    checkLimit("table cells", listed.size, relation.line);
    return arrayOf(listed.size, (place) => domains[0].placeOf(listed.valueAt(place)) ?? ANY).map((place) => [
      place,
    ]);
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
      cell.trim() === "*" ? ANY : domains[position].placeOf(integerOf(cell.trim(), relation)),
    );
    if (places.every((place) => place !== undefined)) tuples.push(places);
    if (count % RANGE_SIZE === 0) yield;
  }
  return tuples;
}

export function extension(element: XmlElement, { variables, maker }: Context): Template {
  if (!/^list (supports|conflicts)$/.test(element.children.map(({ name }) => name).join(" ")))
    throw errorAt(element, "an <extension> needs a <list>, then <supports> or <conflicts>");
  checkParts(element);
  const [list, relation] = element.children;
  const parameters = parametersIn(list.text);
  const translations = new ByDomains<number[][]>();
  return {
    parameters,
    *instantiate(args) {
      const scope = scopeOf(list, variables, args, parameters);
      if (scope.length === 0) throw errorAt(list, "the <list> is empty");
      const domains = scope.map((variable) => variables.domains[variable]);
      const tuples = yield* translations.get(domains, () => translate(relation, domains));
      return [maker.make(scope, relation.name === "supports", tuples)];
    },
  };
}

/** Each variable of the list has the value at its place. "3x2" stands for "3 3". */
export function instantiation(element: XmlElement, { variables, maker }: Context): Template {
  if (element.children.map(({ name }) => name).join(" ") !== "list values")
    throw errorAt(element, "an <instantiation> needs a <list>, then <values>");
  checkParts(element);
  const [list, given] = element.children;
  const parameters = parametersIn(list.text);
  return {
    parameters,
    *instantiate(args) {
      const scope = scopeOf(list, variables, args, parameters);
      const runs = wordsOf(given.text).map((word) => /^(.+)x(\d+)$/.exec(word)?.slice(1) ?? [word, "1"]);
      const count = runs.reduce((sum, [, times]) => sum + Number(times), 0);
      if (count !== scope.length)
        throw errorAt(given, `${count} values are given for ${scope.length} variables`);
      const constraints = [];
      for (const [index, word] of runs
        .flatMap(([own, times]) => Array<string>(Number(times)).fill(own))
        .entries()) {
        const place = word === "*" ? ANY : variables.domains[scope[index]].placeOf(integerOf(word, given));
        constraints.push(maker.make([scope[index]], true, place === undefined ? [] : [[place]]));
        yield;
      }
      return constraints;
    },
  };
}
