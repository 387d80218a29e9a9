// <allDifferent>, as a table for each pair of its variables.
import { range } from "../../base/arrays.js";
import { IntList } from "../../base/int-list.js";
import { checkLimit } from "../../base/limits.js";
import { forEach } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import type { Constraint, Table } from "../../problem/csp/csp.js";
import { differentExpressions } from "./different-expressions.js";
import { differentLists } from "./different-lists.js";
import { Domain } from "./domain.js";
import {
  ByDomains,
  checkParts,
  checkSameType,
  contradiction,
  parametersIn,
  reservePairs,
} from "./template.js";
import type { Context, Template } from "./template.js";
import { scopeOf, termsOf } from "./terms.js";
import type { Variables } from "./variables.js";
import { errorAt } from "./xml.js";
import type { XmlElement } from "./xml.js";

function* equalValues([first, second]: Domain[], except: Domain, line: number): Pausing<Table> {
  const shared = first.meet(second);
  checkLimit("table cells", 2 * shared.size, line);
  const tuples = new IntList();
  yield* forEach(shared.size, (index) => {
    const value = shared.valueAt(index);
    if (except.placeOf(value) === undefined)
      for (const domain of [first, second]) tuples.push(domain.placeOf(value) ?? 0);
  });
  return { sizes: [first.size, second.size], allowed: false, tuples: tuples.view() };
}

/** The rows and the columns of a `<matrix>`: "(x,y)(z,w)", or a part of an array such as "x[][]". */
function linesOf(matrix: XmlElement, variables: Variables): number[][] {
  const text = matrix.text.trim();
  const rows = text.startsWith("(")
    ? text
        .slice(1, -1)
        .split(/\)\s*\(/)
        .map((row) => row.split(",").flatMap((word) => variables.resolve(word.trim(), matrix)))
    : variables.rowsOf(text, matrix);
  if (rows.some((row) => row.length !== rows[0].length))
    throw errorAt(matrix, "the rows of the <matrix> differ in length");
  return [...rows, ...range(rows[0].length).map((column) => rows.map((row) => row[column]))];
}

export function allDifferent(element: XmlElement, context: Context): Template {
  const { variables } = context;
  const names = element.children.map(({ name }) => name);
  const exceptions = names.at(-1) === "except" && names.length > 1 ? element.children.at(-1) : undefined;
  const lists = exceptions ? element.children.slice(0, -1) : element.children;
  if (!lists.every(({ name }) => name === "list" || (name === "matrix" && lists.length === 1)))
    throw errorAt(element, "<allDifferent> is supported over lists or one <matrix>, with perhaps <except>");
  checkParts(element);
  const [list = element] = lists;
  const exceptFor = (type: { readonly symbolic: boolean }): Domain =>
    exceptions ? variables.setOf(exceptions, type) : new Domain([]);
  const tables = new ByDomains<Table>();

  function* addPairs(scope: number[], constraints: Constraint[]): Pausing {
    if (scope.length === 0) return;
    const domains = scope.map((variable) => variables.domains[variable]);
    checkSameType(domains, element);
    const except = exceptFor(domains[0]);
    // Too few values for all variables are a contradiction at once. A search would take exponential time to find that.
    if (except.size === 0 && Domain.union(domains).size < scope.length)
      return void constraints.push(contradiction(variables, scope[0]));
    reservePairs(scope.length, 2);
    for (let second = 1; second < scope.length; second++, yield) {
      for (let first = 0; first < second; first++) {
        const pair = [domains[first], domains[second]];
        const table = yield* tables.get(pair, () => equalValues(pair, except, element.line));
        if (scope[first] !== scope[second]) constraints.push({ scope: [scope[first], scope[second]], table });
        else {
          const tuples = table.tuples.filter((_, at) => at % 2 === 0);
          constraints.push({
            scope: [scope[first]],
            table: { sizes: [pair[0].size], allowed: false, tuples },
          });
        }
      }
    }
  }

  return {
    parameters: parametersIn([element, ...lists].map(({ text }) => text).join(" ")),
    *instantiate(filling, at) {
      if (lists.length > 1) {
        const scopes = [];
        for (const own of lists) scopes.push(yield* scopeOf(own, variables, filling));
        return yield* differentLists(scopes, exceptions, at, context);
      }
      const constraints: Constraint[] = [];
      if (list.name === "matrix") {
        for (const line of linesOf(list, variables)) yield* addPairs(line, constraints);
        return constraints;
      }
      const terms = yield* termsOf(list, variables, filling);
      if (!terms.every((term) => typeof term === "number"))
        return yield* differentExpressions(terms, exceptFor, at, variables);
      yield* addPairs(terms, constraints);
      return constraints;
    },
  };
}
