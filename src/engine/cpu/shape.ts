// How a formula is cut into blocks, rounds and tiles; assembly/engine/index.ts explains those. The shape depends on the
// formula alone, and never on the threads or the machine, since it decides the order of the updates.
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { sliceGroup } from "../clause-groups.js";
import type { ClauseGroup } from "../clause-groups.js";

/**
 * A block has 2^shift variables. With the `usual` shift, a block's odds just fit in the nearest cache. The `least`
 * shift fills a vector of four variables, and the `most` lets a literal within a block fit in 16 bits.
 */
const BLOCK_SHIFT = { least: 2, usual: 12, most: 15 };
/**
 * The number of blocks. Threads need `least` blocks to share. A tile streams through the cells of every block, and
 * `most` streams fit in a cache.
 */
const BLOCKS = { least: 64, most: 512 };
/** A shorter strip would cost more to hand to a thread than to sweep. */
const LEAST_STRIP_EDGES = 2048;
/**
 * More rounds converge in fewer sweeps, but each passes over all variables and has the threads meet twice. So a round
 * has at least `edgesPerVariable`, and at least `leastEdges` in all.
 */
const ROUNDS = {
  least: 4,
  most: 12,
  edgesPerVariable: 4,
  leastEdges: 256,
};
/**
 * The edges that a full tile aims at: `least`, or `perBlock` for each block if that is more, so that two tiles seldom
 * share a cache line.
 */
const TILE_EDGES = { least: 12_288, perBlock: 32 };

export interface Shape {
  readonly blockShift: number;
  readonly blocks: number;
  /** Each round's tiles. */
  readonly rounds: readonly (readonly ClauseGroup[])[];
}

function roundsFor(variables: number, edges: number): number {
  const dense = Math.floor(edges / (ROUNDS.edgesPerVariable * Math.max(1, variables)));
  const wanted = Math.max(ROUNDS.least, Math.min(ROUNDS.most, dense));
  return Math.max(1, Math.min(wanted, Math.floor(edges / ROUNDS.leastEdges)));
}

function blockShiftFor(variables: number, roundEdges: number): number {
  const blocksAt = (shift: number): number => variables / 2 ** shift;
  const wanted = Math.min(BLOCKS.least, roundEdges / LEAST_STRIP_EDGES);
  let shift = BLOCK_SHIFT.usual;
  while (shift < BLOCK_SHIFT.most && blocksAt(shift) > BLOCKS.most) shift++;
  while (shift > BLOCK_SHIFT.least && blocksAt(shift - 1) <= Math.max(1, wanted)) shift--;
  return shift;
}

export function shapeOf({ variables, literals }: FactorGraph, groups: readonly ClauseGroup[]): Shape {
  const roundCount = roundsFor(variables, literals.length);
  const roundEdges = literals.length / roundCount;
  const blockShift = blockShiftFor(variables, roundEdges);
  const blocks = Math.ceil(variables / 2 ** blockShift);
  const tilesPerRound = Math.ceil(roundEdges / Math.max(TILE_EDGES.least, TILE_EDGES.perBlock * blocks));
  const rounds = Array.from({ length: roundCount }, (): ClauseGroup[] => []);
  let dealt = 0;
  for (const group of groups) {
    const clauses = group.firstEdges.length;
    const share = (clauses * group.length) / literals.length;
    const packs = Math.ceil(clauses / 4);
    const tiles = Math.min(packs, Math.ceil(share * tilesPerRound * roundCount));
    // The kernels take four clauses at a time.
    const startOf = (tile: number): number => Math.min(clauses, 4 * Math.ceil((packs * tile) / tiles));
    // Dealing the tiles in turn spreads each part of a structured formula over all rounds.
    for (let tile = 0; tile < tiles; tile++)
      rounds[dealt++ % roundCount].push(sliceGroup(group, startOf(tile), startOf(tile + 1)));
  }
  return { blockShift, blocks, rounds };
}
