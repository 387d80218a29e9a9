// Puts a formula's clauses into a layout, finds their messages there, and drops the clauses that are settled.
import { copyWords } from "../../base/arrays.js";
import { CavityError } from "../../base/errors.js";
import type { Pace } from "../../base/pace.js";
import * as map from "../../generated/formula-map.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { OWNER, roundUp, STRIP_ALIGNMENT } from "./layout.js";
import type { Layout, Tile } from "./layout.js";

function copyLiterals(
  { threads }: Layout,
  { literals }: FactorGraph,
  { fields, length, firstEdges }: Tile,
): void {
  const { words } = threads;
  let at = threads.get(fields + map.POSITIONS) / 4;
  threads.set(fields + map.CLAUSE_COUNT, firstEdges.length);
  if (threads.get(fields + map.FIRST_EDGES) === 0)
    return copyWords(literals.subarray(firstEdges[0], firstEdges[0] + length * firstEdges.length), words, at);
  copyWords(firstEdges, words, threads.get(fields + map.FIRST_EDGES) / 4);
  for (let clause = 0; clause < firstEdges.length; clause++)
    for (let edge = firstEdges[clause], end = edge + length; edge < end; edge++) words[at++] = literals[edge];
}

/** Gives each strip its places and each block its cells, once the strips' edges have been counted. */
function placeStrips(layout: Layout): void {
  const { threads } = layout;
  let place = 0;
  let cells = threads.get(map.CELLS);
  for (let block = 0; block < layout.blocks; block++) {
    let longest = 0;
    for (let round = 0; round < layout.rounds; round++) {
      const strip = layout.stripAt(block, round);
      const room = roundUp(threads.get(strip + map.EDGE_COUNT), STRIP_ALIGNMENT);
      threads.set(strip + map.FIRST_PLACE, place);
      place += room;
      longest = Math.max(longest, room);
    }
    threads.set(layout.blockAt(block) + map.BLOCK_CELLS, cells);
    cells += 4 * longest;
  }
  if (cells > threads.words.byteLength)
    throw new CavityError("limit", `${OWNER} would need more than its limit of 4 GiB`);
  layout.bytes = cells;
}

/** Puts every clause into the layout, with no messages yet. */
export async function placeClauses(layout: Layout, graph: FactorGraph, pace: Pace): Promise<void> {
  await pace.forEach(layout.tiles.length, (tile) => copyLiterals(layout, graph, layout.tiles[tile]), 16);
  await layout.run(map.TASK_COUNT_EDGES, layout.tiles.length);
  await layout.onBlocks(map.TASK_SUM_EDGES);
  placeStrips(layout);
  for (let round = 0; round < layout.rounds; round++) await layout.onTiles(map.TASK_PLACE_EDGES, round);
}

/** Stores each clause's softness, which is as in `FactorGraph`. No clause may have been dropped. */
export async function loadSoftness(layout: Layout, softness: Float32Array, pace: Pace): Promise<void> {
  for (const { fields, firstEdges } of layout.tiles) {
    const own = layout.floatsAt(fields + map.SOFTNESS, firstEdges.length);
    for (let clause = 0; clause < own.length; clause++) own[clause] = softness[firstEdges[clause]];
    await pace.yield();
  }
}

/** Drops the edges of the variables that TASK_LOCK has just locked, and the clauses that those satisfy. */
export async function dropClauses(layout: Layout): Promise<void> {
  for (let round = 0; round < layout.rounds; round++) {
    await layout.onBlocks(map.TASK_MARK_EDGES, round);
    await layout.onTiles(map.TASK_DROP_CLAUSES, round);
    await layout.onBlocks(map.TASK_DROP_EDGES, round);
    await layout.onTiles(map.TASK_FOLLOW_EDGES, round);
  }
}

/** Visits each edge with the index of its message in `threads.floats`. No clause may have been dropped. */
export async function forEachEdge(
  layout: Layout,
  { literals }: FactorGraph,
  visit: (message: number, edge: number) => void,
  pace: Pace,
): Promise<void> {
  const { threads } = layout;
  const shift = threads.get(map.BLOCK_SHIFT) + 1;
  for (let round = 0; round < layout.rounds; round++) {
    // A strip has its edges in the order of their clauses.
    const next = Uint32Array.from(
      { length: layout.blocks },
      (_, block) =>
        threads.get(map.MESSAGES) / 4 + threads.get(layout.stripAt(block, round) + map.FIRST_PLACE),
    );
    for (const { length, firstEdges } of layout.tiles.slice(
      layout.startOf(round),
      layout.startOf(round + 1),
    )) {
      for (let clause = 0; clause < firstEdges.length; clause++)
        for (let edge = firstEdges[clause], end = edge + length; edge < end; edge++)
          visit(next[literals[edge] >> shift]++, edge);
      await pace.yield();
    }
  }
}
