// Tells from the first rows of a list where its edges begin, which columns hold them, and whether vertices have names.
import { quote } from "../../../base/errors.js";
import type { CavityError } from "../../../base/errors.js";
import type { Line } from "../lines.js";
import type { GraphChoices } from "../options.js";
import { digitsOf, isMissing, isNumeric, isSpreadsheetError } from "./cell-values.js";
import { SeparatedCells } from "./cells.js";
import type { Cells } from "./cells.js";
import { columnsByTitles, columnsByWords, isAttributeTitle, isIndexTitle, isNodePair } from "./columns.js";
import { declaredSeparator } from "./separator.js";

/** More rows than this before the edges are no title, but a sign of some other kind of file. */
const MOST_TITLE_ROWS = 12;
/** A smaller square of numbers is likelier a few weighted edges than an adjacency matrix. */
const LEAST_MATRIX_SIZE = 4;

export interface Row {
  readonly line: Line;
  /** The row's cells, up to the last cell that is not empty. */
  readonly texts: readonly string[];
}

export interface Layout {
  /** The rows before the header or, without one, before the edges. */
  readonly titles: readonly Row[];
  readonly header: Row | undefined;
  /** The first rows of edges. */
  readonly body: readonly Row[];
  /** The columns of an edge's two vertices, and how many columns before them only number the rows. */
  readonly source: number;
  readonly target: number;
  readonly indexColumns: number;
  /** Whether the vertices are words, and not numbers. */
  readonly hasWords: boolean;
}

const isWord = (text: string): boolean => !isNumeric(text) && !isMissing(text) && !isSpreadsheetError(text);
const firstTwo = ({ texts }: Row): string[] => texts.filter(Boolean).slice(0, 2);
const isNumbered = (row: Row): boolean => firstTwo(row).filter(isNumeric).length === 2;

function commonestWidth(rows: readonly Row[]): number {
  const widths = rows.map(({ texts }) => texts.length).filter((width) => width >= 2);
  const countOf = (width: number): number => widths.filter((other) => other === width).length;
  return widths.reduce((best, width) => (countOf(width) >= countOf(best) ? width : best), 2);
}

/** Whether a row's cells are unlike the cells below them, such as a word above numbers, or an empty cell above an index. */
function standsOut({ texts }: Row, below: readonly Row[]): boolean {
  const cellsOf = (column: number): string[] => below.map((row) => row.texts[column]).filter(Boolean);
  const isOfNumbers = (column: number): boolean =>
    cellsOf(column).length > 0 && cellsOf(column).every(isNumeric);
  if (texts[0] === "" && cellsOf(0).length > 0 && texts.length > 2) return true;
  const filled = texts.filter(Boolean);
  return (
    filled.length >= 2 && filled.every(isWord) && texts.some((text, column) => text && isOfNumbers(column))
  );
}

/**
 * Whether a row has the words of a header. Where blanks separate the cells, a wider row with such words is a title,
 * such as "Flights from Oslo to Rome".
 */
function isKnownHeader({ texts }: Row, width: number, cells: Cells): boolean {
  const fits = cells instanceof SeparatedCells ? texts.length >= width : texts.length === width;
  return fits && columnsByWords(texts) !== undefined;
}

/**
 * Whether rows that stand where titles may are edges: a row follows a known header, or two rows of the edges' width
 * share a vertex. Rows that begin with "c" may be comments, so two such rows prove nothing.
 */
function includeEdges(rows: readonly Row[], width: number, cells: Cells): boolean {
  const header = rows.findIndex((row) => isKnownHeader(row, width, cells));
  if (header >= 0 && rows.slice(header + 1).some(({ line }) => !/^c(\s|$)/i.test(line.text))) return true;
  const fitting = rows.filter((row, index) => row.texts.length === width && index !== header);
  const touches = (row: Row, other: Row): boolean =>
    other !== row && firstTwo(row).some((text) => firstTwo(other).includes(text));
  return fitting.some((row) => !row.line.beginsWithC && fitting.some((other) => touches(row, other)));
}

