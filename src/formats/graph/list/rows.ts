// Gathers a list's lines into rows of cells, and leaves out its comments.
import { quote } from "../../../base/errors.js";
import { concatenate } from "../../encoding.js";
import type { Leniency } from "../../leniency.js";
import { NO_INTEGER } from "../fields.js";
import type { Head } from "../head.js";
import { BLANK, Line } from "../lines.js";
import { isSpreadsheetError } from "./cell-values.js";
import { LooseCells, SeparatedCells } from "./cells.js";
import type { Cells } from "./cells.js";
import { columnsByWords } from "./columns.js";
import type { Layout } from "./layout.js";

/** A quoted cell may go on over this many lines. */
const MOST_LINES_OF_A_ROW = 100;
const LINE_FEED = Uint8Array.of(10);
const OPEN_QUOTE = /(^|[\s,;|])"([^"]|"")*$/;

function joined(start: Line, next: Line): Line {
  if (next.number - start.number >= MOST_LINES_OF_A_ROW) throw start.error("a quote is never closed");
  const bytes = concatenate(concatenate(start.bytes, LINE_FEED), next.bytes.subarray(next.start, next.end));
  return new Line().set(bytes, 0, bytes.length, start.number);
}

/** The first lines of a list, with those of one quoted cell joined, before the separator is known. */
export function wholeRows(head: Head): Line[] {
  const rows: Line[] = [];
  for (const line of [...head.rows, ...head.marked].sort((a, b) => a.number - b.number)) {
    const last = rows.at(-1);
    const text = last && line.number - last.number < MOST_LINES_OF_A_ROW ? last.text : "";
    const isOpen = text.split('"').length % 2 === 0 && OPEN_QUOTE.test(text) && !/^c\s/i.test(text);
    if (last && isOpen) rows[rows.length - 1] = joined(last, line);
    else if (!line.isMarked) rows.push(line);
  }
  return rows;
}

export class Rows {
  /** The lines so far of a row whose last cell is still within its quotes. */
  private unfinished: Line | undefined;
  private readonly loose = new LooseCells();
  private readonly firstLine: number;
  private readonly width: number;
  private readonly headerLine: number | undefined;
  /**
   * A line that begins with "c" may be a header, such as "citing,cited", if its number is below this. Only one line may
   * be the header.
   */
  private headerBefore: number;
  /**
   * The first line that was taken as a comment but looks like an edge, and the first that was taken as an edge but
   * looks like a comment.
   */
  private commentLikeEdge: Line | undefined;
  private edgeLikeComment: Line | undefined;

  constructor(
    private readonly cells: Cells,
    { titles, header, body }: Layout,
    private readonly hasNames: boolean,
    private readonly leniency: Leniency,
  ) {
    const above = header ?? titles.at(-1);
    this.firstLine = (above?.line.number ?? 0) + 1;
    this.headerLine = header?.line.number;
    this.headerBefore = header ? 0 : (body.at(0)?.line.number ?? 0);
    this.width = body.at(-1)?.texts.length ?? header?.texts.length ?? 2;
  }

  /** The row that ends with this line, if one does. */
  read(next: Line): Cells | undefined {
    const line = this.unfinished ? joined(this.unfinished, next) : next;
    if (line.first === BLANK || (line.isComment && this.isComment(line))) return undefined;
    const row = this.cells.split(line);
    this.unfinished = row.quoteFault === "open" ? line.copy() : undefined;
    if (line.number < this.firstLine) return undefined;
    if (row.quoteFault === "stray")
      throw line.error('a quote ends within a cell: write "" for a quote in a name');
    if (this.unfinished || row.filled === 0) return undefined;
    if (this.hasNames || row.filled > 1) return row;
    // Among numbers, a row may have other separators than the first rows have.
    return this.loose.split(line).count > 1 ? this.loose : row;
  }

  end(): void {
    const { leniency, commentLikeEdge: comment, edgeLikeComment: edge } = this;
    if (this.unfinished) throw this.unfinished.error("a quote is never closed");
    if (comment) leniency.warn(`${quote(comment.text)} may be an edge`, "it is a comment", comment.number);
    if (edge)
      leniency.doubt(
        `${quote(edge.text)} may be an edge, or a comment that needs a space after its "${edge.text[0]}"`,
        "it is an edge",
        edge.number,
      );
  }

  /** Whether a line that begins with "#", "%" or "c" is a comment. */
  private isComment(line: Line): boolean {
    if (this.hasNames && line.beginsWithC) return false;
    const row = this.cells.split(line);
    const first = row.text(0);
    // "#NOTE! a remark" and a rule of "#" signs are comments.
    const isCell =
      row instanceof SeparatedCells
        ? row.count > 1
        : row.filled === this.width && (this.hasNames || row.integer(1) !== NO_INTEGER);
    const isRule = /^#+$/.test(first) && !(row instanceof SeparatedCells && row.integer(1) !== NO_INTEGER);
    if (isCell && !isRule && isSpreadsheetError(first))
      throw line.error(`${quote(first)} is a spreadsheet's error, not a vertex`);
    if (row.filled !== this.width || /^([#%]+|c)(\s|$)/i.test(line.text) || columnsByWords(row.texts))
      return true;
    if (this.hasNames && line.number >= this.firstLine) {
      this.edgeLikeComment ??= line.copy();
      return false;
    }
    // "#1 2" is an edge that was commented out, but "cat 2" and "#cat 2" may be meant as edges.
    const mayBeEdge =
      row.integer(1) === NO_INTEGER ? line.beginsWithC && !this.takeAsHeader(line) : !/^[#%]+\d/.test(first);
    if (mayBeEdge) this.commentLikeEdge ??= line.copy();
    return true;
  }

  /** Whether a row of words that begins with "c" is the list's one header. */
  private takeAsHeader({ number }: Line): boolean {
    if (number >= this.headerBefore) return number === this.headerLine;
    this.headerBefore = 0;
    return true;
  }
}
