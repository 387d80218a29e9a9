// A list of edges, one to a row, as people, spreadsheets, graph libraries and network collections write it.
import { CavityError, quote } from "../../../base/errors.js";
import { grouped } from "../../../base/grouped.js";
import { forEach } from "../../../base/pace.js";
import type { Pausing } from "../../../base/pace.js";
import type { Graph } from "../../../problem/graph/graph.js";
import { emptyFile } from "../edges.js";
import type { Edges } from "../edges.js";
import type { Head } from "../head.js";
import type { Line, LineReader } from "../lines.js";
import { endingOf } from "../../file-ending.js";
import { BARE_LIST_ENDINGS } from "../options.js";
import type { GraphParseOptions } from "../options.js";
import { isNumeric } from "./cell-values.js";
import { LooseCells } from "./cells.js";
import type { Cells } from "./cells.js";
import { isAttributeTitle } from "./columns.js";
import { countsIn, isCounts, isFirstEdgeApart } from "./first-row.js";
import { headerOrEdge, layoutOf } from "./layout.js";
import type { Layout } from "./layout.js";
import { Rows, wholeRows } from "./rows.js";
import { cellsFor, declaredSeparator } from "./separator.js";
import { NamedVertices, NumberedVertices, TwoSidedVertices } from "./vertices.js";
import type { Vertices } from "./vertices.js";

/** `--names` is advised if at least this many numbers, and most of them, belong to no edge. */
const UNUSED_WORTH_ADVICE = 1000;

/** Whether KONECT's first comment says that the graph is bipartite, and the two sides do share numbers. */
function isTwoSided({ marked }: Head, { body }: Layout): boolean {
  const side = (column: number): number[] => body.map(({ texts }) => Number(texts[column]));
  return /^%\s*bip\s/.test(marked.at(0)?.text ?? "") && Math.min(...side(1)) <= Math.max(...side(0));
}

export class ListReader implements LineReader {
  /**
   * The number of cells in a row, as the first edge has them. The first row does not count while it may hold the
   * numbers of vertices and edges.
   */
  columns = 0;
  private cellsWithEmpty = 0;
  private readonly cells: Cells;
  private readonly layout: Layout;
  private readonly rows: Rows;
  private readonly vertices: Vertices;
  private readonly isAuto: boolean;
  private readonly separatorLine: number | undefined;
  /** The first row, which is held back if it may be the counts. */
  private opening: Line | undefined;
  private isFirst = true;
  private allEndInZero = true;
  /** The first line that has a further column that is not taken as a weight. */
  private firstLabel: number | undefined;

  constructor(
    head: Head,
    private readonly edges: Edges,
    private readonly options: GraphParseOptions,
  ) {
    this.isAuto = (options.format ?? "auto") === "auto";
    this.separatorLine = head.rows.slice(0, 1).find(declaredSeparator)?.number;
    const rows = wholeRows(head);
    this.cells = cellsFor(rows);
    this.layout = layoutOf(rows, this.cells, options);
    const hasNames = options.names === true || this.layout.hasWords;
    this.rows = new Rows(this.cells, this.layout, hasNames, edges.leniency);
    const Kind = isTwoSided(head, this.layout)
      ? TwoSidedVertices
      : hasNames
        ? NamedVertices
        : NumberedVertices;
    this.vertices = new Kind(edges);
  }

  get listed(): number {
    this.vertices.flush();
    return this.edges.listed;
  }

  /** Whether the first row can only be the counts, since it is shorter than the others. */
  get opensWithCounts(): boolean {
    return this.opening !== undefined && this.cells.split(this.opening).filled < this.columns;
  }

  read(line: Line): void {
    const row = line.number === this.separatorLine ? undefined : this.rows.read(line);
    if (!row) return;
    if (this.isFirst) {
      this.isFirst = false;
      if (this.holdsBack(row)) return;
    }
    if (row.filled !== this.columns) this.checkWidth(row);
    this.addEdge(row);
  }

