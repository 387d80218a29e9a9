import { CavityError } from "../../base/errors.js";
import { IntList } from "../../base/int-list.js";
import { checkLimit, LIMITS } from "../../base/limits.js";
import { forEach } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { graphOf } from "../../problem/graph/graph.js";
import type { Graph } from "../../problem/graph/graph.js";
import type { Leniency } from "../leniency.js";

export interface Header {
  readonly vertices: number;
  readonly edges: number;
  readonly line: number;
}

const { vertices: MOST_VERTICES, edges: MOST_EDGES } = LIMITS;

export function emptyFile(lastLine: number): CavityError {
  return new CavityError("input", "the file is empty: it has no header and no edge", { line: lastLine });
}

/** What a graph's file has given, in any of its forms, and how that agrees with its header. */
export class Edges {
  header: Header | undefined;
  /** Shape [listed][2]: the edges as listed, with repeats and loops. */
  readonly pairs = new IntList();
  /** The number of edges as listed, with repeats and loops. */
  listed = 0;
  largest = 0;
  fromZero = false;
  /** The first line that has an edge from a vertex to itself, and the first that has a weight. */
  firstLoop: number | undefined;
  firstWeight: number | undefined;

  constructor(readonly leniency: Leniency) {}

  declare(header: Header): void {
    const { line } = header;
    if (this.header)
      throw new CavityError("input", "a second header: are two graphs joined together?", { line });
    checkLimit("vertices", header.vertices, line);
    checkLimit("edges", header.edges, line);
    this.header = header;
  }

  add(first: number, second: number, line: number): void {
    this.fromZero ||= first === 0 || second === 0;
    this.largest = Math.max(this.largest, first, second);
    if (++this.listed > MOST_EDGES || this.largest >= MOST_VERTICES) {
      checkLimit("vertices", this.largest + +this.fromZero, line);
      checkLimit("edges", this.listed, line);
    }
    if (first === second) this.firstLoop ??= line;
    this.pairs.push(first);
    this.pairs.push(second);
  }

  /** The graph, with a warning or an error for each way in which it differs from its file. */
  *graph(): Pausing<Graph> {
    const graph = yield* this.build();
    const { header } = this;
    this.warnOfChanges();
    if (header && header.edges !== graph.edges) this.compareWith(header);
    return graph;
  }

  /** Like `graph`, for a format whose header must give the exact number of `items` in the file. */
  *countedGraph(items: string, lastLine: number, found = this.listed): Pausing<Graph> {
    if (!this.header) throw emptyFile(lastLine);
    this.warnOfChanges();
    this.checkCount(items, this.header, found);
    return yield* this.build();
  }

  /** The graph, with no check. This uses up `pairs`. */
  *build(): Pausing<Graph> {
    const { header, fromZero } = this;
    const pairs = this.firstLoop === undefined ? this.pairs.view() : yield* withoutLoops(this.pairs.view());
    if (fromZero) yield* forEach(pairs.length, (at) => pairs[at]++);
    const graph = yield* graphOf(Math.max(header?.vertices ?? 0, this.largest + +fromZero), pairs);
    return fromZero ? { ...graph, firstVertex: 0 } : graph;
  }

  warnOfChanges(): void {
    const { header, leniency } = this;
    if (this.firstLoop)
      leniency.warn("an edge joins a vertex to itself", "such edges are dropped", this.firstLoop);
    if (this.firstWeight) leniency.warn("an edge has a weight", "weights are ignored", this.firstWeight);
    if (header && this.largest + +this.fromZero > header.vertices)
      leniency.warn(
        `the header declares ${header.vertices} vertices, but ${this.largest} is used`,
        "all are read",
        header.line,
      );
  }

  private checkCount(items: string, { edges: declared, line }: Header, found: number): void {
    const mismatch = `the header declares ${declared} ${items}, but the file has ${found}`;
    if (declared > found) this.leniency.doubt(`${mismatch} and may be cut short`, "those are read", line);
    else if (declared < found) this.leniency.warn(mismatch, "all are read", line);
  }

  private compareWith(header: Header): void {
    const { edges, line } = header;
    const { leniency, listed } = this;
    if (edges !== 2 * listed || listed === 0) return this.checkCount("edges", header, listed);
    const mismatch = `the header declares ${edges} edges, but the file has ${listed}`;
    leniency.warn(mismatch, "the header is taken to count each edge from both ends", line);
  }
}

function* withoutLoops(pairs: Int32Array): Pausing<Int32Array> {
  let length = 0;
  yield* forEach(pairs.length / 2, (pair) => {
    if (pairs[2 * pair] === pairs[2 * pair + 1]) return;
    pairs[length++] = pairs[2 * pair];
    pairs[length++] = pairs[2 * pair + 1];
  });
  return pairs.subarray(0, length);
}
