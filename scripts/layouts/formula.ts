// The memory that the cpu engine for formulas (src/engine/cpu/layout.ts) shares with assembly/engine/.
// assembly/engine/index.ts explains blocks, rounds, tiles, strips and cells.
import { enumeration, f32, f64, integer, pointer, struct, u32 } from "./declare.js";
import type { Constant } from "./declare.js";
import { IN_HEADER, IN_RECORD } from "./threads.js";

/** An array over variables has a run of slots for each block. The block's live variables fill the first of them. */
// prettier-ignore
const header = struct({
  BLOCKS: pointer("BLOCK_COUNT blocks", "The blocks' fields."),
  BLOCK_COUNT: u32("The number of blocks."),
  BLOCK_SHIFT: u32("A block has 2 to this power slots."),
  TILES: pointer("tiles, by round", "The tiles' fields."),
  ROUND_STARTS: pointer("u32 [ROUND_COUNT + 1]", "Each round's first tile."),
  ROUND_COUNT: u32("The number of rounds."),
  ROUND: u32("The round that a task works on. A block ends the round before it, and begins this one."),
  STRIPS: pointer("[blocks][rounds] strips", "The strips' fields."),
  TILE_COUNTS: pointer("u32 [tiles][blocks]", "While the layout is built: a tile's edges in each block, and then how many come before those in their strip."),
  MESSAGES: pointer("f32 [places]", "Each edge's 1 − η, strip by strip. A strip is padded to a multiple of 4 with the message 1."),
  LITERALS: pointer("u16 [places]", "Each edge's literal, counted from its block's first."),
  CELLS: pointer("f32 [cells]", "The cells of all blocks."),
  TABLE: pointer("f32 [slots][2 literals][2]", "During a sweep: the product to read, and the product of the sweep's new messages."),
  PRODUCTS: pointer("f32 [slots][2]", "Each literal's ∏(1 − η), whether or not its variable is fixed."),
  VALUES: pointer("u32 [slots]", "As `Values`. A block's live variables are padded to a multiple of 4 with variables that are fixed."),
  BIASES: pointer("f32 [slots]", "Each variable's weight for true less its weight for false."),
  RANKS: pointer("u16 [slots]", "Each variable's bin in the histogram."),
  DEGREES: pointer("f32 [slots][2]", "The unsatisfied clauses that hold each literal, if the rule needs degrees."),
  FIELDS: pointer("f32 [slots][2]", "The factor that a variable's field puts into each literal's product. 0 for no such array."),
  FIELD_ROOM: pointer("f32 [slots][2]", "What FIELDS points to once there are fields."),
  ORIGINS: pointer("u16 [slots]", "Each live variable's first slot, counted from its block's. It means nothing while ANY_LOCKED is 0."),
  ANY_LOCKED: u32("1 if TASK_LOCK has moved the variables."),
  LOCKED_VALUES: pointer("u8 [variables]", "The values of the locked variables. The other entries mean nothing."),
  HISTOGRAM: pointer("u32 [free, fixed][RANK_BINS]", "The number of variables in each bin."),
  RULE: u32("A RULE_ constant."),
  IN_PLACE: u32("1 if a sweep updates the products that it reads, and 0 if it floods."),
  BY_CERTITUDE: u32("1 if variables are ranked by certitude, and 0 if by bias."),
  RHO: f32("The rule's ρ."),
  SIGMA: f32("The rule's σ."),
  DAMPING: f32("As in `Batch`."),
  REINFORCEMENT: f32("As in `Adjustment`."),
  SEED: u32("For TASK_DRAW: the mixed seed."),
  FIX_BIN: u32("The bin in which the variables to fix end."),
  RELEASE_BIN: u32("The bin in which the variables to release end."),
  SUPPORT: f32("For TASK_LOCK: the support from which a variable is locked."),
  ONE: f32("The constant 1. V8 builds a constant vector anew on each turn of a loop, but keeps a vector that was loaded."),
  TINY: f32("The constant TINY, stored for the same reason as ONE."),
  VARIABLES: u32("The formula's variables."),
  EDGES: u32("The number of edges in the factor graph."),
  EXCHANGE: pointer("f32 [EDGES + 4]", "Every message in the formula's order. 0 unless the engine is for stepping."),
  EXCHANGING_ETAS: u32("1 if messages come and go as η, and 0 if as 1 − η."),
  REJECTED: u32("Set to 1 by TASK_CHECK_ETAS."),
}, IN_HEADER);

// prettier-ignore
const thread = struct({
  SCRATCH: pointer("8 bytes for each slot of a block, or for each block", "Working space."),
  OWN_HISTOGRAM: pointer("u32 [free, fixed][RANK_BINS]", "The thread's part of HISTOGRAM, which is all 0 between steps."),
}, IN_RECORD);

