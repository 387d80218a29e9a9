// Colours that are fixed in advance. All vertices with one fixed colour act as a single vertex, and vertices with different
// fixed colours as neighbours. Any colouring of that smaller graph keeps the fixed colours, once its colours are renamed.
import { isList } from "../../base/arrays.js";
import { quote } from "../../base/errors.js";
import { IntList } from "../../base/int-list.js";
import { checkLimit } from "../../base/limits.js";
import { optionError } from "../../base/options.js";
import { forEach } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { graphOf } from "./graph.js";
import type { Graph } from "./graph.js";
import { vertexName } from "./verify.js";

export interface PrecoloringOptions {
  /**
   * Colours that are given in advance: an object such as `{ 7: 2 }`, or an array with a colour or 0 for each vertex.
   * The object's keys are the vertices' numbers from 1, as in `Graph.ends`, whatever the graph's file calls them.
   */
  readonly fixed?: Readonly<Record<number, number>> | ArrayLike<number>;
}

/** Shape [vertices]: each vertex's fixed colour, or 0. */
export function fixedColorsOf(
  graph: Graph,
  colors: number,
  fixed: PrecoloringOptions["fixed"] = {},
): Int32Array {
  const { vertices } = graph;
  const table = new Int32Array(vertices);
  const refuse = (fault: string): never => {
    throw optionError("fixed", `fixed: ${fault}`);
  };
  const put = (index: number, color: number): void => {
    if (!(Number.isInteger(color) && color >= 0 && color <= Math.min(colors, 2 ** 31 - 1)))
      refuse(
        `vertex ${vertexName(graph, index)} has the colour ${color}, which is not from 1${colors < Infinity ? ` to ${colors}` : ""}`,
      );
    table[index] = color;
  };
  if (isList(fixed) && fixed.length === vertices)
    for (let index = 0; index < vertices; index++) put(index, fixed[index]);
  else if (Object.prototype.toString.call(fixed) !== "[object Object]")
    refuse(`expected an object such as { 7: 2 }, or an array of ${vertices} colours with 0 for none`);
  else {
    for (const [key, color] of Object.entries(fixed as Record<number, number>)) {
      if (!(/^[1-9]\d*$/.test(key) && Number(key) <= vertices))
        refuse(`the graph has no vertex ${quote(key)}`);
      put(Number(key) - 1, color);
    }
  }
  return table;
}

export interface MergedGraph {
  readonly graph: Graph;
  /** Whether two neighbours have the same fixed colour. The merged graph lacks their edge. */
  readonly clashes: boolean;
  /**
   * Turns a colouring of the merged graph into a colouring of the given graph. The result keeps the fixed colours even
   * if there are clashes.
   */
  restore(this: void, coloring: ArrayLike<number>): Int32Array;
}

/**
 * Merges the vertices of each fixed colour. The merged graph has the same vertices, and the first vertex of each fixed
 * colour takes over the edges of the others.
 */
export function* mergeFixed(graph: Graph, fixed: Int32Array): Pausing<MergedGraph> {
  const firsts = new Map<number, number>();
  yield* forEach(
    fixed.length,
    (index) => fixed[index] > 0 && !firsts.has(fixed[index]) && firsts.set(fixed[index], index + 1),
  );
  checkLimit("edges", graph.edges + (firsts.size * (firsts.size - 1)) / 2);
  const pairs = new IntList();
  const standIn = (vertex: number): number => firsts.get(fixed[vertex - 1]) ?? vertex;
  let clashes = false;
  yield* forEach(graph.edges, (edge) => {
    const [a, b] = [standIn(graph.ends[2 * edge]), standIn(graph.ends[2 * edge + 1])];
    if (a === b) clashes = true;
    else for (const end of [a, b]) pairs.push(end);
  });
  for (const a of firsts.values()) {
    for (const b of firsts.values()) if (a < b) for (const end of [a, b]) pairs.push(end);
    yield;
  }
  const restore = (coloring: ArrayLike<number>): Int32Array => {
    const names = new Map(Array.from(firsts, ([color, vertex]) => [coloring[vertex - 1], color]));
    const taken = new Set(names.values());
    let next = 0;
    const nameOf = (color: number): number => {
      if (!names.has(color)) {
        do next++;
        while (taken.has(next));
        names.set(color, next);
      }
      return names.get(color) ?? 0;
    };
    return fixed.map((color, index) => color || nameOf(coloring[index]));
  };
  return { graph: yield* graphOf(graph.vertices, pairs.view()), clashes, restore };
}
