import { quote } from "../../base/errors.js";
import type { Graph } from "./graph.js";

/** A vertex, given from 0, as the graph's file calls it. */
export function vertexName({ firstVertex, names }: Graph, index: number): string {
  return names ? quote(names[index]) : String(index + (firstVertex ?? 1));
}

/** The number of edges whose ends have the same colour. */
export function countClashes({ ends }: Graph, coloring: ArrayLike<number>): number {
  let clashes = 0;
  for (let arc = 0; arc < ends.length; arc += 2)
    clashes += Number(coloring[ends[arc] - 1] === coloring[ends[arc + 1] - 1]);
  return clashes;
}

/**
 * Says why `coloring` is not a proper colouring with the colours 1 … `colors`, or returns undefined if it is one.
 * Entry v − 1 is the colour of vertex v, or NaN for none. The message names vertices as the graph's file does.
 */
export function coloringFault(
  graph: Graph,
  colors: number,
  coloring: ArrayLike<number>,
  fixed?: ArrayLike<number>,
): string | undefined {
  const { vertices, ends } = graph;
  const nameOf = (index: number): string => vertexName(graph, index);
  for (let index = 0; index < vertices; index++) {
    const color = coloring[index];
    if (fixed?.[index] && color !== fixed[index])
      return `vertex ${nameOf(index)} is fixed to colour ${fixed[index]}, and has ${color}`;
    if (color >= 1 && color <= colors) continue;
    if (Number.isNaN(color)) return `vertex ${nameOf(index)} has no colour`;
    const allowed = color < 1 ? "colours count from 1" : `the last colour is ${colors}`;
    return `vertex ${nameOf(index)} has colour ${color}, but ${allowed}`;
  }
  for (let arc = 0; arc < ends.length; arc += 2) {
    const first = ends[arc] - 1;
    const second = ends[arc + 1] - 1;
    if (coloring[first] === coloring[second])
      return `the neighbours ${nameOf(first)} and ${nameOf(second)} both have colour ${coloring[first]}`;
  }
  return undefined;
}
