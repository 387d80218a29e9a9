// Decimation by surveys in which a clause of weight w may be violated, at the price ε = exp(−y·w / mean weight). It is
// a cheaper relative of the SP-y of Battaglia, Kolář and Zecchina, "Minimizing energy below the glass thresholds".
import { Random } from "../../base/random.js";
import type { Engine } from "../../engine/engine.js";
import { pmp } from "../../engine/rule.js";
import { assignmentOf, completeAssignment } from "../../problem/cnf/assignment.js";
import { meanLengthOf } from "../../problem/cnf/factor-graph.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { withSoftness } from "../../problem/cnf/weighted.js";
import { decimation } from "../../search/decimation/attempts.js";
import type { Decimated } from "../../search/decimation/attempts.js";
import { anneal } from "../../search/local/annealing.js";
import type { Cooling } from "../../search/local/annealing.js";
import type { Gains } from "../../search/local/gains.js";
import { PRIORITY, withPriority } from "../../search/method.js";
import type { Steps } from "../../search/method.js";
import { GAVE_UP } from "../../search/run.js";
import type { Context } from "./context.js";
import { ANNEALING, FIRST_SLOWDOWN, REWEIGHTING, SOFT_DECIMATION, SOFT_RHO } from "./parameters.js";
import { annealingState, violatedWeightOf } from "./searches.js";

const RULE = pmp(SOFT_RHO, 0);

class SoftDecimation {
  /** The cost that the last attempt ended with, and the least of all. */
  private last = Infinity;
  least = Infinity;
  private state: Gains | undefined;
  private graph: FactorGraph;
  private engine: Engine | undefined;

  constructor(private readonly context: Context) {
    this.graph = context.problem.graph;
  }

  async *steps(): Steps {
    const { weights, meanWeight } = this.context.problem;
    try {
      yield* this.decimate(REWEIGHTING.first, 1);
      const quickCost = this.last;
      let slowdown = FIRST_SLOWDOWN;
      // With equal weights, smaller steps gain far more than another y, so they come first.
      if (weights.every((weight) => weight === meanWeight || weight === Infinity)) {
        yield* this.decimate(REWEIGHTING.first, 1, slowdown);
        slowdown *= SOFT_DECIMATION.slowdown.perFailure;
      }
      return yield* this.decimate(yield* this.chooseReweighting(quickCost), Infinity, slowdown);
    } finally {
      await this.engine?.dispose();
    }
  }

  /** One engine serves every attempt, since the memory of an old one is given back only much later. */
  private async freshEngine(): Promise<Engine> {
    const { run } = this.context;
    if (this.engine?.name !== run.engines.name) {
      await this.engine?.dispose();
      this.engine = undefined;
      return (this.engine = await run.createEngine(this.graph, RULE));
    }
    await this.engine.restart(run.nextSeed());
    await this.engine.writeValues(new Uint32Array(this.graph.variables));
    return this.engine;
  }

  /** `firstCost` is that of a quick decimation at the first y. */
  private async *chooseReweighting(firstCost: number): Steps<number> {
    const { first, factor, mostSteps, leastGain } = REWEIGHTING;
    let [best, cost] = [first, firstCost];
    for (const change of [factor, 1 / factor]) {
      for (let step = 0; step < mostSteps; step++) {
        yield* this.decimate(change * best, 1);
        if (!(this.last < (1 - leastGain) * cost)) break;
        [best, cost] = [change * best, this.last];
      }
      if (best !== first) break;
    }
    return best;
  }

  private async *decimate(y: number, attempts: number, firstSlowdown?: number): Steps {
    const { run, problem } = this.context;
    const { graph, weights, meanWeight } = problem;
    this.graph = await withSoftness(
      this.graph,
      (clause) => Math.exp((-y * weights[clause]) / meanWeight),
      run.pace,
    );
    const decimated = {
      variables: graph.variables,
      meanLength: meanLengthOf(graph),
      parameters: SOFT_DECIMATION,
      rule: RULE,
      createEngine: () => this.freshEngine(),
      keepsEngine: true,
      schedule: () => run.engines.schedule,
      finish: (end: Decimated) => this.finish(end),
    };
    return yield* decimation(run, decimated, attempts, firstSlowdown);
  }

  private async *finish({ values, biases, slowdown }: Decimated): Steps {
    const { context } = this;
    const { run } = context;
    const state = (this.state ??= await annealingState(context));
    await state.restart(completeAssignment(assignmentOf(values), biases, run.nextSeed()), run.pace);
    const random = new Random(run.nextSeed());
    const cool = (cooling: Cooling): Steps<void> =>
      context.follow(state, anneal(state, cooling, random), () => PRIORITY.high);
    const { quenchPasses, from, to, passes } = ANNEALING.finish;
    yield* cool({ from: Number.MIN_VALUE, to: Number.MIN_VALUE, passes: quenchPasses });
    const unit = violatedWeightOf(state);
    yield* cool({ from: from * unit, to: to * unit, passes: passes * slowdown });
    this.last = state.bestCost;
    this.least = Math.min(this.least, this.last);
    return GAVE_UP;
  }
}

/** Without hard clauses the first attempt is sure to give an assignment soon, and most likely the best. */
export function softDecimation(context: Context): Steps {
  const method = new SoftDecimation(context);
  const promising = (): boolean => method.least === Infinity && context.problem.hardClauses === 0;
  return withPriority(() => (promising() ? PRIORITY.high : context.priorityAt(method.least)), method.steps());
}
