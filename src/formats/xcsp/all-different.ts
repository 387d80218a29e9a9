// <allDifferent>, as a table for each pair of its variables.
import { reserveHeap } from "#platform";
import { range } from "../../base/arrays.js";
import { IntList } from "../../base/int-list.js";
import { checkLimit } from "../../base/limits.js";
import { forEach } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import type { Constraint, Table } from "../../problem/csp/csp.js";
import { Domain } from "./domain.js";
import { ByDomains, checkParts, parametersIn, scopeOf } from "./template.js";
import type { Context, Template } from "./template.js";
import { intervalsOf } from "./variables.js";
import type { Variables } from "./variables.js";
import { errorAt } from "./xml.js";
import type { XmlElement } from "./xml.js";

/** About what a constraint and its scope take on the heap. */
const CONSTRAINT_BYTES = 120;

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

export function allDifferent(element: XmlElement, { variables, maker }: Context): Template {
  const names = element.children.map(({ name }) => name).join(" ");
  if (!/^((list|matrix)( except)?)?$/.test(names))
    throw errorAt(element, "<allDifferent> is supported over one <list> or <matrix>, with perhaps <except>");
  checkParts(element);
  const [list = element, exceptions] = element.children;
  const except = new Domain(exceptions ? intervalsOf(exceptions) : []);
  const parameters = parametersIn(list.text);
  const tables = new ByDomains<Table>();

  function* addPairs(scope: number[], constraints: Constraint[]): Pausing {
    const domains = scope.map((variable) => variables.domains[variable]);
    // Search would take exponential time to find that there are too few values.
    if (
      except.size === 0 &&
      new Domain([...new Set(domains)].flatMap(({ intervals }) => intervals)).size < scope.length
    )
      return void constraints.push(maker.make([scope[0]], true, []));
    reserveHeap((CONSTRAINT_BYTES * scope.length ** 2) / 2);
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
    parameters,
    *instantiate(args) {
      const constraints: Constraint[] = [];
      for (const scope of list.name === "matrix"
        ? linesOf(list, variables)
        : [scopeOf(list, variables, args, parameters)])
        yield* addPairs(scope, constraints);
      return constraints;
    },
  };
}
