import type { Rule } from "../../engine/engine.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { guidingBiases } from "../../search/converge.js";
import { startWalk, walkFor } from "../../search/local/walker.js";
import { GAVE_UP } from "../../search/run.js";
import type { Outcome, Run } from "../../search/run.js";
import type { SolveOptions } from "../../search/types.js";
import { completeAssignment } from "../../search/local/probsat.js";

/** A flip towards a bias of 1 is this much more likely than an unguided one, and one against it as much less. */
const GUIDANCE = 0.5;

/**
 * The work after which an incomplete search gives up. It grows as the square of the size, so that a tiny formula
 * ends at once; without a time limit, it stops growing so fast at about a minute.
 */
export function patienceFor(run: Run, edges: number): number {
  const cap = run.options.time === undefined ? 2e10 + 2000 * edges : Infinity;
  return Math.min(cap, 30 * edges ** 2 + 1000);
}

/** probSAT by itself. Biases, if asked for, give it its start and can weight its flips. */
export async function walk(run: Run<SolveOptions>, graph: FactorGraph, rule: Rule): Promise<Outcome> {
  const { rho, sigma, damping, schedule } = run.options;
  const { biases: use = (rho ?? sigma ?? damping ?? schedule) === undefined ? "none" : "start" } =
    run.options;
  const biases = use === "none" ? undefined : await guidingBiases(run, graph, rule);
  const values = completeAssignment(new Uint8Array(graph.variables), biases, run.nextSeed());
  const preferences =
    biases && use === "always"
      ? new Float32Array(2 * graph.variables).map(
          (_, literal) => 1 + GUIDANCE * (literal & 1 ? -1 : 1) * biases[literal >> 1],
        )
      : undefined;
  const solved = await walkFor(
    run,
    await startWalk(run, graph, values, preferences),
    patienceFor(run, graph.literals.length),
  );
  return solved ? { status: "sat", values } : GAVE_UP;
}
