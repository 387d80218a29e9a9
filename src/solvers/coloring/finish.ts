// Turns the colours that messages have led to into a proper colouring, by local search.
import type { Sweeper } from "../../engine/engine.js";
import type { Coloring } from "../../engine/reinforced.js";
import { encodeAllColorings } from "../../problem/graph/encoding.js";
import { ColorWalk } from "../../search/local/color-walk.js";
import { isNearMiss, rearrange } from "../../search/local/rearrangement.js";
import { patienceFor, walkFor } from "../../search/local/walker.js";
import { PRIORITY, withPriority } from "../../search/method.js";
import type { Steps } from "../../search/method.js";
import { GAVE_UP } from "../../search/outcome.js";
import type { Attempt } from "../../search/stages/attempt.js";

/** The walk gives up after this much work without a new best: fixed, and for each arc. Near a threshold a longer walk only strays. */
const PATIENCE = { fixed: 1e7, perArc: 20 };

/** Closes the attempt. Local search mends most clashes of the attempt's colours, and rearrangements the last few. */
export async function* finishColoring(attempt: Attempt<Sweeper>, problem: Coloring): Steps {
  const [{ run, slowdown }, { graph, colors }] = [attempt, problem];
  const start = await attempt.engine.readValues();
  await attempt.close();
  const walk = new ColorWalk(graph, colors, run.seeds.next(), start);
  const sinceBest =
    Math.min(PATIENCE.fixed, patienceFor(run.budget, graph.ends.length)) +
    slowdown * PATIENCE.perArc * graph.ends.length;
  if (yield* withPriority(PRIORITY.high, walkFor(run, walk, { sinceBest })))
    return { status: "sat", values: walk.best() };
  if (!isNearMiss(walk.fewest, graph.variables)) return GAVE_UP;
  const encoding = await run.budget.timed("finish", () => encodeAllColorings(graph, colors, run.budget));
  const near = encoding.encode(walk.best());
  return (yield* rearrange(run.budget, encoding.graph, near))
    ? { status: "sat", values: encoding.decode(near) }
    : GAVE_UP;
}
