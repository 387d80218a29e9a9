// Where each variable stands in the picture. From left to right, the variables are in the order in which they were
// fixed for good, so that a front moves across. Within a column, those that first leant to true stand above those that
// leant to false. Variables of many values stand in bands, by the value that each has in the last picture.
import { FIRST_HUE, FIXED_FALSE, FIXED_TRUE, FREE_SHADES, NEUTRAL, STRENGTHS } from "../worker/shades.js";
import type { Frame } from "./recording.js";

/** The picture's width over its height. */
const ASPECT = 2;

export interface Layout {
  readonly rows: number;
  /** The cells, column by column. */
  readonly order: Uint32Array;
}

/**
 * Sorts cells by a whole-number key. The key and the cell share one entry, since a typed array sorts far faster without
 * a comparison function.
 */
function sortBy(cells: Uint32Array, keyOf: (cell: number, place: number) => number): Uint32Array {
  return cells
    .map((cell, place) => keyOf(cell, place) * cells.length + cell)
    .sort()
    .map((entry) => entry % cells.length);
}

/** The first picture from which a cell stays fixed to the end, or the number of pictures if there is none. */
function fixedSince(pictures: readonly Uint8Array[], cell: number): number {
  let since = pictures.length;
  const last = pictures[since - 1][cell];
  while ((last === FIXED_TRUE || last === FIXED_FALSE) && since > 0 && pictures[since - 1][cell] === last)
    since--;
  return since;
}

/** `frames` are those of one attempt, as far as it has got. */
export function layoutOf(frames: readonly Frame[]): Layout {
  const pictures = [...new Set(frames.flatMap(({ shades }) => (shades ? [shades] : [])))];
  const first =
    frames.findLast(({ free, shades }) => free === 1 && shades)?.shades ??
    pictures.at(0) ??
    new Uint8Array(0);
  const leaning = (cell: number): number => (first[cell] < FREE_SHADES ? first[cell] - NEUTRAL : 0);
  const rows = Math.max(1, Math.round(Math.sqrt(first.length / ASPECT)));
  const cells = new Uint32Array(first.length).map((_, cell) => cell);
  const last = pictures.at(-1);
  if (last?.some((shade) => shade >= FIRST_HUE))
    return {
      rows,
      order: sortBy(cells, (cell) => Math.max(0, 1 + Math.floor((last[cell] - FIRST_HUE) / STRENGTHS))),
    };
  // A picture without any fixed variable, such as the best assignment of MAX-SAT, says nothing of the order.
  const hasFixed = (shades: Uint8Array): boolean =>
    shades.includes(FIXED_TRUE) || shades.includes(FIXED_FALSE);
  const fixing = pictures.slice(0, 1 + Math.max(0, pictures.findLastIndex(hasFixed)));
  const byTime = sortBy(
    cells,
    (cell) => fixedSince(fixing, cell) * FREE_SHADES + NEUTRAL - Math.abs(leaning(cell)),
  );
  return {
    rows,
    order: sortBy(byTime, (cell, place) => Math.floor(place / rows) * FREE_SHADES + NEUTRAL - leaning(cell)),
  };
}
