// Where the host and the WebAssembly kernels in assembly/engine/ find things in their shared memory. Both compile
// this file. Values are byte offsets; a field is a u32 unless its comment says otherwise.
// See also base/threads-map.ts.

// The header, at address 0.
export const PARTITION_COUNT = 20;
/** f32 [variables][2]: each literal's ∏(1 − η), whether or not its variable is fixed. */
export const PRODUCTS = 24;
/** u32 [variables], as `Values`. */
export const VALUES = 28;
/** f32 [variables]. */
export const BIASES = 32;
/** f32 [variables][2]: the unsatisfied clauses that hold each literal. Only for σ > 0. */
export const DEGREES = 36;
/** The number of live variables, padded to a multiple of 4 with PADDING or more that are fixed to true. */
export const VARIABLES = 40;
/** The first of those, as a literal. Clauses of it pad a group to a multiple of 4. */
export const TRUE_LITERAL = 44;
export const RULE = 48;
export const IN_PLACE = 52;
/** f32 each. */
export const RHO = 56;
export const SIGMA = 60;
export const DAMPING = 64;
export const SEED = 68;
export const FIX_BIN = 72;
export const RELEASE_BIN = 76;
/** f32 [variables]: certitudes, with the sign of the bias. */
export const CERTITUDES = 80;
/** The array that variables are ranked by: the same address as BIASES or as CERTITUDES. */
export const STRENGTHS = 84;
/** Where all groups' MESSAGES begin. For TASK_FILL, the host puts the factor graph's literals there. */
export const ALL_MESSAGES = 88;
/** f32 each. V8 builds a constant vector anew on each turn of a loop, but keeps one that was loaded. */
export const ONE = 92;
export const TINY = 96;
/** u32 [live variables]: each one's number in the factor graph. It means nothing while ANY_LOCKED is 0. */
export const ORIGINS = 100;
export const ANY_LOCKED = 104;
/** u8 [all variables]. It is right only for the locked ones. */
export const LOCKED_VALUES = 108;
/** For TASK_LOCK: the f32 support from which it locks, and the number of variables that it has left live. */
export const SUPPORT = 112;
export const STILL_LIVE = 116;
/** f32. */
export const REINFORCEMENT = 120;
/** f32 [variables][2]: the factor that its variable's field puts into each literal's product. 0 for no such array. */
export const FIELDS = 124;

// A partition is one thread's share of the clauses and of the variables. These are in its record.
/** f32 [variables][2 literals][2]: the product to read, and the product of this sweep's new messages. */
export const TABLE = 4;
export const GROUPS = 8;
export const GROUP_COUNT = 12;
export const SCRATCH = 16;
/** u32 [free, fixed][bins]. */
export const HISTOGRAM = 20;
export const FIRST_VARIABLE = 24;
export const END_VARIABLE = 28;
/** How many variables this partition takes from FIX_BIN and RELEASE_BIN themselves. */
export const FIX_TIES = 32;
export const RELEASE_TIES = 36;
/** Results, f64 each. */
export const TOTAL_CHANGE = 40;
export const MAX_CHANGE = 48;
export const BIAS_SUM = 56;
export const FREE_ENTROPY = 64;
/** The least, over the variables, of the larger of their two products. */
export const LEAST_PRODUCT = 72;

// A group holds a partition's clauses of one length, in packs of four. A pack has one 16-byte row per position.
export const GROUP_BYTES = 20;
export const LENGTH = 0;
export const CLAUSE_COUNT = 4;
/** u32 [packs][length][4]: the address of each edge's literal in the partition's TABLE. */
export const SLOTS = 8;
/** f32 [packs][length][4]: each edge's 1 − η. */
export const MESSAGES = 12;
/** f32 [packs][4]: each clause's ε. 0 for no such array. */
export const SOFTNESS = 16;

/** About this many rows are read together, then written together. */
export const TILE_ROWS = 48;

/**
 * The negations of the other padding variables stand in for the false literals of locked ones. There are many, so
 * that one edge's write need not wait for another's.
 */
export const PADDING = 33;
/** In the new numbers of literals that TASK_DROP reads from the first partition's TABLE, this stands for TRUE_LITERAL. */
export const PADDING_MARK = 0x40000000;

export const RULE_RHO = 0;
export const RULE_SIGMA = 1;
export const RULE_WARNINGS = 2;

export const TASK_SWEEP = 0;
export const TASK_MERGE = 1;
export const TASK_WEIGH = 2;
export const TASK_MEASURE = 3;
export const TASK_RANK = 4;
export const TASK_CHOOSE = 5;
export const TASK_DROP = 6;
export const TASK_DRAW = 7;
export const TASK_FILL = 8;
export const TASK_LOCK = 9;
