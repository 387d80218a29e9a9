// An ant colony for SAT, for teaching. search/ants/colony.ts explains the method. Here an ant picks one literal of each
// variable, and the biases of message passing are the visibility. In each round, the assignment that violates the
// fewest clauses leaves pheromone.
import type { Rule } from "../../../engine/rule.js";
import { satisfying } from "../../../problem/cnf/factor-graph.js";
import type { FactorGraph } from "../../../problem/cnf/factor-graph.js";
import { chosen, Colony } from "../../../search/ants/colony.js";
import { patienceFor, walkFor } from "../../../search/local/walker.js";
import type { Steps } from "../../../search/method.js";
import { GAVE_UP } from "../../../search/outcome.js";
import type { Run } from "../../../search/run.js";
import { guidingBiases } from "../../../search/stages/converge.js";
import { startWalk } from "../searches.js";
import type { SolveOptions } from "../types.js";

const ANTS = 8;
const VARIANT = { alpha: 1, beta: 1, evaporation: 0.1, bestOnly: true, limits: true };
/** The visibility of a literal whose variable has the bias 1 towards the other literal. */
const LEAST_VISIBILITY = 0.02;
/** Each ant's assignment is improved by a walk of this much work per edge. */
const LOCAL_WORK = 50;
const MOST_IDLE_ROUNDS = 2000;

/** The strategy `ants`. */
export async function* ants(run: Run<SolveOptions>, graph: FactorGraph, rule: Rule): Steps {
  const biases = await guidingBiases(run, graph, rule);
  const visibility = new Float64Array(2 * graph.variables).map((_, literal) =>
    Math.max(LEAST_VISIBILITY, (1 + (literal & 1 ? -1 : 1) * (biases[literal >> 1] || 0)) / 2),
  );
  const colony = new Colony(
    visibility,
    { ...chosen(VARIANT, run.options), steps: graph.variables, choices: 2 },
    run.seeds.next(),
  );
  const values = new Uint8Array(graph.variables).fill(satisfying(0));
  const walk = await startWalk(run, graph, values);
  const work = LOCAL_WORK * graph.literals.length + 1;
  const rounds = patienceFor(run.budget, graph.literals.length) / (ANTS * work);

  for (let round = 0; round < rounds && colony.idleRounds < MOST_IDLE_ROUNDS; round++) {
    for (let ant = 0; ant < ANTS; ant++) {
      const pair = new Int32Array(2);
      for (let variable = 0; variable < graph.variables; variable++) {
        pair[0] = 2 * variable;
        pair[1] = 2 * variable + 1;
        values[variable] = satisfying(colony.choose(pair, 2));
      }
      walk.restart(values);
      if (yield* walkFor(run, walk, { total: work })) return { status: "sat", values: walk.best() };
      colony.report(
        Int32Array.from(walk.present(), (value, variable) => 2 * variable + value - 1),
        walk.violated,
      );
    }
    colony.endRound();
  }
  return GAVE_UP;
}
