// Users read and write a message as η, and engines hold it as 1 − η. These loops convert whole arrays.
import type { Floats } from "./engine.js";

/** Fills `etas` with the η of each 1 − η in `messages`. */
export function toEtas(messages: Floats, etas: Floats): void {
  for (let edge = 0; edge < messages.length; edge++) etas[edge] = 1 - messages[edge];
}

/** Fills `messages` with each 1 − η. Stops and returns false at the first η that the rule cannot send. */
export function fromEtas(etas: Floats, discrete: boolean, messages: Floats): boolean {
  // η(1 − η) is negative or NaN outside [0, 1], and 0 for a warning or its absence.
  const most = discrete ? 0 : 1;
  for (let edge = 0, { length } = etas; edge < length; edge++) {
    const message = 1 - etas[edge];
    const spread = etas[edge] * message;
    if (!(spread >= 0 && spread <= most)) return false;
    messages[edge] = message;
  }
  return true;
}