  *end(lastLine: number): Pausing<Graph> {
    const { edges, layout } = this;
    this.rows.end();
    this.vertices.flush();
    if (this.isFirst && layout.header)
      throw new CavityError("input", "the file has a header but no edge", { line: lastLine });
    if (this.isFirst) throw emptyFile(lastLine);
    const openedWithEdge = this.opening !== undefined && this.settleOpening(this.opening);
    const firstLine = layout.body.at(0)?.line.number;
    if (this.allEndInZero && edges.listed > 0 && !layout.header && !layout.hasWords && this.isAuto)
      edges.leniency.doubt("every line ends in 0, as in a formula", "the lines are edges", firstLine);
    const found = yield* this.vertices.names();
    const names = found && (yield* this.inOrder(found, openedWithEdge));
    this.warnOfSkipped();
    if (names && this.isAuto) yield* this.checkHeader(names);
    const graph = yield* edges.graph();
    if (names) return { ...graph, names };
    if (!edges.header) yield* this.adviseNames(graph);
    return graph;
  }

  private holdsBack(row: Cells): boolean {
    const { format } = this.options;
    const counts =
      this.layout.header || this.vertices instanceof TwoSidedVertices ? undefined : countsIn(row);
    if (format === "counts-edges") {
      if (!counts) throw row.line.unexpected("the numbers of vertices and edges");
      this.edges.declare(counts);
    } else if (counts && this.isAuto) this.opening = row.line.copy();
    else return false;
    return true;
  }

  /** Takes the first row as the counts or as an edge, and returns whether it is an edge. */
  private settleOpening(opening: Line): boolean {
    const row = countsIn(this.cells.split(opening)) ? this.cells : new LooseCells().split(opening);
    const counts = countsIn(row);
    // A row such as "1,2," among "2,3,7" is an edge whose weight is missing.
    const lacksCell = row.filled !== this.columns && row.count === this.cellsWithEmpty;
    if (counts && !lacksCell && isCounts(row, this.columns, this.edges, this.vertices)) {
      this.edges.declare(counts);
      return false;
    }
    if (row.filled !== this.columns) this.checkWidth(row);
    const { firstWeight, firstLoop } = this.edges;
    // Warnings name the first line that has their fault.
    this.edges.firstWeight = this.edges.firstLoop = undefined;
    this.addEdge(row);
    this.vertices.flush();
    this.edges.firstWeight ??= firstWeight;
    this.edges.firstLoop ??= firstLoop;
    return true;
  }

  /** Rows of several lengths are those of some other kind of file, unless a header or empty cells explain them. */
  private checkWidth(row: Cells): void {
    const { header, indexColumns } = this.layout;
    const isSeparated = !(row instanceof LooseCells);
    if (
      header &&
      isSeparated &&
      this.columns > 0 &&
      row.filled > Math.max(this.columns, header.texts.length + indexColumns)
    )
      throw row.line.error(
        `this row has ${row.filled} cells and the header ${header.texts.length}; does a name need quotes?`,
      );
    if (this.columns === 0) [this.columns, this.cellsWithEmpty] = [row.filled, row.count];
    else if (row.filled >= 2 && !(isSeparated && (header || row.count === this.cellsWithEmpty)))
      throw row.line.error(
        `this line has ${row.filled} columns and others have ${this.columns}, so this is no list of edges`,
      );
  }

  private addEdge(row: Cells): void {
    const { source, target, indexColumns } = this.layout;
    if (row.isEmpty(source) || row.isEmpty(target)) throw row.line.unexpected('two vertices, such as "1 2"');
    this.vertices.add(row, source, target);
    this.allEndInZero &&= row.filled > 2 && row.integer(row.filled - 1) === 0;
    if (row.filled === 2 || this.edges.firstWeight || this.firstLabel) return;
    for (let column = indexColumns; column < row.filled; column++) {
      if (column === source || column === target || !row.hasData(column)) continue;
      // Under titles of unknown meaning, the warning must say which columns were taken as the vertices.
      const mayBeWeight = this.layout.header?.texts.some(isAttributeTitle) ?? true;
      if (mayBeWeight && (isNumeric(row.text(column)) || row.text(column).startsWith("{")))
        this.edges.firstWeight = row.line.number;
      else this.firstLabel = row.line.number;
      return;
    }
  }

