// CDCL guided by message passing, after Gableske. The biases set which variables the solver decides first, and which
// values it gives them.
import type { Rule } from "../../engine/rule.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { search, startSolver } from "../../search/cdcl/cdcl-method.js";
import type { Solver } from "../../search/cdcl/solver.js";
import type { Steps } from "../../search/method.js";
import { GAVE_UP } from "../../search/outcome.js";
import { formulaEngine } from "../../search/run.js";
import type { Run } from "../../search/run.js";
import { converge, guidingBiases, guidingConvergence } from "../../search/stages/converge.js";
import type { SolveOptions } from "./types.js";

/** Under `always`, the biases are renewed each time this share of the free variables has been assigned. */
const REFRESH_SHARE = 0.005;
/** The most sweeps for the first biases, and for each renewal. */
const FIRST_SWEEPS = 256;
const REFRESH_SWEEPS = 32;

/**
 * Searches, and renews the biases whenever the search gets deeper than before, since biases go stale as variables are
 * assigned.
 */
async function* searchWithFreshBiases(run: Run, graph: FactorGraph, rule: Rule, solver: Solver): Steps {
  const engine = await formulaEngine(run, graph, rule);
  try {
    for (let sweeps = FIRST_SWEEPS; ; sweeps = REFRESH_SWEEPS) {
      await engine.writeValues(new Uint32Array(solver.assignment()));
      await converge(run, engine, guidingConvergence(run, sweeps));
      solver.guide(await engine.readBiases());
      const next = solver.assigned + Math.ceil(REFRESH_SHARE * (graph.variables - solver.assigned));
      const outcome = yield* search(run, solver, next);
      if (outcome) return outcome;
    }
  } finally {
    await engine.dispose();
  }
}

/** CDCL by itself, with biases for its activities and phases unless they are turned off. */
export async function* guidedCdcl(run: Run<SolveOptions>, graph: FactorGraph, rule: Rule): Steps {
  const { biases = "start", onProof } = run.options;
  const solver = await startSolver(run.budget, graph, onProof);
  if (biases === "always") return yield* searchWithFreshBiases(run, graph, rule, solver);
  if (biases === "start") solver.guide(await guidingBiases(run, graph, rule));
  return (yield* search(run, solver)) ?? GAVE_UP;
}
