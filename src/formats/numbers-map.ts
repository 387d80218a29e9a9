// Where plain-numbers.ts and assembly/numbers.ts find things in their memory. Both compile this file.
// Values are byte offsets, and every field is a u32.

/** What one call has read: its literals, its runs that end in 0, its line ends and its largest magnitude. */
export const LITERAL_COUNT = 0;
export const RUN_COUNT = 4;
export const LINE_COUNT = 8;
export const LARGEST = 12;
/** The literals up to the last line end, counting those before the call. */
export const LITERALS_BEFORE_LINE = 16;

export const TEXT = 64;
export const TEXT_BYTES = 32768;
/** A number takes two bytes of text or more, and four bytes here. */
export const LITERALS = TEXT + TEXT_BYTES;
export const RUN_ENDS = LITERALS + 2 * TEXT_BYTES;
export const BYTES = RUN_ENDS + 2 * TEXT_BYTES;

/** No number is begun within this many bytes of the end of the text. */
export const MARGIN = 16;
