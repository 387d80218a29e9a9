// The forms of a graph that are text: DIMACS, the same with "N" and "M" lines for a header, and a plain list of edges.
import { CavityError, quote } from "../../base/errors.js";
import { foreignAdvice } from "../foreign.js";
import type { Edges } from "./edges.js";

/** Only a comment may be longer than this. */
const LONGEST_LINE = 1000;
const WEIGHT = String.raw`[-+]?\.?\d[-+.\de]*`;
const DIMACS_EDGE = new RegExp(String.raw`^e\s+\+?(\d+)\s+\+?(\d+)(\s+${WEIGHT})?(?:\s+c(?:\s.*)?)?$`, "i");
/** NetworkX puts an edge's attributes in braces. */
const PLAIN_EDGE = new RegExp(String.raw`^(\d+)[\s,]+(\d+)(?:[\s,]+(${WEIGHT}|\{.*\}))?\s*(?:#.*)?$`, "i");

export class GraphLines {
  private readonly decoder = new TextDecoder();
  private unfinished = "";
  private afterCarriageReturn = false;
  line = 0;
  private form: "dimacs" | "counts" | "list" | undefined;
  /** The numbers of the "N" and "M" lines. */
  private readonly counts: { n?: number; m?: number } = {};
  /** A list's first line, which is held back since it may be its counts, and what its other lines have in a third column. */
  private opening: { numbers: [number, number]; line: number; columns: number } | undefined;
  private columns: number | undefined;
  private onlyZeros = true;

  constructor(private readonly edges: Edges) {}

  write(bytes: Uint8Array): void {
    const text = this.decoder.decode(bytes, { stream: true });
    if (text === "") return;
    const lines = (
      this.unfinished + text.slice(Number(this.afterCarriageReturn && text.startsWith("\n")))
    ).split(/\r\n|\r|\n/);
    this.afterCarriageReturn = text.endsWith("\r");
    this.unfinished = (lines.pop() ?? "").trimStart().slice(0, LONGEST_LINE + 1);
    for (const line of lines) this.readLine(line);
  }

  end(): void {
    const { edges } = this;
    this.readLine(this.unfinished + this.decoder.decode());
    if (!this.form) throw this.error("the file is empty: it has no header and no edge");
    if (this.form === "list") this.endList();
    else if (this.form === "counts" && !edges.header)
      throw this.error('expected both an "N" and an "M" line');
    else if (!edges.header)
      edges.leniency.warn('there is no "p edge" header', "the counts are taken from the edges", 1);
  }

  private readLine(raw: string): void {
    this.line++;
    const line = raw.replace("\x1a", "").trim();
    if (line.startsWith("%%MatrixMarket"))
      throw this.error("Matrix Market files are not read: give the edges as a list");
    if (line === "" || /^[c#%]/i.test(line)) return;
    if (raw.trimStart().length > LONGEST_LINE)
      throw this.error(
        foreignAdvice(line, "graph") ?? `a line is past the limit of ${LONGEST_LINE} characters`,
      );
    const marked = this.form === "list" ? null : DIMACS_EDGE.exec(line);
    if (marked) return this.readMarkedEdge(marked);
    const plain = this.form === "dimacs" ? null : PLAIN_EDGE.exec(line);
    if (plain) return this.readPlainEdge(plain);
    // Vertex weights, and the notes of geometric generators, have no bearing on a colouring.
    if (!(/^[ndvx]\s/i.test(line) && this.form === "dimacs" && this.edges.header)) this.readHeader(line);
  }

  private readHeader(line: string): void {
    const { edges, counts } = this;
    const [, vertices, count] = /^p\s+(?:edges?|col)\s+(\d+)\s+(\d+)$/i.exec(line) ?? [];
    const [, letter, number] = /^([nm])\s+(\d+)$/i.exec(line) ?? [];
    if (!vertices && !letter) {
      const edge =
        this.form === "list" ? 'two vertices, such as "1 2"' : 'a line of a graph, such as "e 1 2"';
      const expected = /^p/i.test(line) ? '"p edge VERTICES EDGES"' : edge;
      throw this.error(foreignAdvice(line, "graph") ?? `expected ${expected}, not ${quote(line)}`);
    }
    if (!edges.header && (edges.listed > 0 || this.opening))
      throw this.error("the header comes after an edge");
    if (letter) counts[letter.toLowerCase() as "n" | "m"] = Number(number);
    const declared = letter ? counts : { n: Number(vertices), m: Number(count) };
    if (declared.n !== undefined && declared.m !== undefined)
      edges.declare({ vertices: declared.n, edges: declared.m, line: this.line });
    else if (edges.header) throw this.error("a second header: are two graphs joined together?");
    this.form = letter ? "counts" : "dimacs";
  }

  private readMarkedEdge([, first, second, weight]: RegExpExecArray): void {
    if ((this.form ??= "dimacs") === "dimacs" && Number(first) * Number(second) === 0)
      throw this.error("there is no vertex 0: DIMACS numbers vertices from 1");
    if (weight) this.edges.firstWeight ??= this.line;
    this.edges.add(Number(first), Number(second), this.line);
  }

  private readPlainEdge([, first, second, third]: RegExpExecArray): void {
    const { edges, line } = this;
    const columns = third ? 3 : 2;
    if (third && third !== "{}") edges.firstWeight ??= line;
    if (!this.form) {
      this.form = "list";
      this.opening = { numbers: [Number(first), Number(second)], line, columns };
    } else if ((this.columns ??= columns) !== columns)
      throw this.error(
        `this line has ${columns} columns and those before it ${this.columns}, so this is no list of edges`,
      );
    else edges.add(Number(first), Number(second), line);
    this.onlyZeros &&= third === "0";
  }

  private endList(): void {
    const { edges, opening, columns } = this;
    if (!opening) return;
    const { numbers, line } = opening;
    if (this.onlyZeros)
      edges.leniency.doubt("every line ends in 0, as in a formula", "the lines are edges", line);
    const [vertices, count] = numbers;
    const { listed } = edges;
    const bounds = opening.columns === 2 && listed > 0 && vertices >= edges.largest;
    const differs = opening.columns !== (columns ?? opening.columns);
    if (bounds && (differs || (count === listed && count > vertices)))
      return edges.declare({ vertices, edges: count, line });
    if (differs)
      throw new CavityError(
        "input",
        `this line has ${opening.columns} columns and the others ${columns}, so this is no list of edges`,
        { line },
      );
    const ambiguity = [
      "this line may be an edge, or the numbers of vertices and edges",
      "it is an edge",
      line,
    ] as const;
    // Either the count or the list may take each edge from both its ends.
    if (bounds && [listed / 2, listed, 2 * listed].includes(count)) edges.leniency.doubt(...ambiguity);
    else if (bounds && count > vertices) edges.leniency.warn(...ambiguity);
    edges.add(...numbers, line);
  }

  private error(message: string): CavityError {
    return new CavityError("input", message, { line: this.line });
  }
}