/** The index of the first row that is a header or an edge. */
function startOf(rows: readonly Row[], cells: Cells, isOfNumbers: boolean): number {
  const width = commonestWidth(rows);
  const early = rows.slice(0, MOST_TITLE_ROWS + 1);
  const vertices = (from: number): Set<string> => new Set(rows.slice(from).flatMap(firstTwo));
  const touchesNumbers = (row: Row): boolean =>
    firstTwo(row).some((text) => rows.some((other) => isNumbered(other) && firstTwo(other).includes(text)));
  const start = early.findIndex((row, index) => {
    const ends = firstTwo(row);
    if (ends.every(isNumeric) || ends.some(isSpreadsheetError) || isKnownHeader(row, width, cells))
      return true;
    if (!isOfNumbers && ends.some((text) => vertices(index + 1).has(text)) && !/^c\s/.test(row.line.text))
      return true;
    if (ends.length < 2) return false;
    const next = rows.at(index + 1);
    const fits = row.texts.length === width || (row.texts.length === width - 1 && next?.line.text[0] === '"');
    return isOfNumbers ? fits && (!next || isNumbered(next) || touchesNumbers(row)) : fits;
  });
  // Whatever stands above a header that is known by its words is a title, unless some row there is an edge.
  const header = early.findIndex(
    (row, index) => index > 0 && columnsByWords(row.texts) && row.texts.length >= width,
  );
  const above = rows.slice(0, Math.max(0, header));
  const below = vertices(header + 1);
  const isEdge = (row: Row): boolean =>
    isNumbered(row) || firstTwo(row).some((text) => below.has(text) && isWord(text));
  const areTitles = !above.some(isEdge) && !includeEdges(above, width, cells);
  return header > start && areTitles ? header : Math.max(0, start);
}

/** Where every cell may be a name, a row of the edges' width is never skipped as a title. */
function startOfNames(rows: readonly Row[], cells: Cells, format: GraphChoices["format"]): number {
  const width = commonestWidth(rows);
  const start = startOf(rows, cells, false);
  const edge = rows.slice(0, start).findIndex(({ texts }) => texts.length === width);
  if (edge < 0) return start;
  if (format === "edges") return edge;
  const { line } = rows[edge];
  throw line.error(
    `${quote(line.text)} may be a title, which needs a "#" before it, or an edge between names (--format edges)`,
  );
}

function isHeader(first: Row, below: readonly Row[], isOfNumbers: boolean): boolean {
  if (columnsByWords(first.texts) || standsOut(first, below)) return true;
  if (isOfNumbers) return firstTwo(first).length === 2 && firstTwo(first).every(isWord);
  const isAlike = (row: Row): boolean => firstTwo(row).some((text) => /^(node|vertex|id|name)/i.test(text));
  return isNodePair(first.texts) && below.length > 0 && !below.some(isAlike);
}

/** Whether a row that was taken as a header could be an edge between names: no word or further column marks it. */
function mayBeEdge({ texts }: Row, below: readonly Row[]): boolean {
  const isPlain = texts.length === 2 || texts.slice(2).every(isNumeric);
  return (
    isPlain &&
    texts[0] !== "" &&
    texts.length === commonestWidth(below) &&
    !columnsByWords(texts) &&
    !isNodePair(texts)
  );
}

export function headerOrEdge({ line }: Row): CavityError {
  return line.error(
    `${quote(line.text)} may be a header (--format header-edges), or an edge between names (--format edges)`,
  );
}

function columnsOf(
  header: Row | undefined,
  body: readonly Row[],
): Pick<Layout, "source" | "target" | "indexColumns"> {
  const width = Math.max(2, ...body.map(({ texts }) => texts.length));
  const used = [...Array(width).keys()].filter((column) => body.some(({ texts }) => texts[column]));
  const [source = 0, target = source + 1] = used;
  if (!header) return { source, target, indexColumns: 0 };
  // R writes the rows' names in quotes, and no title above them.
  const hasRowNames =
    width === header.texts.length + 1 && body.every(({ line }) => line.text.startsWith('"'));
  const titles = hasRowNames ? ["", ...header.texts] : header.texts;
  const counts = body.every(
    ({ texts }, index) => Number(texts[source]) === Number(body[0].texts[source]) + index,
  );
  const hasIndex =
    used.length > 2 && (titles[source] === "" || (counts && isIndexTitle(titles[source] ?? "")));
  const candidates = hasIndex ? used.slice(1) : used;
  const unexplained = candidates.filter((column) => !isAttributeTitle(titles[column] ?? ""));
  const ends = columnsByTitles(titles) ??
    [unexplained, candidates].find(({ length }) => length >= 2) ?? [source, target];
  return { source: ends[0], target: ends[1], indexColumns: +(hasIndex && !ends.includes(source)) };
}

