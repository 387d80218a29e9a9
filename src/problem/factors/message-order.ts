// Engines keep messages by group, with each message scaled so that its largest weight is 1. Users get messages in the
// order in which the factors were given, with each message summing to 1. This file converts between the two.
import { forEach } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { factorsPerPause } from "./model.js";
import type { Model } from "./model.js";

/** Calls `visit` for each message, with its place in an engine's order, its place in a user's, and its length. */
function* eachMessage(
  { groups, runs }: Model,
  visit: (inEngine: number, forUser: number, size: number) => void,
): Pausing {
  const next = groups.map(({ firstMessage }) => firstMessage);
  for (let run = 0, forUser = 0; run < runs.length; run += 2) {
    const { sizes, width } = groups[runs[run]];
    const visitFactor = (): void => {
      for (const size of sizes) {
        visit(next[runs[run]], forUser, size);
        next[runs[run]] += size;
        forUser += size;
      }
    };
    yield* forEach(runs[run + 1], visitFactor, factorsPerPause(width));
  }
}

export function* messagesForUser(model: Model, messages: Float64Array): Pausing<Float64Array> {
  const ordered = new Float64Array(messages.length);
  yield* eachMessage(model, (from, to, size) => {
    let total = 0;
    for (let value = 0; value < size; value++) total += messages[from + value];
    for (let value = 0; value < size; value++) ordered[to + value] = messages[from + value] / total;
  });
  return ordered;
}

/** A user's messages in an engine's order. A message that is all zeros says nothing, and becomes uniform. */
export function* messagesForEngine(model: Model, messages: ArrayLike<number>): Pausing<Float64Array> {
  const grouped = new Float64Array(messages.length);
  yield* eachMessage(model, (to, from, size) => {
    let most = 0;
    for (let value = 0; value < size; value++) most = Math.max(most, messages[from + value]);
    for (let value = 0; value < size; value++)
      grouped[to + value] = most > 0 ? messages[from + value] / most : 1;
  });
  return grouped;
}
