// The varied reinforcements of a formula of middle size. search/stages/vary.ts has the idea.
import { SP } from "../../engine/rule.js";
import { completeAssignment } from "../../problem/cnf/assignment.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import type { ProbSat } from "../../search/local/probsat.js";
import { walkFor } from "../../search/local/walker.js";
import type { Method, Steps } from "../../search/method.js";
import { GAVE_UP } from "../../search/outcome.js";
import type { Run } from "../../search/run.js";
import type { Attempt } from "../../search/stages/attempt.js";
import { variedReinforcements } from "../../search/stages/vary.js";
import { anchor, certainValues } from "./finish.js";
import { SAT_DECIMATION } from "./parameters.js";
import { startWalk } from "./searches.js";
import { formulaSubject } from "./subject.js";

/**
 * The walks after a reinforcement. The first is held to the certain values by its weight, as in finish.ts, and the second
 * is free. Each gives up after so much work for each edge without a new best.
 */
const WALKS = [
  { weight: 0.05, patience: 8 },
  { weight: 1, patience: 25 },
];

export function variedMethod(run: Run, graph: FactorGraph, after: Method): Method {
  const { varied, reinforcement } = SAT_DECIMATION;
  const edges = graph.literals.length;
  let walk: ProbSat | undefined;
  async function* finish({ engine }: Attempt): Steps {
    const biases = await engine.readBiases();
    const certain = certainValues(biases);
    let start = completeAssignment(certain, biases, run.seeds.next());
    walk ??= await startWalk(run, graph, start, { preferences: true });
    for (const { weight, patience } of WALKS) {
      walk.restart(start);
      anchor(walk.preferences, certain, weight);
      const solved = yield* walkFor(run, walk, { sinceBest: patience * edges });
      start = walk.best();
      if (solved) return { status: "sat", values: start };
    }
    return GAVE_UP;
  }
  const damping = reinforcement.leastDamping.otherwise;
  return variedReinforcements(run, after, {
    subject: formulaSubject(run, graph, SP),
    edges,
    evenAt: varied.evenAt,
    damping,
    neutral: 0,
    finish,
  });
}
