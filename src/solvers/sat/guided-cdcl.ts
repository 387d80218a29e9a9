import type { Engine, Rule } from "../../engine/engine.js";
import { withEngine } from "../../engine/engine-source.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { converge, GUIDING_TOLERANCE, guidingBiases } from "../../search/converge.js";
import type { Outcome, Run } from "../../search/run.js";
import type { SolveOptions } from "../../search/types.js";
import { Proof } from "../../search/cdcl/proof.js";
import { Solver } from "../../search/cdcl/solver.js";

const SLICE = 1 << 19;
/** Visiting a watch takes about as long as this many edge updates. */
const WORK_PER_TICK = 3;
/** Under `always`, the biases are renewed each time this share of the free variables has been assigned. */
const REFRESH_SHARE = 0.005;
const REFRESH_SWEEPS = 32;

export function startSolver(run: Run<SolveOptions>, graph: FactorGraph): Promise<Solver> {
  const { onProof } = run.options;
  return run.timed("finish", () => Solver.create(graph, run.pace, onProof && new Proof(onProof)));
}

/** Searches for `work` more ticks, or until `untilAssigned` variables have values. Gives an answer if it has one. */
export function searchFor(
  run: Run,
  solver: Solver,
  work: number,
  untilAssigned = Infinity,
): Promise<Outcome | undefined> {
  return run.timed("finish", async () => {
    const end = solver.ticks + work;
    do {
      const { conflicts, ticks } = solver;
      const status = solver.search(Math.min(end, ticks + SLICE), untilAssigned);
      run.counts.conflicts += solver.conflicts - conflicts;
      run.spend(WORK_PER_TICK * (solver.ticks - ticks));
      if (status !== "paused") return status === "sat" ? { status, values: solver.assignment() } : { status };
      await run.tick({ phase: "search", conflicts: run.counts.conflicts });
    } while (solver.ticks < end && solver.assigned < untilAssigned);
    return undefined;
  });
}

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
    const outcome = await searchFor(run, solver, Infinity, next);
    if (outcome) return outcome;
  }
}

export async function cdcl(run: Run<SolveOptions>, graph: FactorGraph, rule: Rule): Promise<Outcome> {
  const { biases = "start" } = run.options;
  const solver = await startSolver(run, graph);
  if (biases === "always")
    return withEngine(run.createEngine(graph, rule), (engine) =>
      searchWithFreshBiases(run, solver, engine, graph.variables),
    );
  if (biases === "start") solver.guide(await guidingBiases(run, graph, rule));
  for (;;) {
    const outcome = await searchFor(run, solver, Infinity);
    if (outcome) return outcome;
  }
}
