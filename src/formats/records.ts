// Tables and large objects as text, in pieces, since the whole may be longer than a string can be.
import { isList } from "../base/arrays.js";

const ROWS_PER_PIECE = 4096;

type Cell = string | number | boolean | undefined;

/** A list whose rows are made only as they are written. */
export class Rows<Row> {
  constructor(
    readonly length: number,
    private readonly rowAt: (index: number) => Row,
  ) {}

  slice(start: number, end: number): Row[] {
    return Array.from({ length: Math.min(end, this.length) - start }, (_, index) =>
      this.rowAt(start + index),
    );
  }
}

type List<Row> = readonly Row[] | Rows<Row>;

function* inPieces<Row>(
  rows: List<Row>,
  format: (piece: Row[], first: boolean) => string,
): Generator<string> {
  for (let start = 0; start < rows.length; start += ROWS_PER_PIECE)
    yield format(rows.slice(start, start + ROWS_PER_PIECE), start === 0);
}

function asList(value: unknown): List<unknown> | undefined {
  if (Array.isArray(value) || value instanceof Rows) return value;
  return isList(value) ? new Rows(value.length, (index) => value[index]) : undefined;
}

/** An object as one line of JSON. A field that is a typed array or `Rows` becomes a list. */
export function* formatJson(record: object): Generator<string> {
  let opening = "{";
  for (const [key, value] of Object.entries(record)) {
    if (value === undefined) continue;
    const list = asList(value);
    yield `${opening}${JSON.stringify(key)}:${list ? "[" : JSON.stringify(value)}`;
    opening = ",";
    if (!list) continue;
    yield* inPieces(list, (piece, first) => `${first ? "" : ","}${JSON.stringify(piece).slice(1, -1)}`);
    yield "]";
  }
  yield opening === "{" ? "{}\n" : "}\n";
}

/** Text that a spreadsheet would run as a formula gets an apostrophe in front. */
function csvCell(cell: Cell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  const text = /^[=+\-@\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",\n\r]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function* formatCsv<Key extends string>(
  columns: readonly Key[],
  rows: List<Partial<Record<Key, Cell>>>,
): Generator<string> {
  yield `${columns.join(",")}\n`;
  yield* inPieces(rows, (piece) =>
    piece.map((row) => `${columns.map((key) => csvCell(row[key])).join(",")}\n`).join(""),
  );
}
