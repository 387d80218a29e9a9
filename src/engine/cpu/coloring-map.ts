// Where coloring-kernels.ts and assembly/coloring/ find things in their shared memory. Both compile this file. Values
// are byte offsets; a field is a u32 unless its comment says otherwise. See also base/threads-map.ts.

// The header.
/** u32 [vertices + 1]: each vertex's places, as in `Adjacency`. */
export const OFFSETS = 20;
/** u32 [places]: the address of the message that comes the other way, less that of the first message. */
export const REPLIES = 24;
/** f32 [places][VECTORS][4]: what each vertex sends. They are read from SOURCE, which is the same unless it floods. */
export const MESSAGES = 28;
export const SOURCE = 32;
/** f32 [vertices][VECTORS][4]: each colour's weight, and under reinforcement its field. */
export const WEIGHTS = 36;
export const FIELDS = 40;
/** u32 [vertices], as `Values`, for surveys. */
export const VALUES = 44;
export const VECTORS = 48;
/** f32. */
export const DAMPING = 52;
export const REINFORCEMENT = 56;
export const RHO = 60;

// Each thread's record.
/** The vertices of its task. */
export const FIRST = 4;
export const END = 8;
/** f32 [VECTORS][4]. */
export const SCRATCH = 12;
/** f64. A task adds to them. */
export const TOTAL_CHANGE = 16;
export const MAX_CHANGE = 24;
export const BIAS_SUM = 32;
export const FREE_ENTROPY = 40;

export const TASK_REINFORCE_BELIEFS = 0;
export const TASK_REINFORCE_SURVEYS = 1;
export const TASK_SURVEY = 2;
export const TASK_WEIGH = 3;
export const TASK_MEASURE = 4;

/** Reinforcement keeps each factor at or above this, so that it can be divided out of a product. */
export const LEAST_FACTOR = 1e-7;
/** A product stays at or above this, so that one more factor leaves it a normal f32. */
export const LEAST_WEIGHT = 1e-30;
/** The weight that every survey of a decimation keeps on the full token. No variable is then ever left without a value. */
export const LEAK = 1e-3;
/** A product is scaled up after so many factors. */
export const FACTORS_PER_SCALING = 8;
