// The memory that src/search/local/tabu.ts shares with assembly/tabu.ts.
import { integer, pointer, struct, u32, u64 } from "./declare.js";
import type { Constant } from "./declare.js";
import { IN_HEADER } from "./threads.js";

// prettier-ignore
const header = struct({
  VERTICES: u32("The number of vertices."),
  PALETTE: u32("The number of colours."),
  ROW_BYTES: u32("The size of a vertex's row of CLASHES and of EXPIRIES: its colours, in whole vectors of eight i16."),
  OFFSETS: pointer("u32 [vertices + 1]", "Each vertex's range in NEIGHBOURS."),
  NEIGHBOURS: pointer("u32 [arcs]", "The vertices' neighbours."),
  SEARCHES: pointer("[searches][SEARCH_BYTES]", "The items of a task."),
  VISITS: u32("The neighbours and vectors that each search visits in a task, unless its moves run out first."),
}, IN_HEADER);

/** Two cache lines, so that threads on neighbouring searches never write to the same line. */
const SEARCH_BYTES = 128;

// prettier-ignore
const search = struct({
  COLORS: pointer("u32 [vertices]", "Each vertex's colour, from 0."),
  BEST_COLORS: pointer("u32 [vertices]", "The last colouring that had FEWEST clashes."),
  CLASHES: pointer("i16 [vertices][row]", "The neighbours that have each colour."),
  EXPIRIES: pointer("i16 [vertices][row]", "The time from which the vertex may take each colour. Its own colour and the unused lanes have NEVER."),
  UNHAPPY: pointer("u32 [vertices]", "The vertices that share their colour with a neighbour."),
  PLACES: pointer("u32 [vertices]", "Each such vertex's place in UNHAPPY."),
  TIES: pointer("u32 [vertices][row / 8][2]", "Working space: a vector's offset in CLASHES, and the lanes in it that are best moves."),
  UNHAPPY_COUNT: u32("The length of UNHAPPY."),
  FRESH: u32("1 if the host has written COLORS, from which the search must set up everything else."),
  VIOLATED: u32("The edges whose ends have the same colour."),
  FEWEST: u32("The fewest clashes since the host wrote COLORS."),
  MOVES_LEFT: u32("The moves that the search may still make."),
  TIME: u32("Counts the moves, and is set back before it outgrows an i16."),
  VISITED: u32("What the search has visited in the last task."),
  RANDOM: u64("The state of the random numbers."),
}, { start: 0, limit: SEARCH_BYTES });

export const TABU_MAP: readonly Constant[] = [
  ...header.fields,
  ...search.fields,
  integer("SEARCH_BYTES", SEARCH_BYTES, "The distance between two searches."),
  integer("NEVER", 2 ** 15 - 1, "The largest i16."),
];
