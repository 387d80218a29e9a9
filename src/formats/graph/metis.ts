// METIS's graphs: "VERTICES EDGES [FMT [NCON]]", then one line for each vertex, which lists its neighbours. The three
// digits of FMT say whether a line begins with the vertex's size, whether NCON weights of the vertex come next, and
// whether each neighbour is followed by the edge's weight. A blank line is a vertex without neighbours.
import type { Pausing } from "../../base/pace.js";
import type { Graph } from "../../problem/graph/graph.js";
import { emptyFile } from "./edges.js";
import type { Edges, Header } from "./edges.js";
import { Words } from "./fields.js";
import { BLANK } from "./lines.js";
import type { Line, LineReader } from "./lines.js";

export const METIS_HEADER = /^(\d+)\s+(\d+)(?:\s+0*([01]{1,3})(?:\s+(\d+))?)?$/;

/** A graph, and the way in which it differs from its METIS header, if it does. */
export interface MetisReading {
  readonly graph: Graph;
  readonly header: Header;
  readonly fault: string | undefined;
}

export class MetisReader implements LineReader {
  private readonly words = new Words();
  /** How many numbers a line has before its first neighbour, and how many for each neighbour. */
  private leading = 0;
  private stride = 1;
  /** The vertex of the last line. */
  private vertex = 0;
  private loops = 0;
  /**
   * The number of listed neighbours above their vertex, less the number below. It is 0 if every edge is listed from
   * both ends.
   */
  private imbalance = 0;

  constructor(readonly edges: Edges) {}

  read(line: Line): void {
    const { header } = this.edges;
    const isBlank = line.first === BLANK;
    if (line.isComment && !isBlank) return;
    if (isBlank && (!header || this.leading > 0 || this.vertex === header.vertices)) return;
    if (header) this.readNeighbours(this.words.split(line), header);
    else this.readHeader(line);
  }

  *end(lastLine: number): Pausing<Graph> {
    return this.accept(yield* this.reading(lastLine));
  }

  /** Ends the file without a warning or a doubt, for a caller that is not sure of the format. */
  *reading(lastLine: number): Pausing<MetisReading> {
    const { header } = this.edges;
    if (!header) throw emptyFile(lastLine);
    const graph = yield* this.edges.build();
    return { graph, header, fault: this.faultOf(graph, header) };
  }

  accept({ graph, header, fault }: MetisReading): Graph {
    if (fault) this.edges.leniency.doubt(fault, "each neighbour that is listed gives an edge", header.line);
    this.edges.warnOfChanges();
    return graph;
  }

  private faultOf(graph: Graph, { vertices, edges }: Header): string | undefined {
    const isSymmetric = this.imbalance === 0 && this.edges.listed - this.loops === 2 * graph.edges;
    // Writers differ on whether a loop counts. The blank lines of the last vertices are often trimmed away.
    const isCounted = edges >= graph.edges && edges <= graph.edges + this.loops;
    if (isCounted && isSymmetric) return undefined;
    if (this.vertex < vertices)
      return `the METIS header declares ${vertices} vertices, but the file has lines for ${this.vertex} and may be cut short`;
    if (!isSymmetric) return "a METIS file lists each edge once from each end, and this one does not";
    return `the METIS header declares ${edges} edges, but the file has ${graph.edges}`;
  }

  private readHeader(line: Line): void {
    const [, vertices, edges, format = "", weights = "0"] = METIS_HEADER.exec(line.text) ?? [];
    if (!vertices) throw line.unexpected('a METIS header, "VERTICES EDGES [FMT [NCON]]"');
    const [hasSizes, hasVertexWeights, hasEdgeWeights] = Array.from(format.padStart(3, "0"), Number);
    if (!hasVertexWeights && Number(weights) > 1)
      throw line.error(
        "the METIS header gives a number of vertex weights, but its FMT says that there are none",
      );
    this.leading = hasSizes + hasVertexWeights * Math.max(1, Number(weights));
    this.stride = 1 + hasEdgeWeights;
    this.edges.declare({ vertices: Number(vertices), edges: Number(edges), line: line.number });
  }

  private readNeighbours(words: Words, { vertices }: Header): void {
    const { leading, stride } = this;
    const { line, count } = words;
    const vertex = ++this.vertex;
    if (vertex > vertices)
      throw line.error(`the METIS header declares ${vertices} vertices, and this is one more`);
    if (count < leading || (count - leading) % stride !== 0)
      throw line.error(`vertex ${vertex} lacks a size or a weight that the METIS header calls for`);
    for (let index = 0; index < count; index++) {
      if (index < leading || (index - leading) % stride !== 0) {
        if (!words.isNumber(index)) throw line.unexpected("only numbers on the line of a METIS vertex");
        continue;
      }
      const neighbour = words.vertex(index, "METIS");
      if (neighbour > vertices)
        throw line.error(`the METIS header declares ${vertices} vertices, but ${words.text(index)} is used`);
      if (neighbour === vertex) this.loops++;
      this.imbalance += Math.sign(neighbour - vertex);
      this.edges.add(vertex, neighbour, line.number);
    }
  }
}
