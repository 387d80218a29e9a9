// From the colours that messages have led to, to a proper colouring.
import type { Coloring } from "../../engine/reinforced.js";
import { encodeAllColorings } from "../../problem/graph/encoding.js";
import { ColorWalk } from "../../search/local/color-walk.js";
import { isNearMiss, rearrange } from "../../search/local/rearrangement.js";
import { patienceFor, walkFor } from "../../search/local/walker.js";
import { PRIORITY, withPriority } from "../../search/method.js";
import type { Steps } from "../../search/method.js";
import { GAVE_UP } from "../../search/run.js";
import type { Run } from "../../search/run.js";

/** The walk gives up after this much work without a new best: fixed, and for each arc. Near a threshold it only strays. */
const PATIENCE = { fixed: 1e7, perArc: 20 };

/** `start` has colours from 1, or 0 for none. Local search mends most clashes, and rearrangements the last few. */
export async function* finishColoring(
  run: Run,
  { graph, colors }: Coloring,
  start: ArrayLike<number>,
  slowdown: number,
): Steps {
  const walk = new ColorWalk(graph, colors, run.nextSeed(), start);
  const sinceBest =
    Math.min(PATIENCE.fixed, patienceFor(run, graph.ends.length)) +
    slowdown * PATIENCE.perArc * graph.ends.length;
  if (yield* withPriority(PRIORITY.high, walkFor(run, walk, { sinceBest })))
    return { status: "sat", values: walk.best() };
  if (!isNearMiss(walk.fewest, graph.variables)) return GAVE_UP;
  const encoding = await run.timed("finish", () => encodeAllColorings(graph, colors, run.pace));
  const near = encoding.encode(walk.best());
  return (yield* rearrange(run, encoding.graph, near))
    ? { status: "sat", values: encoding.decode(near) }
    : GAVE_UP;
}
