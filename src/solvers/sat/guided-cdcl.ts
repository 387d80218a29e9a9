import type { Engine } from "../../engine/engine.js";
import { withEngine } from "../../engine/engine-source.js";
import type { Rule } from "../../engine/rule.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { search, startSolver } from "../../search/cdcl/cdcl-method.js";
import type { Solver } from "../../search/cdcl/solver.js";
import { converge, GUIDING_TOLERANCE, guidingBiases } from "../../search/converge.js";
import { toEnd } from "../../search/method.js";
import { GAVE_UP } from "../../search/run.js";
import type { Outcome, Run } from "../../search/run.js";
import type { SolveOptions } from "./types.js";

/** Under `always`, the biases are renewed each time this share of the free variables has been assigned. */
const REFRESH_SHARE = 0.005;
const REFRESH_SWEEPS = 32;

/** Biases go stale as variables are assigned. Here they follow the search whenever it gets deeper than before. */
async function searchWithFreshBiases(
  run: Run,
  solver: Solver,
  engine: Engine,
  variables: number,
): Promise<Outcome> {
  for (let sweeps = 8 * REFRESH_SWEEPS; ; sweeps = REFRESH_SWEEPS) {
    await engine.writeValues(new Uint32Array(solver.assignment()));
    await converge(run, engine, { tolerance: GUIDING_TOLERANCE, sweeps, schedule: run.engines.schedule });
    solver.guide(await engine.readBiases());
    const next = solver.assigned + Math.ceil(REFRESH_SHARE * (variables - solver.assigned));
    const outcome = await toEnd(search(run, solver, next));
    if (outcome) return outcome;
  }
}

/** CDCL by itself, with biases for its activities and phases unless they are turned off. */
export async function guidedCdcl(run: Run<SolveOptions>, graph: FactorGraph, rule: Rule): Promise<Outcome> {
  const { biases = "start", onProof } = run.options;
  const solver = await startSolver(run, graph, onProof);
  if (biases === "always")
    return withEngine(run.createEngine(graph, rule), (engine) =>
      searchWithFreshBiases(run, solver, engine, graph.variables),
    );
  if (biases === "start") solver.guide(await guidingBiases(run, graph, rule));
  return (await toEnd(search(run, solver))) ?? GAVE_UP;
}
