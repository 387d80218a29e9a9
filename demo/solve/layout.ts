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
  const leanings = new Uint8Array(cells).map((_, cell) =>
    first[cell] < FREE_SHADES ? first[cell] : NEUTRAL,
  );
  const last = pictures[pictures.length - 1];
  // A key and a cell share one number, since a typed array sorts far faster without a comparison.
  const order = new Uint32Array(cells);
  for (let cell = 0; cell < cells; cell++) {
    const fixed = last[cell] === FIXED_TRUE || last[cell] === FIXED_FALSE;
    let since = pictures.length;
    while (fixed && since > 0 && pictures[since - 1][cell] === last[cell]) since--;
    order[cell] = (since * FREE_SHADES + NEUTRAL - Math.abs(leanings[cell] - NEUTRAL)) * cells + cell;
  }
  order.sort();
  const rows = Math.max(1, Math.round(Math.sqrt(cells / ASPECT)));
  for (let place = 0; place < cells; place++) {
    const cell = order[place] % cells;
    order[place] = ((Math.floor(place / rows) + 1) * FREE_SHADES - 1 - leanings[cell]) * cells + cell;
  }
  return { rows, order: order.sort().map((key) => key % cells) };
}
