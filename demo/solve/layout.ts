// Where each variable stands in the picture. From left to right they are in the order in which they were fixed for
// good, so that a front moves across. Within a column they run from those that first leant to true down to false.
import { FIXED_FALSE, FIXED_TRUE, FREE_SHADES, NEUTRAL } from "../worker/shades.js";
import type { Frame } from "./recording.js";

/** The picture's width over its height. */
const ASPECT = 2;

export interface Layout {
  readonly rows: number;
  /** The cells, column by column. */
  readonly order: Uint32Array;
}

/** `frames` are those of one attempt, as far as it has got. */
export function layoutOf(frames: readonly Frame[]): Layout {
  const pictures = [...new Set(frames.flatMap(({ shades }) => (shades ? [shades] : [])))];
  const cells = pictures.at(0)?.length ?? 0;
  const first = frames.findLast(({ free, shades }) => free === 1 && shades)?.shades ?? pictures[0];
  const leaning = (cell: number): number => (first[cell] < FREE_SHADES ? first[cell] - NEUTRAL : 0);
  const ranks = new Uint32Array(cells).map((_, cell) => {
    const last = pictures[pictures.length - 1][cell];
    let since = pictures.length;
    while ((last === FIXED_TRUE || last === FIXED_FALSE) && since > 0 && pictures[since - 1][cell] === last) since--;
    return since * FREE_SHADES + NEUTRAL - Math.abs(leaning(cell));
  });
  const order = ranks.map((_, cell) => cell).sort((a, b) => ranks[a] - ranks[b]);
  const rows = Math.max(1, Math.round(Math.sqrt(cells / ASPECT)));
  for (let top = 0; top < cells; top += rows) order.subarray(top, top + rows).sort((a, b) => leaning(b) - leaning(a));
  return { rows, order };
}
