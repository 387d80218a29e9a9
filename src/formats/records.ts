// Tables and large objects as text, in pieces, since the whole may be longer than a string can be.

const ROWS_PER_PIECE = 4096;

type Cell = string | number | boolean | undefined;

function* inPieces<Row>(
  rows: readonly Row[],
  format: (piece: Row[], first: boolean) => string,
): Generator<string> {
  for (let start = 0; start < rows.length; start += ROWS_PER_PIECE)
    yield format(rows.slice(start, start + ROWS_PER_PIECE), start === 0);
}

/** An object as one line of JSON. */
export function* formatJson(record: object): Generator<string> {
  let opening = "{";
  for (const [key, value] of Object.entries(record)) {
    if (value === undefined) continue;
    yield `${opening}${JSON.stringify(key)}:${Array.isArray(value) ? "[" : JSON.stringify(value)}`;
    opening = ",";
    if (!Array.isArray(value)) continue;
    yield* inPieces(value, (piece, first) => `${first ? "" : ","}${JSON.stringify(piece).slice(1, -1)}`);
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
  rows: readonly Partial<Record<Key, Cell>>[],
): Generator<string> {
  yield `${columns.join(",")}\n`;
  yield* inPieces(rows, (piece) =>
    piece.map((row) => `${columns.map((key) => csvCell(row[key])).join(",")}\n`).join(""),
  );
}
