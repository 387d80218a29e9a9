// Hybrid (or smart) tables, written out as ordinary ones. A cell of level 1 restricts its variable alone, as in "≠3",
// "2..5" or "∁{1,4}". A cell of level 2 compares it with other columns, as in "≥c0+2" or "c0-c1".
import { range } from "../../base/arrays.js";
import { quote } from "../../base/errors.js";
import { checkLimit } from "../../base/limits.js";
import { forEach, RANGE_SIZE } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { ANY } from "../../problem/csp/csp.js";
import { Domain } from "./domain.js";
import type { Intervals } from "./domain.js";
import { cellsIn, reserveTuples } from "./tuples.js";
import { integerOf } from "./variables.js";
import type { Variables } from "./variables.js";
import { errorAt } from "./xml.js";
import type { XmlElement } from "./xml.js";

const below = (value: number): Intervals => [[-Infinity, value - 1]];
const above = (value: number): Intervals => [[value + 1, Infinity]];

/** The integers that stand in each relation to a value. XML reserves "<", so the format has small signs instead. */
const RELATIONS = new Map<string, (value: number) => Intervals>([
  ["=", (value) => [[value, value]]],
  ["≠", (value) => [...below(value), ...above(value)]],
  ["≤", (value) => below(value + 1)],
  ["≥", (value) => above(value - 1)],
  ["﹤", below],
  ["<", below],
  ["﹥", above],
  [">", above],
]);
const CELLS_PER_PAUSE = 1024;
const COMPLEMENT = "∁";
const SUM = /^(c\d+|[-+]?\d+)(?:([-+])(c\d+|[-+]?\d+))?$/;

interface Cell {
  /** The columns that the cell refers to. */
  readonly columns: readonly number[];
  /** The values that the cell allows its variable, given the values of those columns. */
  readonly allows: (values: readonly number[]) => Domain;
}

interface Source {
  readonly element: XmlElement;
  readonly domains: readonly Domain[];
  readonly variables: Variables;
}

const fixedCell = (allowed: Domain): Cell => ({ columns: [], allows: () => allowed });

/** A range or a set of values, or the complement of one. */
function membership(text: string, domain: Domain, { element, variables }: Source): Cell {
  const words = text
    .replace(COMPLEMENT, "")
    .trim()
    .replace(/^\{([^]*)\}$/, "$1");
  const listed = variables.setOf({ ...element, text: words }, domain);
  return fixedCell(text.startsWith(COMPLEMENT) ? domain.without(listed) : domain.meet(listed));
}

/** A value, a column, or a sum or difference of two, perhaps after the sign of a relation. */
function comparison(text: string, domain: Domain, { element, domains, variables }: Source): Cell {
  const sign = RELATIONS.has(text[0]) ? text[0] : "";
  const operand = text
    .slice(sign.length)
    .replace(/\s*([-+])\s*/g, "$1")
    .trim();
  const related = (value: number): Domain =>
    domain.meet(new Domain(RELATIONS.get(sign || "=")?.(value) ?? []));
  const fault = (why: string): Error => errorAt(element, `the cell ${quote(text)} ${why}`);
  if (domain.symbolic && !["", "=", "≠"].includes(sign)) throw fault("orders symbols, which have no order");
  const sum = domain.symbolic && variables.symbols.codeOf(operand) !== undefined ? null : SUM.exec(operand);
  if (!sum || /^[-+]?\d+$/.test(operand))
    return fixedCell(related(variables.valueOf(operand, domain, element)));

  const [, first, operator = "", second = "0"] = sum;
  const columns = [first, second].filter((word) => word.startsWith("c")).map((word) => Number(word.slice(1)));
  if (columns.some((column) => column >= domains.length)) throw fault("names a column that the table lacks");
  if ((domain.symbolic && operator) || columns.some((column) => domains[column].symbolic !== domain.symbolic))
    throw fault("uses a symbol as a number");
  const [a, b] = [first, second].map((word): ((values: readonly number[]) => number) => {
    const number = integerOf(word.replace("c", ""), element);
    return word.startsWith("c") ? (values) => values[number] : () => number;
  });
  return {
    columns,
    allows: (values) => related(operator === "-" ? a(values) - b(values) : a(values) + b(values)),
  };
}

