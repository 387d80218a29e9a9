// Asks one formula for a model again and again, under assumptions that come and go.
import { range } from "../../base/arrays.js";
import { FALSE } from "../../problem/cnf/assignment.js";
import { withAssumptions } from "../../problem/cnf/factor-graph.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { withoutUnused, withUnused } from "../../problem/cnf/simplify.js";
import { UnitPropagation } from "../../problem/cnf/unit-propagation.js";
import { search, startSolver } from "../../search/cdcl/cdcl-method.js";
import { Proof } from "../../search/cdcl/proof.js";
import type { Solver } from "../../search/cdcl/solver.js";
import { toEnd } from "../../search/method.js";
import { GAVE_UP } from "../../search/run.js";
import type { Outcome, Run } from "../../search/run.js";
import { ruleOf, STRATEGIES } from "./strategies.js";
import type { SolveOptions } from "./types.js";

/** From this many variables, and this many for each literal, the unused ones are taken out. */
const SPARSE_FROM = { variables: 100_000, perEdge: 10 };
/** The work that the kept solver gets for a question at first: about what the strategy needs to set itself up. */
const BUDGET = { fixed: 3e7, perEdge: 60 };

async function byStrategy(run: Run<SolveOptions>, graph: FactorGraph): Promise<Outcome> {
  const { options } = run;
  const entry = STRATEGIES[(run.strategy = options.strategy ?? "auto")];
  if (graph.clauses > 0 && graph.shortest === 0) {
    if (options.onProof) new Proof(options.onProof).conclude();
    return { status: "unsat", failed: () => [] };
  }
  // `auto` would decimate a large formula before it let CDCL see this.
  if (
    graph.assumed &&
    run.strategy === "auto" &&
    !(await UnitPropagation.start(graph, run.pace)).consistent
  ) {
    run.strategy = "cdcl";
    return (await toEnd(search(run, await startSolver(run, graph, options.onProof)))) ?? GAVE_UP;
  }
  // A header may declare far more variables than are used, and the strategies would allocate for them all.
  const numbered = options.onSnapshot !== undefined || options.residual;
  if (
    numbered ||
    graph.variables < Math.max(SPARSE_FROM.variables, SPARSE_FROM.perEdge * graph.literals.length)
  )
    return entry.solve(run, graph, ruleOf(options));
  const compact = await withoutUnused(graph, run.pace);
  const outcome = await entry.solve(run, compact, ruleOf(options));
  return outcome.status === "sat"
    ? { status: "sat", values: withUnused(outcome.values, compact.origins, graph.variables) }
    : outcome;
}

/**
 * The first question goes to the run's strategy. A later one goes first to a CDCL solver that keeps what it has learnt
 * and starts from the last model, and to the strategy only if that takes long.
 */
export class IncrementalSolver {
  /** As literals of the factor graph. */
  readonly assumptions: number[] = [];
  private kept: Solver | undefined;
  private budget = 0;
  /** A model of the strategy's that the kept solver has not been told of. */
  private hint: ArrayLike<number> | undefined;

  constructor(
    private readonly run: Run<SolveOptions>,
    private readonly graph: FactorGraph,
  ) {}

  assume(literal: number): void {
    this.assumptions.push(literal);
    this.kept?.assume(literal);
  }

  /** Keeps the first `count` assumptions. */
  retract(count: number): void {
    this.assumptions.length = count;
    this.kept?.retract(count);
  }

  async solve(): Promise<Outcome> {
    const { run, graph } = this;
    const quick = this.budget > 0 ? await this.askKept() : undefined;
    if (quick) return quick;
    const before = run.work;
    const outcome = await run.engines.withFallback(() =>
      byStrategy(run, withAssumptions(graph, this.assumptions)),
    );
    if (outcome.status === "sat") this.hint = outcome.values;
    this.budget ||= BUDGET.fixed + BUDGET.perEdge * graph.literals.length;
    // A solver that began with nothing has won, so the one that has learnt deserves as much.
    if (run.strategy === "cdcl") this.budget = Math.max(this.budget, 2 * (run.work - before));
    return outcome;
  }

  /** After "unsat": those of the first `count` assumptions that it needs. */
  failedAmong({ failed }: Outcome & { status: "unsat" }, count: number): number[] {
    return (failed?.() ?? range(count))
      .filter((place) => place < count)
      .map((place) => this.assumptions[place]);
  }

  private async askKept(): Promise<Outcome | undefined> {
    const { run, hint } = this;
    if (!this.kept) {
      this.kept = await startSolver(run, this.graph);
      for (const literal of this.assumptions) this.kept.assume(literal);
    }
    if (hint) this.kept.phases.reset((variable) => +(hint[variable] === FALSE));
    this.hint = undefined;
    run.strategy = "cdcl";
    run.silent = false;
    const steps = search(run, this.kept);
    for (const end = run.work + this.budget; run.work < end;) {
      const next = await steps.next();
      if (next.done) return next.value;
    }
    return undefined;
  }
}
