import { checkGraph } from "../../problem/graph/graph.js";
import type { Graph } from "../../problem/graph/graph.js";
import { TextWriter } from "../text-writer.js";

/** Lines of a letter and two numbers, in chunks. */
export function* formatPairs(
  letter: string,
  count: number,
  pairAt: (index: number) => [number, number],
): Generator<Uint8Array<ArrayBuffer>> {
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

/** A graph in the DIMACS format, in chunks. Its vertices are written by their numbers from 1, not by their names. */
export function* formatGraph(graph: Graph): Generator<Uint8Array<ArrayBuffer>> {
  checkGraph(graph);
  const { vertices, edges, ends } = graph;
  yield new TextEncoder().encode(`p edge ${vertices} ${edges}\n`);
  yield* formatPairs("e", edges, (edge) => [ends[2 * edge], ends[2 * edge + 1]]);
}
