import type { Rule } from "../../engine/rule.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { WalkMethod } from "../../search/local/walk-method.js";
import { patienceFor } from "../../search/local/walker.js";
import type { Walker } from "../../search/local/walker.js";
import type { Steps } from "../../search/method.js";
import { portfolio } from "../../search/portfolio.js";
import type { Run } from "../../search/run.js";
import { guidingBiases } from "../../search/stages/converge.js";
import { startWalkFrom } from "./searches.js";
import type { SolveOptions } from "./types.js";

/**
 * A flip towards a bias of 1 is this much more likely than an unguided flip, and a flip against that bias as much less
 * likely.
 */
const GUIDANCE = 0.5;

/** probSAT by itself. If biases are asked for, they give the walk its start, and can weight its flips. */
export function guidedWalk(run: Run<SolveOptions>, graph: FactorGraph, rule: Rule): Steps {
  const { rho, sigma, damping, schedule } = run.options;
  const { biases: use = (rho ?? sigma ?? damping ?? schedule) === undefined ? "none" : "start" } =
    run.options;
  const start = async (): Promise<Walker> => {
    const biases = use === "none" ? undefined : await guidingBiases(run, graph, rule);
    const walk = await startWalkFrom(run, graph, biases, use === "always");
    if (biases && use === "always") {
      const { preferences } = walk;
      for (let literal = 0; literal < preferences.length; literal++)
        preferences[literal] = 1 + GUIDANCE * (literal & 1 ? -1 : 1) * biases[literal >> 1];
    }
    return walk;
  };
  const edges = graph.literals.length;
  return portfolio(run, [new WalkMethod(run, edges, start, patienceFor(run.budget, edges))]);
}
