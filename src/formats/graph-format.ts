import { CavityError, quote } from "../base/errors.js";
import { IntList } from "../base/int-list.js";
import { checkLimit } from "../base/limits.js";
import { graphOf } from "../problem/graph/graph.js";
import type { Graph } from "../problem/graph/graph.js";
import { readWhole } from "./encoding.js";
import type { Reader } from "./encoding.js";
import { foreignAdvice } from "./foreign.js";
import { Leniency } from "./leniency.js";
import type { ParseOptions } from "./leniency.js";
import { TextWriter } from "./text-writer.js";

/** Only a comment may be longer than this. */
const LONGEST_LINE = 1000;

/** DIMACS graphs, as they are published. docs/formats.md lists what is accepted. */
export class GraphReader implements Reader<Graph> {
  private readonly decoder = new TextDecoder();
  private readonly leniency: Leniency;
  private readonly pairs = new IntList();
  private header: { vertices: number; edges: number; line: number } | undefined;
  private unfinished = "";
  private afterCarriageReturn = false;
  private line = 0;
  private listed = 0;
  private largest = 0;
  private firstLoop: number | undefined;

  constructor(options: ParseOptions = {}) {
    this.leniency = new Leniency(options);
  }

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

  end(): Graph {
    this.readLine(this.unfinished + this.decoder.decode());
    const { header, leniency, listed, largest } = this;
    const graph = graphOf(Math.max(header?.vertices ?? 0, largest), this.pairs.view());
    if (this.firstLoop)
      leniency.warn("an edge joins a vertex to itself", "such edges are dropped", this.firstLoop);
    if (!header) {
      if (listed === 0) throw this.error("the file is empty: it has no header and no edge");
      leniency.warn('there is no "p edge" header', "the counts are taken from the edges", 1);
      return graph;
    }
    if (largest > header.vertices)
      leniency.warn(
        `the header declares ${header.vertices} vertices, but ${largest} is used`,
        "all are read",
        header.line,
      );
    const mismatch = `the header declares ${header.edges} edges, but the file has ${listed}`;
    if (header.edges === listed || header.edges === graph.edges) return graph;
    if (header.edges === 2 * listed)
      leniency.warn(mismatch, "the header is taken to count each edge from both ends", header.line);
    else if (header.edges > listed)
      leniency.doubt(`${mismatch} and may be cut short`, "those are read", header.line);
    else leniency.warn(mismatch, "all are read", header.line);
    return graph;
  }

  private readLine(raw: string): void {
    this.line++;
    const line = raw.replace("\x1a", "").trim();
    if (line === "" || /^c/i.test(line)) return;
    if (raw.trimStart().length > LONGEST_LINE)
      throw this.error(
        foreignAdvice(line, "graph") ?? `a line is past the limit of ${LONGEST_LINE} characters`,
      );
    const edge = /^e\s+\+?(\d+)\s+\+?(\d+)(\s+c(\s.*)?)?$/i.exec(line);
    if (edge) return this.readEdge(Number(edge[1]), Number(edge[2]));
    // Vertex weights, and the notes of geometric generators, have no bearing on a colouring.
    if (/^[ndvx]\s/i.test(line) && this.header) return;
    const counts = /^p\s+(?:edges?|col)\s+(\d+)\s+(\d+)$/i.exec(line);
    const expected = /^p/i.test(line)
      ? '"p edge VERTICES EDGES"'
      : 'a line of a DIMACS graph, such as "e 1 2"';
    if (!counts) throw this.error(foreignAdvice(line, "graph") ?? `expected ${expected}, not ${quote(line)}`);
    if (this.header || this.listed > 0)
      throw this.error(
        this.header ? "a second header: are two graphs joined together?" : "the header comes after an edge",
      );
    this.header = { vertices: Number(counts[1]), edges: Number(counts[2]), line: this.line };
    checkLimit("vertices", this.header.vertices, this.line);
    checkLimit("edges", this.header.edges, this.line);
  }

  private readEdge(first: number, second: number): void {
    if (first === 0 || second === 0) throw this.error("there is no vertex 0: DIMACS numbers vertices from 1");
    checkLimit("vertices", (this.largest = Math.max(this.largest, first, second)), this.line);
    checkLimit("edges", ++this.listed, this.line);
    if (first === second) return void (this.firstLoop ??= this.line);
    this.pairs.push(first);
    this.pairs.push(second);
  }

  private error(message: string): CavityError {
    return new CavityError("input", message, { line: this.line });
  }
}

/** Parses a DIMACS graph that is in memory. */
export function parseGraph(text: string | Uint8Array | ArrayBuffer, options: ParseOptions = {}): Graph {
  return readWhole(text, new GraphReader(options));
}

/** Lines of a letter and two numbers, in chunks. */
export function* formatPairs(
  letter: string,
  count: number,
  pairAt: (index: number) => [number, number],
): Generator<Uint8Array> {
  const writer = new TextWriter();
  for (let index = 0; index < count; index++) {
    writer.text(letter);
    for (const number of pairAt(index)) {
      writer.text(" ");
      writer.integer(number);
    }
    writer.text("\n");
    if (writer.full) yield writer.take();
  }
  yield writer.take();
}

export function* formatGraph({ vertices, edges, ends }: Graph): Generator<string | Uint8Array> {
  yield `p edge ${vertices} ${edges}\n`;
  yield* formatPairs("e", edges, (edge) => [ends[2 * edge], ends[2 * edge + 1]]);
}
