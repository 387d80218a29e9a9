// Asks one formula for a model again and again, under assumptions that come and go.
import { range } from "../../base/arrays.js";
import { FALSE } from "../../problem/cnf/assignment.js";
import { withAssumptions } from "../../problem/cnf/factor-graph.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { withoutUnused, withUnused } from "../../problem/cnf/simplify.js";
import { UnitPropagation } from "../../problem/cnf/unit-propagation.js";
import { withFallback } from "../../search/answer.js";
import { search, startSolver } from "../../search/cdcl/cdcl-method.js";
import { Proof } from "../../search/cdcl/proof.js";
import type { Solver } from "../../search/cdcl/solver.js";
import { adapted } from "../../search/method.js";
import type { Steps } from "../../search/method.js";
import { GAVE_UP, merged } from "../../search/outcome.js";
import type { Findings, Outcome } from "../../search/outcome.js";
import type { Run } from "../../search/run.js";
import { strategyOf, strategyRule } from "./strategies.js";
import type { SolveOptions } from "./types.js";

/**
 * The unused variables are taken out of a formula with at least `variables` variables, and at least `perEdge` for each
 * literal.
 */
const SPARSE_FROM = { variables: 100_000, perEdge: 10 };
/** The first work that the kept solver gets for a question, which is about what the strategy needs to set itself up. */
const ALLOWANCE = { fixed: 3e7, perEdge: 60 };

async function* byStrategy(run: Run<SolveOptions>, graph: FactorGraph): Steps {
  const { options } = run;
  const { strategy = "auto" } = options;
  const entry = strategyOf(strategy);
  yield { strategy };
  if (graph.clauses > 0 && graph.shortest === 0) {
    if (options.onProof) new Proof(options.onProof).conclude();
    return { status: "unsat", failed: () => [] };
  }
  // `auto` would decimate a large formula before CDCL could see that the assumptions conflict.
  if (graph.assumed && strategy === "auto" && !(await UnitPropagation.start(graph, run.budget)).consistent) {
    yield { strategy: "cdcl" };
    return (yield* search(run, await startSolver(run.budget, graph, options.onProof))) ?? GAVE_UP;
  }
  // A header may declare far more variables than are used, and the strategies would allocate for them all.
  const numbered = options.onSnapshot !== undefined || options.residual;
  if (
    numbered ||
    graph.variables < Math.max(SPARSE_FROM.variables, SPARSE_FROM.perEdge * graph.literals.length)
  )
    return yield* entry.solve(run, graph, strategyRule(options));
  const compact = await withoutUnused(graph, run.budget);
  const outcome = yield* entry.solve(run, compact, strategyRule(options));
  return outcome.status === "sat"
    ? { status: "sat", values: withUnused(outcome.values, compact.origins, graph.variables) }
    : outcome;
}

/**
 * The first question goes to the run's strategy. Each later question goes first to the kept solver: a CDCL solver that
 * keeps what it has learnt, and starts from the last model. It goes to the strategy only if the kept solver takes long.
 */
export class IncrementalSolver {
  /** The assumptions, as literals of the factor graph. */
  readonly assumptions: number[] = [];
  private kept: Solver | undefined;
  /** The work that the kept solver gets for a question. */
  private allowance = 0;
  /** A model that the strategy has found, and that the kept solver has not been told of. */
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

  async *solve(): Steps {
    const { run, graph } = this;
    const quick = this.allowance > 0 ? yield* this.askKept() : undefined;
    if (quick) return quick;
    const before = run.budget.work;
    let found: Findings = {};
    const steps = withFallback(run.engines, () => byStrategy(run, withAssumptions(graph, this.assumptions)));
    const outcome = (yield* adapted(steps, { findings: (more) => (found = merged(found, more)) })) ?? GAVE_UP;
    if (outcome.status === "sat") this.hint = outcome.values;
    this.allowance ||= ALLOWANCE.fixed + ALLOWANCE.perEdge * graph.literals.length;
    // If a fresh CDCL solver has answered, the kept solver, which has learnt more, deserves at least as much work.
    if (found.strategy === "cdcl") this.allowance = Math.max(this.allowance, 2 * (run.budget.work - before));
    return outcome;
  }

  /** After "unsat": those of the first `count` assumptions that the refutation needs. */
  failedAmong({ failed }: Outcome & { status: "unsat" }, count: number): number[] {
    return (failed?.() ?? range(count))
      .filter((place) => place < count)
      .map((place) => this.assumptions[place]);
  }

  private async *askKept(): Steps<Outcome | undefined> {
    const { run, hint } = this;
    if (!this.kept) {
      this.kept = await startSolver(run.budget, this.graph);
      for (const literal of this.assumptions) this.kept.assume(literal);
    }
    if (hint) this.kept.phases.reset((variable) => +(hint[variable] === FALSE));
    this.hint = undefined;
    yield { strategy: "cdcl" };
    const end = run.budget.work + this.allowance;
    return yield* adapted(search(run, this.kept), { until: () => run.budget.work >= end });
  }
}
