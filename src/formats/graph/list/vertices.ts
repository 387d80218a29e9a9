// Turns the cells of a list into vertices. Numbered vertices keep their numbers. Named vertices are numbered in the
// order in which they appear. Once a number is past the limit of vertices, all numbers are treated as names.
import { CavityError, quote } from "../../../base/errors.js";
import { LIMITS } from "../../../base/limits.js";
import { forEach } from "../../../base/pace.js";
import type { Pausing } from "../../../base/pace.js";
import type { Edges } from "../edges.js";
import { NO_INTEGER } from "../fields.js";
import { digitsOf, faultOfName, isMissing, lookAlikes } from "./cell-values.js";
import type { Cells } from "./cells.js";
import { NameTable } from "./name-table.js";

const POINT = 46;
const ZERO = 48;
const NINE = 57;
const MOST_VERTICES = LIMITS.vertices;
const encoder = new TextEncoder();

export interface Vertices {
  /** Adds the edge between two cells of a row. */
  add(row: Cells, source: number, target: number): void;
  /** Passes on the edges that are still held back. */
  flush(): void;
  /** Whether `count` could be the number of vertices of the edges so far. */
  couldNumber(count: number): boolean;
  /** Each vertex's name, or undefined if the vertices are the file's numbers. Call after the last edge. */
  names(): Pausing<string[] | undefined>;
}

/** The end of a cell's digits if the cell is "7" or "7.0", and otherwise its start. */
function endOfDigits(row: Cells, column: number): number {
  const { bytes } = row;
  const start = row.startOf(column);
  const end = row.endOf(column);
  let at = start;
  while (at < end && bytes[at] >= ZERO && bytes[at] <= NINE) at++;
  return at === end || (at + 2 === end && bytes[at] === POINT && bytes[at + 1] === ZERO) ? at : start;
}

export class NamedVertices implements Vertices {
  protected readonly table = new NameTable((number, line) => this.take(number, line));
  /** The first vertex of an edge whose second has yet to come from the table, or 0. */
  private first = 0;

  constructor(protected readonly edges: Edges) {}

  add(row: Cells, source: number, target: number): void {
    this.addName(row, source);
    this.addName(row, target);
  }

  flush(): void {
    this.table.flush();
  }

  couldNumber(count: number): boolean {
    return count === this.table.count;
  }

  *names(): Pausing<string[] | undefined> {
    const names = yield* this.table.names();
    const lines = this.table.lines.items;
    yield* forEach(names.length, (index) => {
      const fault = faultOfName(names[index]);
      if (fault) throw new CavityError("input", fault, { line: lines[index] });
      if (isMissing(names[index]))
        this.edges.leniency.warn(
          `${quote(names[index])} may be a missing value`,
          "it is a name",
          lines[index],
        );
    });
    const alike = yield* lookAlikes(names);
    if (alike) {
      const [first, second] = alike.map((index) => `${quote(names[index])} on line ${lines[index]}`);
      this.edges.leniency.warn(
        `${first} looks like ${second}, but has other characters`,
        "they are two vertices",
      );
    }
    return names;
  }

  protected take(number: number, line: number): void {
    if (this.first === 0) this.first = number;
    else {
      this.edges.add(this.first, number, line);
      this.first = 0;
    }
  }

  /** pandas writes 7 as "7.0" in a column of floats, and as "7" in the column beside it. */
  private addName(row: Cells, column: number): void {
    const start = row.startOf(column);
    const end = row.endOf(column);
    const isFloat = end - start > 2 && row.bytes[end - 2] === POINT && endOfDigits(row, column) > start;
    this.table.add(row.bytes, start, isFloat ? end - 2 : end, row.line.number);
  }
}

/** KONECT numbers each side of a bipartite graph from 1. The sides' vertices are named L1, L2, … and R1, R2, …. */
export class TwoSidedVertices extends NamedVertices {
  private name = new Uint8Array(0);

  override add(row: Cells, source: number, target: number): void {
    this.addOnSide("L", row, source);
    this.addOnSide("R", row, target);
  }

  private addOnSide(side: string, row: Cells, column: number): void {
    const start = row.startOf(column);
    const length = 1 + row.endOf(column) - start;
    if (length > this.name.length) this.name = new Uint8Array(2 * length);
    this.name[0] = side.charCodeAt(0);
    for (let at = 1; at < length; at++) this.name[at] = row.bytes[start + at - 1];
    this.table.add(this.name, 0, length, row.line.number);
  }
}