/** Whether rows are those of a square table of numbers with a zero diagonal, or of zeros and ones. */
function isMatrix(body: readonly Row[], labels: number): boolean {
  const size = (body.at(0)?.texts.length ?? 0) - labels;
  const values = body.map(({ texts }) => texts.slice(labels).map(digitsOf));
  if (size + labels < LEAST_MATRIX_SIZE || body.length > size || body.length < LEAST_MATRIX_SIZE - 1)
    return false;
  return (
    values.every((row, index) => row[index] === "0") ||
    values.flat().every((value) => value === "0" || value === "1")
  );
}

/** What the rows are, if they would be misread as pairs of vertices. */
function otherKindOf(body: readonly Row[]): string | undefined {
  if (body.length === 0) return undefined;
  if (isMatrix(body, 0) || isMatrix(body, 1)) return "a row of an adjacency matrix";
  if (body.every(({ texts }) => texts.length > 2 && /^(<?[-=]+>?|[:→–])$/.test(texts[1])))
    return "an edge with a sign between its vertices";
  return body.every(({ texts }) => texts[0].endsWith(":")) ? "a row of an adjacency list" : undefined;
}

export function layoutOf(
  lines: readonly Line[],
  cells: Cells,
  { format = "auto", names }: GraphChoices,
): Layout {
  const all = lines
    .filter((line, index) => index > 0 || !declaredSeparator(line))
    .map((line) => ({ line, texts: cells.split(line).texts }))
    .filter(({ texts }) => texts.length > 0);
  const uncommented = all.filter(({ line }) => !line.beginsWithC);
  const fromNumbers = uncommented.slice(Math.max(0, uncommented.findIndex(isNumbered)));
  const wordsAbove = uncommented.length - fromNumbers.length;
  const isOfNumbers =
    2 * fromNumbers.filter(isNumbered).length > fromNumbers.length &&
    wordsAbove <= MOST_TITLE_ROWS + 1 &&
    !includeEdges(all.slice(0, all.indexOf(fromNumbers[0])), commonestWidth(fromNumbers), cells);
  // Among numbers, a line that begins with "c" is a comment, unless it is a header that picks two of the columns.
  const mayBeHeader = (row: Row, index: number): boolean =>
    all[index + 1] === fromNumbers[0] &&
    row.texts.length > 2 &&
    (cells instanceof SeparatedCells ||
      columnsByTitles(row.texts) !== undefined ||
      row.texts.some(isAttributeTitle)) &&
    row.texts.length === fromNumbers[0].texts.length &&
    !/^c\s/i.test(row.line.text);
  const rows =
    isOfNumbers && !names
      ? all.filter(
          (row, index) => !row.line.beginsWithC || (mayBeHeader(row, index) && row.texts.every(isWord)),
        )
      : all;
  const start = names ? startOfNames(rows, cells, format) : startOf(rows, cells, isOfNumbers);
  const [first, ...below] = rows.slice(start) as [Row?, ...Row[]];
  const hasHeader =
    format === "auto" ? first && isHeader(first, below, isOfNumbers) : format === "header-edges";
  const header = hasHeader ? first : undefined;
  if (header && names && format === "auto" && isOfNumbers && mayBeEdge(header, below))
    throw headerOrEdge(header);
  const body = rows.slice(start + +Boolean(header));
  const other = format === "auto" ? otherKindOf(body) : undefined;
  if (other)
    throw body[0].line.error(
      `${quote(body[0].line.text)} is ${other}: save the graph as two vertices to a row`,
    );
  const columns = columnsOf(header, body);
  const edges = body.filter(({ line }) => !isOfNumbers || !line.beginsWithC);
  const worded = edges.filter(({ texts }) =>
    [columns.source, columns.target].some((column) => texts[column] && isWord(texts[column])),
  );
  return {
    titles: rows.slice(0, start),
    header,
    body,
    ...columns,
    hasWords: 2 * worded.length > edges.length,
  };
}
