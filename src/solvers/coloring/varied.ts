// The varied reinforcements of a graph of middle size. search/stages/vary.ts has the idea.
import type { Sweeper } from "../../engine/engine.js";
import type { Coloring } from "../../engine/reinforced.js";
import { TabuWalk } from "../../search/local/tabu-walk.js";
import { walkFor } from "../../search/local/walker.js";
import type { Walker } from "../../search/local/walker.js";
import type { Method, Steps } from "../../search/method.js";
import { GAVE_UP } from "../../search/outcome.js";
import type { Run } from "../../search/run.js";
import type { Attempt } from "../../search/stages/attempt.js";
import { variedReinforcements } from "../../search/stages/vary.js";
import type { Start } from "../../search/stages/vary.js";
import { walkAfter } from "./finish.js";
import { VARIED_COLORING } from "./parameters.js";
import { beliefSubject } from "./recipes.js";

/** `searchAfter` gives a local search that starts from an attempt's colours. */
function variedMethod(
  run: Run,
  problem: Coloring,
  start: Start,
  { sweeps, fields, patiencePerArc }: typeof VARIED_COLORING.withWalk,
  searchAfter: (attempt: Attempt<Sweeper>) => Promise<Walker>,
): Method {
  const { graph, colors } = problem;
  const edges = graph.ends.length;
  async function* finish(attempt: Attempt<Sweeper>): Steps {
    const search = await searchAfter(attempt);
    const solved = yield* walkFor(run, search, { sinceBest: patiencePerArc * edges });
    return solved ? { status: "sat", values: search.best() } : GAVE_UP;
  }
  const noise = Math.min(fields.most, fields.timesRoot / Math.sqrt(graph.variables));
  return variedReinforcements(run, start, {
    subject: beliefSubject(run, { ...problem, noise }),
    edges,
    evenAt: VARIED_COLORING.evenAt,
    sweeps,
    damping: 0,
    neutral: 1 / colors,
    finish,
  });
}

/** For a graph with few colours: each reinforcement is followed by a focused Metropolis walk. */
export function variedWithWalk(run: Run, problem: Coloring, start: Start): Method {
  return variedMethod(run, problem, start, VARIED_COLORING.withWalk, (attempt) =>
    walkAfter(attempt, problem),
  );
}

/** For a graph with many colours: each reinforcement is followed by a tabu search. */
export function variedWithTabu(run: Run, problem: Coloring, start: Start): Method {
  let search: TabuWalk | undefined;
  return variedMethod(run, problem, start, VARIED_COLORING.withTabu, async ({ engine }) => {
    search ??= await TabuWalk.create(problem.graph, problem.colors, run.seeds.next());
    search.restart(await engine.readValues());
    return search;
  });
}
