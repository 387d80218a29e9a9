// Where probsat.ts and assembly/probsat/ find things in their shared memory. Both compile this file. Values are
// byte offsets; a field is a u32 unless its comment says otherwise. See also base/threads-map.ts.

// The header: the formula, which no walker changes.
export const VARIABLES = 20;
export const CLAUSES = 24;
/** As in `FactorGraph`. */
export const OFFSETS = 28;
export const LITERALS = 32;
/** u32 [2·variables + 2] and u32 [edges]: each literal's clauses, as in `Occurrences`. */
export const FIRST_OCCURRENCES = 36;
export const OCCURRENCES = 40;
/** f64 [MOST_BREAKS + 1]: the weight of a flip that breaks so many clauses. */
export const WEIGHTS = 44;
/** f32 [2·variables]: a factor on the weight of the flip that makes each literal true. 0 for no such array. */
export const PREFERENCES = 48;
/** The size of a word of STATES, 4 or 8, and the bits at its top that count true literals. */
export const STATE_BYTES = 52;
export const COUNT_BITS = 56;
/** The clauses of a task that indexes the formula. */
export const RANGE_START = 60;
export const RANGE_END = 64;
/** The clauses that each walker visits in a task. */
export const VISITS = 68;
/** What choosing a flip counts as, in visits. */
export const FLIP_VISITS = 72;
/** What is added to the break count of a flip that would undo the last one. */
export const UNDO_PENALTY = 76;
/** u8 [16][16]: for each set of a vector's four lanes, the shuffle that moves those to the front. */
export const PACKINGS = 80;

// Each thread's record is one walker.
/** u8 [variables], as `Assignment`: the present values, and those with the fewest violated clauses so far. */
export const VALUES = 4;
export const BEST_VALUES = 8;
/**
 * A word for each clause. From the top: its true literals' number; the XOR of their variables, counted from 1, which
 * names a lone one; a spare bit; and whether the clause is in LIST.
 */
export const STATES = 12;
/** u32 [1 + variables]: the clauses in which each variable has the only true literal. The first entry is spare. */
export const BREAKS = 16;
/** u32 [clauses]: every violated clause, and some that were satisfied after they were listed. */
export const LIST = 20;
export const LISTED = 24;
/** u32 [TRAIL_LENGTH]: the variables flipped since the best assignment. There may have been more than it holds. */
export const TRAIL = 28;
export const TRAIL_SIZE = 32;
/** f64 [longest clause], or u32 [CHUNK]. */
export const SCRATCH = 36;
/** The clauses whose state has been set from VALUES. The walk begins once that is all of them. */
export const COUNTED = 40;
export const VIOLATED = 44;
export const FEWEST = 48;
/** The literal that the last flip made false. */
export const UNDOING = 52;
/** f64. */
export const FLIPS = 56;
/** u64: the state of the random numbers. */
export const RANDOM = 64;
export const TRAIL_LENGTH = 72;

/** Flips that would break this many clauses or more are all equally unlikely. */
export const MOST_BREAKS = 63;
/** A literal's clauses are visited this many at a time. */
export const CHUNK = 1024;

export const TASK_COUNT_OCCURRENCES = 0;
export const TASK_SUM_OCCURRENCES = 1;
export const TASK_LIST_OCCURRENCES = 2;
export const TASK_WALK = 3;