export class NumberedVertices extends NamedVertices {
  /** Once a number is past the limit: how many ends of edges had been stored as plain numbers. */
  private plainEnds: number | undefined;
  /** While those ends are being given names: how many are done. */
  private renamed: number | undefined;
  /** The longest cell with a leading zero, and the length of the shortest cell of any vertex. */
  private padded: { text: string; line: number } | undefined;
  private shortest = Infinity;

  override add(row: Cells, source: number, target: number): void {
    const { edges } = this;
    this.notePadding(row, source);
    this.notePadding(row, target);
    if (this.plainEnds === undefined) {
      const first = valueOf(row, source, target);
      const second = valueOf(row, target, source);
      const fromZero = edges.fromZero || first === 0 || second === 0;
      if (Math.max(first, second, edges.largest) + +fromZero <= MOST_VERTICES)
        return edges.add(first, second, row.line.number);
      this.plainEnds = edges.pairs.length;
    }
    this.addNumber(row, source, target);
    this.addNumber(row, target, source);
  }

  override couldNumber(count: number): boolean {
    return this.plainEnds === undefined && count >= this.edges.largest;
  }

  override *names(): Pausing<string[] | undefined> {
    const { padded } = this;
    // Numbers that are all padded to one length have one spelling each.
    if (padded && padded.text.length > this.shortest)
      this.edges.leniency.advise(
        `line ${padded.line}: ${quote(padded.text)} is the vertex ${digitsOf(padded.text) ?? padded.text}; with --names, leading zeros tell vertices apart`,
      );
    if (this.plainEnds === undefined) return undefined;
    this.flush();
    this.renamed = 0;
    const { items } = this.edges.pairs;
    yield* forEach(this.plainEnds, (at) => this.addDigits(String(items[at]), 1));
    return yield* this.table.names();
  }

  protected override take(number: number, line: number): void {
    if (this.renamed === undefined) super.take(number, line);
    else this.edges.pairs.items[this.renamed++] = number;
  }

  private notePadding(row: Cells, column: number): void {
    const start = row.startOf(column);
    const length = row.endOf(column) - start;
    if (length < this.shortest) this.shortest = length;
    if (row.bytes[start] !== ZERO || length <= (this.padded?.text.length ?? 1)) return;
    if (row.integer(column) !== NO_INTEGER) this.padded = { text: row.text(column), line: row.line.number };
  }

  private addNumber(row: Cells, column: number, other: number): void {
    const start = row.startOf(column);
    const end = endOfDigits(row, column);
    if (end > start && row.bytes[start] !== ZERO) this.table.add(row.bytes, start, end, row.line.number);
    else this.addDigits(digitsIn(row, column, other), row.line.number);
  }

  private addDigits(digits: string, line: number): void {
    this.table.add(encoder.encode(digits), 0, digits.length, line);
  }
}

/** The value of a vertex's cell. `other` is the column of the edge's other vertex. */
function valueOf(row: Cells, column: number, other: number): number {
  let value = row.integer(column);
  if (value !== NO_INTEGER) return value;
  const [start, end] = [row.startOf(column), endOfDigits(row, column)];
  if (end === start) return Number(digitsIn(row, column, other));
  value = 0;
  for (let at = start; at < end; at++) value = 10 * value + row.bytes[at] - ZERO;
  return value;
}

function digitsIn(row: Cells, column: number, other: number): string {
  const { line } = row;
  const text = row.text(column);
  if (/^[1-9]\d{0,2}[.,]000$/.test(text) && !/[.,]/.test(row.text(other)))
    throw line.error(`${quote(text)} may have decimals or thousands: save the numbers without separators`);
  if (/^[1-9]\d{0,2}([.,'\s]\d{3})+$/.test(text) && !digitsOf(text))
    throw line.error(
      `${quote(text)} is not a whole number: save the numbers without separators of thousands`,
    );
  // A comment may follow a number at once.
  const digits = digitsOf(text.replace(/(?<=\d)\s*#.*/, ""));
  if (digits) return digits;
  if (isMissing(text)) throw line.error(`${quote(text)} is a missing value, not a vertex`);
  if (/^(-?\d+\s+)+0$/.test(line.text)) throw line.error('this is a clause, not an edge: use "cavity solve"');
  throw line.error(
    faultOfName(text) ?? `${quote(text)} is not the number of a vertex; with --names, every vertex is a name`,
  );
}
