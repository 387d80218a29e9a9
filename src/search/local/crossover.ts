// Colourings as partitions of the vertices into classes, whatever the classes are called. Colours count from 0.
import type { Random } from "../../base/random.js";
import { listArcs } from "../../problem/graph/adjacency.js";
import { atOnce } from "../../base/pace.js";

/**
 * Galinier and Hao's greedy partition crossover. The parents take turns to pass on their largest class of the vertices
 * that are left. The vertices that are left at the end get random colours.
 */
export function crossover(
  parents: readonly [Int32Array, Int32Array],
  colors: number,
  random: Random,
): Int32Array {
  const child = new Int32Array(parents[0].length).fill(-1);
  const classes = parents.map((parent) => atOnce(listArcs(colors, parent)));
  const sizes = classes.map(({ offsets }) => offsets.subarray(1).map((end, color) => end - offsets[color]));
  for (let color = 0; color < colors; color++) {
    const [own, { offsets, arcs: members }] = [sizes[color % 2], classes[color % 2]];
    const first = random.below(colors);
    let largest = first;
    for (let step = 1; step < colors; step++)
      if (own[(first + step) % colors] > own[largest]) largest = (first + step) % colors;
    for (let at = offsets[largest]; at < offsets[largest + 1]; at++) {
      const vertex = members[at];
      if (child[vertex] >= 0) continue;
      child[vertex] = color;
      sizes[0][parents[0][vertex]]--;
      sizes[1][parents[1][vertex]]--;
    }
  }
  return child.map((color) => (color < 0 ? random.below(colors) : color));
}

/**
 * About the share of the vertices on which two colourings agree, once each class of the first is matched with its
 * nearest class in the second.
 */
export function likeness(one: Int32Array, other: Int32Array, colors: number): number {
  const { offsets, arcs: members } = atOnce(listArcs(colors, one));
  const counts = new Int32Array(colors);
  let agreeing = 0;
  for (let color = 0; color < colors; color++) {
    let most = 0;
    for (let at = offsets[color]; at < offsets[color + 1]; at++)
      most = Math.max(most, ++counts[other[members[at]]]);
    for (let at = offsets[color]; at < offsets[color + 1]; at++) counts[other[members[at]]] = 0;
    agreeing += most;
  }
  return agreeing / one.length;
}