// prettier-ignore
const block = struct({
  LIVE: u32("The block's variables that are not locked."),
  BLOCK_CELLS: pointer("f32 [the block's longest strip]", "The cells that each of the block's strips uses in its round."),
  FIX_TIES: u32("The block's variables in FIX_BIN, and then how many of those it takes."),
  RELEASE_TIES: u32("The block's variables in RELEASE_BIN, and then how many of those it takes."),
  TOTAL_CHANGE: f64("The summed change of the stored messages in the last sweep."),
  MAX_CHANGE: f64("The largest change of a stored message in the last sweep."),
  BIAS_SUM: f64("The summed |bias| of the block's free variables."),
  BLOCK_ENTROPY: f64("The terms of Φ for the block's variables and edges."),
  LEAST_PRODUCT: f64("The least, over the block's variables, of the larger of a variable's two products."),
});

// prettier-ignore
const strip = struct({
  FIRST_PLACE: u32("Where the strip begins in MESSAGES and LITERALS."),
  EDGE_COUNT: u32("The strip's edges that have not been dropped."),
});

// prettier-ignore
const tile = struct({
  LENGTH: u32("The literals in each of the tile's clauses."),
  CLAUSE_COUNT: u32("The tile's clauses that have not been dropped."),
  POSITIONS: pointer("u32 [clauses][length]", "The address of each edge's cell. While the layout is built: the edge's literal."),
  SOFTNESS: pointer("f32 [clauses]", "Each clause's ε. 0 for no such array."),
  FIRST_EDGES: pointer("u32 [clauses]", "Each clause's first edge in the factor graph. 0 if the clauses follow each other from FIRST_EDGE."),
  FIRST_EDGE: u32("See FIRST_EDGES."),
  ROWS: pointer("f32 [length][2][4]", "Working space for four clauses."),
  FALSE_CELL: f32("The cell of every edge whose variable is locked against it. It holds 0 whenever it is read."),
  TILE_ENTROPY: f64("The terms of Φ for the tile's clauses."),
});

const CACHE_LINE = 64;

// prettier-ignore
export const FORMULA_MAP: readonly Constant[] = [
  ...[header, thread, block, strip, tile].flatMap(({ fields }) => fields),
  integer("BLOCK_BYTES", Math.ceil(block.end / CACHE_LINE) * CACHE_LINE, "The distance between two blocks' fields."),
  integer("TILE_BYTES", Math.ceil(tile.end / CACHE_LINE) * CACHE_LINE, "The distance between two tiles' fields."),
  integer("STRIP_BYTES", strip.end, "The distance between two strips' fields."),
  integer("BINS_PER_ITEM", 512, "The bins of an item of TASK_SUM_RANKS."),
  integer("ETAS_PER_ITEM", 1 << 16, "The entries of an item of TASK_CHECK_ETAS."),
  ...enumeration("TASK", {
    COUNT_EDGES: "For a tile: fills its row of TILE_COUNTS.",
    SUM_EDGES: "For a block: turns its column of TILE_COUNTS into running sums, and sets each strip's EDGE_COUNT.",
    PLACE_EDGES: "For a tile: gives each edge its place in a strip, and its cell.",
    SWEEP_BLOCK: "For a block: stores the new messages in its cells, and writes each 1 − δ of the next round there.",
    SWEEP_TILE: "For a tile: replaces each edge's 1 − δ by its new 1 − η.",
    MEASURE_BLOCK: "For a block: writes each 1 − δ to its cell, and adds to BLOCK_ENTROPY.",
    MEASURE_TILE: "For a tile: sets TILE_ENTROPY.",
    MULTIPLY: "For a block: makes PRODUCTS follow from the messages as they are, and then does TASK_WEIGH.",
    WEIGH: "For a block: sets BIASES from PRODUCTS.",
    RANK: "For a block: sets RANKS, and counts them in the thread's OWN_HISTOGRAM.",
    SUM_RANKS: "For a run of bins: moves the threads' counts to HISTOGRAM.",
    COUNT_TIES: "For a block: counts FIX_TIES and RELEASE_TIES.",
    CHOOSE: "For a block: fixes and releases the variables within the cut-offs.",
    LOCK: "For a block: takes the well-supported fixed variables out of the live variables.",
    SPREAD: "For a block, after TASK_LOCK: writes every variable's value and bias to TABLE, as two arrays by the variables' own numbers.",
    MARK_EDGES: "For a block: writes to each cell what TASK_LOCK has made of its literal.",
    DROP_CLAUSES: "For a tile: drops the clauses that locked variables satisfy, and marks their cells.",
    DROP_EDGES: "For a block: drops the edges of those clauses and of locked variables, and writes to each cell where its edge has gone.",
    FOLLOW_EDGES: "For a tile: gives each edge its new cell.",
    DRAW: "For a tile: writes a random message to each cell.",
    IMPORT: "For a tile: copies its messages from EXCHANGE to the cells.",
    KEEP: "For a block: takes the last round's messages from its cells.",
    LEND: "For a block: copies the round's messages to its cells.",
    EXPORT: "For a tile: copies its messages from the cells to EXCHANGE.",
    CHECK_ETAS: "For a run of EXCHANGE: sets REJECTED if it holds an η that the rule cannot send.",
  }),
];