function cellOf(text: string, domain: Domain, source: Source): Cell {
  if (text === "*") return fixedCell(domain);
  const isSet = text.startsWith(COMPLEMENT) || text.startsWith("{") || /^[-+]?\d+\.\./.test(text);
  return (isSet ? membership : comparison)(text, domain, source);
}

/**
 * The columns in an order that puts each after the columns that it refers to, except where they refer to each other in
 * a cycle.
 */
function orderOf(cells: readonly Cell[]): number[] {
  const waiting = cells.map(({ columns }) => columns.length);
  const users = cells.map((): number[] => []);
  cells.forEach(({ columns }, user) => columns.forEach((column) => users[column].push(user)));
  const order = range(cells.length).filter((column) => waiting[column] === 0);
  for (let done = 0, next = 0; done < cells.length; done++) {
    while (done === order.length) {
      if (waiting[next] > 0) waiting[order[order.push(next) - 1]] = 0;
      next++;
    }
    for (const user of users[order[done]]) if (--waiting[user] === 0) order.push(user);
  }
  return order;
}

/** The ordinary tuples of one row, by backtracking. A column that may take any value, and that no cell needs, keeps its star. It yields undefined where it can pause. */
function* tuplesOf(cells: readonly Cell[], { domains, element }: Source): Generator<number[] | undefined> {
  const needed = new Set(cells.flatMap(({ columns }) => columns));
  const isStar = (column: number): boolean =>
    !needed.has(column) &&
    cells[column].columns.length === 0 &&
    cells[column].allows([]).size === domains[column].size;
  if (cells.some(({ columns, allows }) => columns.length === 0 && allows([]).size === 0)) return;
  const order = orderOf(cells).filter((column) => !isStar(column));
  yield undefined;
  const depths = new Map(order.map((column, depth) => [column, depth]));
  // A cell that refers to its own column or a later one is checked when the last of those has its value.
  const checks = order.map((): number[] => []);
  const isChecked = order.map((column, depth) => {
    const last = cells[column].columns.reduce((most, other) => Math.max(most, depths.get(other) ?? -1), -1);
    if (last >= depth) checks[last].push(column);
    return last >= depth;
  });
  yield undefined;
  const [values, places] = [cells.map(() => 0), cells.map(() => ANY)];
  const holds = (column: number): boolean =>
    cells[column].allows(values).placeOf(values[column]) !== undefined;
  const stack: { choices: Domain; next: number }[] = [];
  for (let descends = true, tried = 1; descends || stack.length > 0; tried++) {
    if (descends && stack.length === order.length) yield places.slice();
    else if (descends) {
      const column = order[stack.length];
      stack.push({
        choices: isChecked[stack.length] ? domains[column] : cells[column].allows(values),
        next: 0,
      });
    }
    const depth = stack.length - 1;
    descends = depth >= 0 && stack[depth].next < stack[depth].choices.size;
    if (descends) {
      const column = order[depth];
      values[column] = stack[depth].choices.valueAt(stack[depth].next++);
      places[column] = domains[column].placeOf(values[column]) ?? ANY;
      descends = checks[depth].every(holds);
    } else stack.pop();
    if (tried % RANGE_SIZE > 0) continue;
    // Steps back are counted too, so the count is halved to allow a table its full number of cells.
    checkLimit("table cells", Math.floor(tried / 2), element.line);
    yield undefined;
  }
}

/** The ordinary tuples that a hybrid table's rows stand for, as places in the domains. */
export function* hybridTuples(
  element: XmlElement,
  domains: readonly Domain[],
  variables: Variables,
): Pausing<number[][]> {
  const source = { element, domains, variables };
  const tuples: number[][] = [];
  const perPause = Math.ceil(RANGE_SIZE / domains.length);
  for (const row of cellsIn(element, domains.length)) {
    const cells: Cell[] = [];
    yield* forEach(
      row.length,
      (column) => cells.push(cellOf(row[column].trim(), domains[column], source)),
      CELLS_PER_PAUSE,
    );
    for (const tuple of tuplesOf(cells, source)) {
      if (tuple && tuples.push(tuple) % perPause > 0) continue;
      yield reserveTuples(tuples.length, domains.length, element.line);
    }
  }
  return tuples;
}
