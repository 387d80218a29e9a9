import { CavityError } from "../../base/errors.js";
import { IntList } from "../../base/int-list.js";
import { checkLimit } from "../../base/limits.js";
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

/** What a graph's file has given, in any of its forms, and how that agrees with its header. */
export class Edges {
  header: Header | undefined;
  /** The edges as listed, with repeats and loops. */
  listed = 0;
  largest = 0;
  private readonly pairs = new IntList();
  private fromZero = false;
  /** The first line that has each. */
  private firstLoop: number | undefined;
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
    checkLimit("vertices", this.largest + +this.fromZero, line);
    checkLimit("edges", ++this.listed, line);
    if (first === second) return void (this.firstLoop ??= line);
    this.pairs.push(first);
    this.pairs.push(second);
  }

  *graph(): Pausing<Graph> {
    const { header, leniency, fromZero } = this;
    const used = this.largest + +fromZero;
    const pairs = this.pairs.view();
    if (fromZero) yield* forEach(pairs.length, (at) => pairs[at]++);
    const graph = yield* graphOf(Math.max(header?.vertices ?? 0, used), pairs);
    if (this.firstLoop)
      leniency.warn("an edge joins a vertex to itself", "such edges are dropped", this.firstLoop);
    if (this.firstWeight) leniency.warn("an edge has a weight", "weights are ignored", this.firstWeight);
    if (header && used > header.vertices)
      leniency.warn(
        `the header declares ${header.vertices} vertices, but ${this.largest} is used`,
        "all are read",
        header.line,
      );
    if (header && header.edges !== graph.edges) this.compareWith(header);
    return fromZero ? { ...graph, firstVertex: 0 } : graph;
  }

  private compareWith({ edges, line }: Header): void {
    const { leniency, listed } = this;
    const mismatch = `the header declares ${edges} edges, but the file has ${listed}`;
    if (edges === 2 * listed && listed > 0)
      leniency.warn(mismatch, "the header is taken to count each edge from both ends", line);
    else if (edges > listed) leniency.doubt(`${mismatch} and may be cut short`, "those are read", line);
    else if (edges < listed) leniency.warn(mismatch, "all are read", line);
  }
}
