// The automatic choice. Surveys, local search and clause learning take turns under growing budgets of work, so
// the time is within a small factor of the best of them, and the same seed gives the same answer.
import { BP } from "../../engine/engine.js";
import type { Rule } from "../../engine/engine.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { searchFor, startSolver } from "./guided-cdcl.js";
import type { Solver } from "../../search/cdcl/solver.js";
import { startWalk, walkFor } from "../../search/local/walker.js";
import type { Outcome, Run } from "../../search/run.js";
import { attemptDecimation, CARE_GROWTH, LARGE, SURVEYS_FROM } from "./decimation.js";
import type { SolveOptions } from "../../search/types.js";
import { completeAssignment } from "../../search/local/probsat.js";
import type { Walk } from "../../search/local/probsat.js";

/** A clause visited by the walk takes about a third of the time of a watch visited by CDCL. */
const WALK_SHARE = 2.5;
/** Any formula gets one try by SP and one by BP, once the searches have spent this much per edge. */
const MESSAGES_AFTER = 100;

/**
 * Whether the formula passes for uniform random k-SAT with k ≥ 3. There each literal's count is Poisson, so the
 * sum and the difference of a variable's two counts both have a variance equal to the mean degree. Structure
 * shows in the sum, and a planted model in the difference.
 */
function looksRandom(graph: FactorGraph): boolean {
  const { variables, literals } = graph;
  if (graph.shortest < 3) return false;
  const counts = new Int32Array(2 * variables);
  for (let edge = 0; edge < literals.length; edge++) counts[literals[edge]]++;
  const mean = literals.length / variables;
  let [ofSums, ofDifferences] = [0, 0];
  for (let literal = 0; literal < counts.length; literal += 2) {
    ofSums += (counts[literal] + counts[literal + 1] - mean) ** 2;
    ofDifferences += (counts[literal] - counts[literal + 1]) ** 2;
  }
  const margin = 0.03 + 6 / Math.sqrt(variables);
  return [ofSums, ofDifferences].every((squares) => Math.abs(squares / literals.length - 1) < margin);
}

/** Whether the caller has asked for something that only message passing can honour. */
function wantsMessages({ engine, rho, sigma, damping, schedule, residual, onStep }: SolveOptions): boolean {
  return (
    engine === "gpu" ||
    engine === "reference" ||
    residual === true ||
    (rho ?? sigma ?? damping ?? schedule ?? onStep) !== undefined
  );
}

/** The work of the first turn at a problem of this many edges. It doubles from turn to turn. */
export function firstBudget(edges: number): number {
  return 50_000 + 2 * edges;
}

/** Local search and CDCL on one formula. Each is set up on first use, and goes on where it left off. */
export class Searches {
  private walk: Walk | undefined;
  private solver: Solver | undefined;

  constructor(
    private readonly run: Run<SolveOptions>,
    private readonly graph: FactorGraph,
    /** Where both start from. */
    private readonly biases?: ArrayLike<number>,
  ) {}

  async takeTurn(work: number): Promise<Outcome | undefined> {
    const { run, graph } = this;
    run.strategy = "cdcl";
    if (!this.solver) {
      this.solver = await startSolver(run, graph);
      if (this.biases) this.solver.guide(this.biases);
    }
    const outcome = await searchFor(run, this.solver, work);
    if (outcome) return outcome;
    run.strategy = "walk";
    this.walk ??= await startWalk(
      run,
      graph,
      completeAssignment(new Uint8Array(graph.variables), this.biases, run.nextSeed()),
    );
    return (await walkFor(run, this.walk, WALK_SHARE * work))
      ? { status: "sat", values: this.walk.assignment }
      : undefined;
  }
}

export async function auto(run: Run<SolveOptions>, graph: FactorGraph, rule: Rule): Promise<Outcome> {
  const edges = graph.literals.length;
  const random = graph.variables >= SURVEYS_FROM && looksRandom(graph);
  const large = random && graph.variables >= LARGE;
  const searches = new Searches(run, graph);
  let surveysFailed = false;
  let triedBp = false;
  let hopeless = false;

  for (let round = 0, work = firstBudget(edges); ; round++, work *= 2) {
    const ripe = graph.variables >= SURVEYS_FROM && work >= MESSAGES_AFTER * edges;
    if (!surveysFailed && (random || ripe || wantsMessages(run.options))) {
      const care = random ? (large ? CARE_GROWTH : 1.5) ** round : 1;
      const mayRelax = round === 0 && run.options.rho === undefined && rule.sigma === 0;
      const outcome = await attemptDecimation(run, graph, { strategy: "auto", rule, care, mayRelax });
      if (outcome.status !== "unknown") return outcome;
      surveysFailed = !random || outcome.reason !== "gave-up";
      hopeless = large && outcome.reason === "negative-complexity" && !run.options.onProof;
    }
    // BP finds a planted model wherever it converges, even one that leaves no trace in the counts.
    if (surveysFailed && !triedBp && (ripe || hopeless)) {
      triedBp = true;
      const outcome = await attemptDecimation(run, graph, {
        strategy: "bp-decimation",
        rule: BP,
        care: 1,
        finishWork: hopeless ? work : undefined,
      });
      if (outcome.status !== "unknown") return outcome;
    }
    const outcome = await searches.takeTurn(work);
    if (outcome) return outcome;
    if (hopeless) {
      run.strategy = "bsp";
      return { status: "unknown", reason: "negative-complexity" };
    }
  }
}