  /** Renumbers named vertices in the order of the file, in which the edge that was held back is the first. */
  private *inOrder(names: string[], openedWithEdge: boolean): Pausing<string[]> {
    const { edges } = this;
    const pairs = edges.pairs.view();
    if (edges.header && edges.header.vertices > names.length)
      throw this.layout.body[0].line.error(
        `${edges.header.vertices} vertices are declared, but only ${names.length} have names`,
      );
    [edges.largest, edges.fromZero] = [names.length, false];
    if (!openedWithEdge && !(this.vertices instanceof NumberedVertices)) return names;
    if (openedWithEdge) {
      const opening = pairs.slice(-2);
      pairs.copyWithin(2, 0).set(opening);
    }
    const renumbered = new Int32Array(names.length + 1);
    const ordered: string[] = [];
    yield* forEach(
      pairs.length,
      (at) => (pairs[at] = renumbered[pairs[at]] ||= ordered.push(names[pairs[at] - 1])),
    );
    return ordered;
  }

  /** Stops if a header's titles are vertices too, or if a first edge could just as well be a header. */
  private *checkHeader(names: readonly string[]): Pausing {
    const { header, body, source, target, hasWords } = this.layout;
    if (!hasWords) return;
    if (header) {
      const [from, to] = [header.texts[source], header.texts[target]];
      const again = body.find(({ line }) => line.text === header.line.text);
      if (again) throw again.line.error("the header is here again: are two files joined together?");
      const mayBeEdge = header.texts.length === 2 || header.texts.some(isNumeric);
      if (mayBeEdge && header.texts[0] && (names.includes(from) || names.includes(to)))
        throw headerOrEdge(header);
    } else if (!this.opening && body[0].texts.every((text) => !isNumeric(text) && !text.startsWith("{"))) {
      const isBare = BARE_LIST_ENDINGS.includes(endingOf(this.options.fileName));
      if (!isBare && (yield* isFirstEdgeApart(this.edges.pairs.view()))) throw headerOrEdge(body[0]);
    }
  }

  private warnOfSkipped(): void {
    const { leniency } = this.edges;
    const { titles, header, body, source, target, hasWords } = this.layout;
    const title = titles.at(0)?.line;
    if (title) {
      const count =
        titles.length === 1 ? "1 row is skipped as a title" : `${titles.length} rows are skipped as titles`;
      const skipped = header ? `${count}, and ${quote(header.line.text)} is the header` : count;
      leniency.warn(`${quote(title.text)} is not an edge`, skipped, title.number);
    }
    if (this.vertices instanceof TwoSidedVertices)
      leniency.advise(
        "each side of this bipartite graph has its own numbers, so vertices are named L1, … and R1, …",
      );
    if (!this.firstLabel) return;
    const reading = `the vertices are those of columns ${source + 1} and ${target + 1}`;
    if (hasWords && !header && this.isAuto && this.cells instanceof LooseCells)
      leniency.choose(
        `${quote(body[0].line.text)} may have a name with a space, which needs quotes, or a label`,
        "--format edges if it is a label",
        reading,
        this.firstLabel,
      );
    else leniency.warn("an edge has further columns", reading, this.firstLabel);
  }

  private *adviseNames({ vertices, ends }: Graph): Pausing {
    if (vertices < UNUSED_WORTH_ADVICE) return;
    const isUsed = new Uint8Array(vertices + 1);
    let used = 0;
    yield* forEach(ends.length, (at) => {
      used += 1 - isUsed[ends[at]];
      isUsed[ends[at]] = 1;
    });
    if (vertices - used >= Math.max(UNUSED_WORTH_ADVICE, used))
      this.edges.leniency.advise(
        `only ${grouped(used)} of the ${grouped(vertices)} vertices have an edge; with --names, numbers that no edge has are left out`,
      );
  }
}
