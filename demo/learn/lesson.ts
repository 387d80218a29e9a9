import { counted } from "#wording";
import { createEngine, createFormula } from "cavity-sat";
import type { SteppingEngine, VariableWeights } from "cavity-sat";
import { workOut } from "./arithmetic.js";
import type { Rule, State } from "./arithmetic.js";
import type { Clauses } from "./clauses.js";
import { clauseName, figure, variableName } from "./notation.js";
import { clustersOf } from "./solutions.js";

const MOST_SWEEPS = 500;
/**
 * Sweeps go on until the change is below TOLERANCE, well past the change that counts as SETTLED, since the change does
 * not fall steadily.
 */
const [TOLERANCE, SETTLED] = [1e-6, 2e-5];
const HAS_SETTLED = "settled, since no message moved by as much as 0.0001";
/**
 * Messages near a contradiction can give any estimate of the solutions. An estimate is shown only up to this multiple
 * of all assignments.
 */
const MOST_ESTIMATE = 2;
/** Below this, a variable's weight for a value counts as none. */
const NO_WEIGHT = 0.01;

/** All that the page draws. */
export interface View extends State {
  readonly rule: Rule;
  readonly weights: readonly VariableWeights[];
  /** The clusters of the whole formula, and those of the solutions that agree with the fixed values. */
  readonly clusters: readonly number[][];
  readonly clustersLeft: readonly number[][];
  /** The clauses, from 1, whose literals are all fixed to fail. */
  readonly violated: readonly number[];
  /** A variable that the messages need both ways. */
  readonly torn?: number;
  /** What the last sweep started from, if there has been one. */
  readonly before?: State;
  /** Under belief propagation, the estimated number of solutions. Only settled and consistent messages give an estimate. */
  readonly estimate?: number;
}

/** One algorithm on one small formula. Each action returns a sentence about what it did. */
export class Lesson {
  private sweeps = 0;
  private before: State | undefined;
  /** The clusters of the whole formula. */
  private readonly clusters: number[][];

  private constructor(
    private readonly clauses: Clauses,
    private readonly rule: Rule,
    private readonly engine: SteppingEngine,
  ) {
    this.clusters = this.clustersWith([]);
  }

  static async of(clauses: Clauses, rule: Rule): Promise<Lesson> {
    const { algorithm } = rule;
    const engine = await createEngine(createFormula(clauses), { algorithm, engine: "reference" });
    // From random messages, the surveys of so small a formula often fall into one cluster.
    await engine.setMessages((await engine.messages()).map(() => (algorithm === "wp" ? 0 : 0.5)));
    return new Lesson(clauses, rule, engine);
  }

  async view(): Promise<View> {
    const { rule, engine, before } = this;
    const [state, weights, contradictions] = await Promise.all([
      this.state(),
      engine.weights(),
      engine.contradictions(),
    ]);
    const [violated, torn] = [contradictions.clauses, contradictions.variables.at(0)];
    const settled = state.edges.every(
      ({ message }, place) => Math.abs(workOut(rule, state, place).value - message) < SETTLED,
    );
    const estimates = rule.algorithm === "bp" && settled && violated.length === 0 && torn === undefined;
    const estimate = estimates ? Math.exp(await engine.complexity()) : undefined;
    return {
      ...state,
      rule,
      weights,
      clusters: this.clusters,
      clustersLeft: this.clustersWith(state.fixed),
      violated,
      torn,
      before,
      estimate:
        estimate !== undefined && estimate <= MOST_ESTIMATE * 2 ** weights.length ? estimate : undefined,
    };
  }

  async sweepOnce(): Promise<string> {
    const change = await this.sweep();
    return `Sweep ${this.sweeps}: ${change < SETTLED ? HAS_SETTLED : `messages moved by up to ${change.toPrecision(2)}`}.`;
  }

