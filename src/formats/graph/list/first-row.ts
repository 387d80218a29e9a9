// The first row of a list may be an edge, a header, or the numbers of vertices and edges. What the head of the file
// leaves open is settled here, once all the other rows are known.
import { forEach } from "../../../base/pace.js";
import type { Pausing } from "../../../base/pace.js";
import type { Edges } from "../edges.js";
import type { Cells } from "./cells.js";
import type { Vertices } from "./vertices.js";

/** The counts that a row of whole numbers would give: "VERTICES EDGES", or a square matrix's "ROWS ROWS EDGES". */
export function countsIn(row: Cells): { vertices: number; edges: number; line: number } | undefined {
  const numbers = row.texts.map((_, index) => row.integer(index));
  const isCounts = numbers.length === 2 || (numbers.length === 3 && numbers[0] === numbers[1]);
  if (!isCounts || numbers.some((number) => number < 0)) return undefined;
  return { vertices: numbers[0], edges: numbers[numbers.length - 1], line: row.line.number };
}

/** Whether a first row gives the counts of the other rows, which have `columns` cells. Throws if that is in doubt. */
export function isCounts(row: Cells, columns: number, edges: Edges, vertices: Vertices): boolean {
  const counts = countsIn(row);
  const { listed, leniency } = edges;
  if (!counts || listed === 0 || !vertices.couldNumber(counts.vertices)) return false;
  if (row.filled !== columns) return true;
  if (columns > 2) return false;
  if (counts.edges === listed && counts.edges > counts.vertices) return true;
  const ambiguity = "this line may be an edge, or the numbers of vertices and edges";
  // The count and the list may each take every edge once, or once from each of its ends.
  if ([listed / 2, listed, 2 * listed].includes(counts.edges))
    leniency.choose(ambiguity, "--format edges or --format counts-edges", "it is an edge", counts.line);
  else if (counts.edges > counts.vertices) leniency.warn(ambiguity, "it is an edge", counts.line);
  return false;
}

/** Whether no other edge shares a vertex with the first, which is what a header would look like. */
export function* isFirstEdgeApart(pairs: Int32Array): Pausing<boolean> {
  let isApart = pairs.length > 2 && pairs[0] !== pairs[1];
  yield* forEach(
    pairs.length - 2,
    (at) => (isApart &&= pairs[at + 2] !== pairs[0] && pairs[at + 2] !== pairs[1]),
  );
  return isApart;
}
