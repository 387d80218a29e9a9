import type { Graph } from "../../problem/graph/graph.js";
import { TextWriter } from "../text-writer.js";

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
