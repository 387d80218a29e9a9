// How the host and a WebAssembly module's threads meet in their shared memory. threads.ts and assembly/threads.ts
// both compile this file. Values are byte offsets, and every field is a u32.

/** In the header, at address 0. The module's own fields follow. */
export const TASK = 16;

/** Each thread has a record, on cache lines of its own. The module's own fields follow STATE. */
export const FIRST_RECORD = 128;
export const RECORD_BYTES = 128;
export const STATE = 0;

export const STATE_DONE = 0;
export const STATE_POSTED = 1;
export const STATE_TAKEN = 2;
export const STATE_CLOSED = 3;
