import { IntList } from "../../../base/int-list.js";
import { PairSet } from "./pair-set.js";
import type { Region } from "./region.js";

const END = -1;

/**
 * The graph that joins two places of a region if they share a factor. Eliminating a vertex joins all its neighbours,
 * since summing its variable out leaves one table over them. The graph counts the triangles at each vertex, and so always
 * knows how many edges each elimination would add.
 */
export class EliminationGraph {
  readonly edges = new PairSet();
  /** Shape [vertices]: log₂ of the entries of the table over a vertex and its neighbours. */
  readonly logEntries: Float64Array;
  /** The pairs of vertices that have been looked at. */
  steps = 0;
  private readonly logSizes: Float64Array;
  private readonly degrees: Int32Array;
  private readonly triangles: Float64Array;
  private readonly eliminated: Uint8Array;
  /** Each vertex's neighbours are a linked list in `links`, whose items are a neighbour and the place of the next item. */
  private readonly heads: Int32Array;
  private readonly links = new IntList();

  /** `onChange` is told of each vertex whose `fillOf` or `logEntries` may have changed. */
  constructor(
    region: Region,
    private readonly onChange: (vertex: number) => void,
  ) {
    const { size } = region;
    this.logSizes = new Float64Array(size).map((_, place) => Math.log2(region.sizeAt(place)));
    this.logEntries = this.logSizes.slice();
    this.degrees = new Int32Array(size);
    this.triangles = new Float64Array(size);
    this.eliminated = new Uint8Array(size);
    this.heads = new Int32Array(size).fill(END);
  }

  /** The edges that eliminating a vertex would add. */
  fillOf(vertex: number): number {
    const degree = this.degrees[vertex];
    return (degree * (degree - 1)) / 2 - this.triangles[vertex];
  }

  join(a: number, b: number): void {
    const { degrees, triangles, edges } = this;
    this.steps++;
    if (edges.has(a, b)) return;
    const fewer = degrees[a] < degrees[b] ? a : b;
    this.steps += degrees[fewer];
    this.eachNeighbour(fewer, (third) => {
      if (!edges.has(third, a + b - fewer)) return;
      triangles[a]++;
      triangles[b]++;
      triangles[third]++;
      this.onChange(third);
    });
    edges.add(a, b);
    this.link(a, b);
    this.link(b, a);
  }

  /** Removes a vertex, and returns the neighbours that it had. */
  eliminate(vertex: number): number[] {
    const neighbours: number[] = [];
    this.eachNeighbour(vertex, (neighbour) => neighbours.push(neighbour));
    for (let one = 1; one < neighbours.length; one++)
      for (let other = 0; other < one; other++) this.join(neighbours[one], neighbours[other]);
    this.eliminated[vertex] = 1;
    for (const neighbour of neighbours) {
      this.degrees[neighbour]--;
      this.triangles[neighbour] -= neighbours.length - 1;
      this.logEntries[neighbour] -= this.logSizes[vertex];
      this.onChange(neighbour);
    }
    return neighbours;
  }

  private link(from: number, to: number): void {
    this.links.push(to);
    this.links.push(this.heads[from]);
    this.heads[from] = this.links.length - 2;
    this.degrees[from]++;
    this.logEntries[from] += this.logSizes[to];
  }

  /** Visits a vertex's neighbours, and on the way takes the eliminated vertices out of its list. */
  private eachNeighbour(vertex: number, visit: (neighbour: number) => void): void {
    const { items } = this.links;
    for (let at = this.heads[vertex], before = END; at !== END; at = items[at + 1]) {
      if (this.eliminated[items[at]] === 0) {
        visit(items[at]);
        before = at;
      } else if (before === END) this.heads[vertex] = items[at + 1];
      else items[before + 1] = items[at + 1];
    }
  }
}
