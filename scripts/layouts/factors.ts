// The memory that src/engine/cpu/factor-engine.ts shares with assembly/factors/. A variable's belief, and each message
// to it, has a slot: two f32 for two values, and otherwise whole vectors of four.
import { enumeration, f32, f64, integer, pointer, struct, u32 } from "./declare.js";
import type { Constant } from "./declare.js";
import { IN_HEADER, IN_RECORD } from "./threads.js";

// prettier-ignore
const header = struct({
  SLOTS: pointer("u32 [variables + 1]", "Where each variable's slot starts, in bytes, in BELIEFS and in both arrays of priors."),
  BELIEFS: pointer("f32 [slots]", "Each value's belief. Unused lanes hold 0."),
  PRIOR_MANTISSAS: pointer("f32 [slots]", "Each prior is a mantissa from 1 to 2, times a power of 2."),
  PRIOR_EXPONENTS: pointer("i32 [slots]", "The exponents of the priors. Unused lanes hold ZERO_EXPONENT."),
  FIRST_PLACES: pointer("u32 [variables + 1]", "Each variable's range in PLACES."),
  PLACES: pointer("u32 [edges]", "The address of each message, by variable."),
  VARIABLE_CUTS: pointer("u32 [items + 1]", "The range of variables of each item of TASK_BELIEFS."),
  PIECES: pointer("[pieces][PIECE_BYTES]", "The runs of factors that are the items of the other tasks."),
  DAMPING: f32("As in `Batch`."),
}, IN_HEADER);

// prettier-ignore
const thread = struct({
  SCRATCH: pointer("bytes", "Working space: SCRATCH_PER_BYTE for each byte of one factor's messages, each in whole vectors."),
}, IN_RECORD);

/** A cache line, so that threads on neighbouring pieces never write to the same line. */
const PIECE_BYTES = 64;

// prettier-ignore
const piece = struct({
  KERNEL: u32("A KERNEL_ constant."),
  COUNT: u32("The piece's factors."),
  ARITY: u32("The variables of each factor."),
  SIZES: pointer("u32 [arity]", "The domain size at each position of a scope."),
  SCOPES: pointer("u32 [count][arity]", "The address of each variable's belief."),
  MESSAGES: pointer("f32 [count][arity][slot]", "What each factor sends. Unused lanes hold FACTOR_FLOOR."),
  WEIGHTS: pointer("f32", "The first factor's weights, from `scaleWeights`. A pair's table is padded with 0 to whole vectors both ways."),
  WEIGHTS_STRIDE: u32("The bytes from one factor's weights to the next, or 0 if the factors share them."),
  TOTAL_CHANGE: f64("The summed change of the messages in the last sweep."),
  MAX_CHANGE: f64("The largest change of a message in the last sweep."),
}, { start: 0, limit: PIECE_BYTES });

export const FACTORS_MAP: readonly Constant[] = [
  ...header.fields,
  ...thread.fields,
  ...piece.fields,
  integer("PIECE_BYTES", PIECE_BYTES, "The distance between two pieces."),
  integer("SCRATCH_PER_BYTE", 4, "The cavities and the new messages in f32, and a table's sums in f64."),
  integer("ZERO_EXPONENT", -(2 ** 30), "Stands for a weight of 0."),
  ...enumeration("KERNEL", {
    BINARY_PAIR: "A table of two binary variables.",
    PAIR: "A table of any other two variables.",
    POTTS: "A Potts pair that is not binary.",
    PARITY: "A parity check.",
    TABLE: "A table of three or more variables.",
  }),
  ...enumeration("TASK", {
    SUM_PRODUCT: "Updates the messages of the factors under sum-product.",
    MAX_PRODUCT: "Updates the messages of the factors under max-product.",
    BELIEFS: "Multiplies each variable's messages into its prior.",
  }),
];