  async settle(): Promise<string> {
    let [change, wasTorn] = [Infinity, false];
    for (let done = 0; done < MOST_SWEEPS && change >= TOLERANCE; done++) {
      change = await this.sweep();
      wasTorn ||= (await this.engine.contradictions()).variables.length > 0;
    }
    if (change < SETTLED) return `Sweep ${this.sweeps}: ${HAS_SETTLED}.`;
    // Swinging messages may pass through a contradiction even though there are solutions.
    if (wasTorn && this.clustersWith(await this.engine.fixed()).length === 0)
      return `Sweep ${this.sweeps}: the messages contradict each other, and do not settle.`;
    const advice = this.rule.algorithm === "wp" || this.rule.damping > 0 ? "" : " Try damping.";
    return `Sweep ${this.sweeps}: the messages did not settle, and still move by up to ${change.toPrecision(2)}.${advice}`;
  }

  /** Changes a variable from free to true, from true to false, or from false to free. */
  async cycle(variable: number): Promise<string> {
    const fixed = await this.engine.fixed();
    const next = fixed.includes(variable) ? "false" : fixed.includes(-variable) ? "free" : "true";
    await (next === "free"
      ? this.engine.release([variable])
      : this.engine.fix([next === "true" ? variable : -variable]));
    return `${variableName(variable)} is ${next === "free" ? "no longer fixed" : next}. ${(await this.verdict()) ?? "Sweep to let the messages follow."}`;
  }

  /** One step of decimation: settle, fix the most biased variable, and settle again. */
  async decimate(): Promise<string> {
    const ended = await this.verdict();
    if (ended) return ended;
    await this.settle();
    const fixed = await this.engine.fixed();
    const strength = (row: VariableWeights): number => Math.abs(row.true - row.false);
    const surest = (await this.engine.weights())
      .filter(({ variable, free }) => !fixed.map(Math.abs).includes(variable) && free < 1 - NO_WEIGHT)
      .sort((a, b) => strength(b) - strength(a))
      .at(0);
    if (!surest) {
      const left = this.clustersWith(fixed).flat().length;
      const prospect =
        left > 0
          ? `which has ${counted(left, "solution")} to find`
          : "which fails, since no solution is left";
      return `No variable that is left is pushed either way, so decimation is over. A solver leaves the rest to local search, ${prospect}.`;
    }
    const value = surest.true >= surest.false;
    await this.engine.fix([value ? surest.variable : -surest.variable]);
    const settling = await this.settle();
    const reason =
      figure(strength(surest)) === "0"
        ? "has no bias, like the others"
        : `had the strongest bias, ${figure(strength(surest))}`;
    return `${variableName(surest.variable)} ${reason}, and is now fixed to ${value}. ${(await this.verdict()) ?? settling}`;
  }

  dispose(): Promise<void> {
    return this.engine.dispose();
  }

  /** Sweeps once, and returns the largest change of a message. */
  private async sweep(): Promise<number> {
    const { engine, rule } = this;
    this.before = await this.state();
    // The engine keeps 1 − η, which can be finer than any η. The page works from η, so the engine must too.
    await engine.setMessages(this.before.edges.map(({ message }) => message));
    this.sweeps++;
    return (await engine.sweep(1, { damping: rule.damping })).maxChange;
  }

  /** Whether the fixed values solve the formula or violate it, if either. */
  private async verdict(): Promise<string | undefined> {
    const fixed = await this.engine.fixed();
    const violated = this.clauses.find((clause) => clause.every((literal) => fixed.includes(-literal)));
    if (violated) return `Failed: the fixed values violate ${clauseName(violated)}.`;
    const solved = this.clauses.every((clause) => clause.some((literal) => fixed.includes(literal)));
    return solved ? "Solved: the fixed values satisfy every clause." : undefined;
  }

  private clustersWith(fixed: readonly number[]): number[][] {
    const variables = Math.max(...this.clauses.flat().map(Math.abs));
    return clustersOf(variables, [...this.clauses, ...fixed.map((literal) => [literal])]);
  }

  private async state(): Promise<State> {
    return { edges: await this.engine.messages(), fixed: await this.engine.fixed() };
  }
}
