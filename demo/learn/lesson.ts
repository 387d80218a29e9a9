import { clausesOf, createEngine, parseCnf } from "cavity-sat";
import type { EdgeMessage, SteppingEngine, VariableWeights } from "cavity-sat";
import type { State } from "./arithmetic.js";
import { figure, variableName } from "./notation.js";
import type { Algorithm } from "./notation.js";
import { clustersOf } from "./solutions.js";

const MOST = { variables: 12, clauses: 16, sweeps: 500 };
/** Sweeps go on well past the change that counts as none, since it does not fall steadily. */
const [TOLERANCE, SETTLED] = [1e-6, 2e-5];
/** Below this, a variable's weight for a value counts as none. */
const NO_WEIGHT = 0.01;

/** All that the page draws. */
export interface View extends State {
  readonly algorithm: Algorithm;
  readonly weights: readonly VariableWeights[];
  readonly clusters: readonly number[][];
  /** What the last sweep started from, if there has been one. */
  readonly before?: State;
  /** Under belief propagation, its estimate of the number of solutions. */
  readonly estimate?: number;
}

/** One algorithm on one small formula. Each action returns a sentence about what it did. */
export class Lesson {
  private sweeps = 0;
  private before: State | undefined;

  private constructor(
    private readonly algorithm: Algorithm,
    private readonly engine: SteppingEngine,
    private readonly clusters: number[][],
  ) {}

  static async of(text: string, algorithm: Algorithm): Promise<Lesson> {
    const formula = parseCnf(text);
    if (formula.variables > MOST.variables || formula.clauses > MOST.clauses)
      throw new Error(`this page draws up to ${MOST.variables} variables and ${MOST.clauses} clauses`);
    const engine = await createEngine(formula, { algorithm, engine: "reference" });
    // From random messages, the surveys of so small a formula often fall into one cluster.
    await engine.setMessages((await engine.messages()).map(() => (algorithm === "wp" ? 0 : 0.5)));
    return new Lesson(algorithm, engine, clustersOf(formula.variables, [...clausesOf(formula)]));
  }

  async view(): Promise<View> {
    const { algorithm, engine, clusters, before } = this;
    const estimate = algorithm === "bp" ? Math.exp(await engine.complexity()) : undefined;
    return {
      ...(await this.state()),
      algorithm,
      weights: await engine.weights(),
      clusters,
      before,
      estimate,
    };
  }

  async sweep(most = MOST.sweeps): Promise<string> {
    let change = Infinity;
    for (let done = 0; done < most && change >= TOLERANCE; done++, this.sweeps++) {
      this.before = await this.state();
      change = (await this.engine.sweep()).maxChange;
    }
    return `Sweep ${this.sweeps}: ${change < SETTLED ? "settled, no message moved" : `messages moved by up to ${change.toPrecision(2)}`}.`;
  }

  /** From free to true, to false, and back. */
  async cycle(variable: number): Promise<string> {
    const fixed = await this.engine.fixed();
    const next = fixed.includes(variable) ? "false" : fixed.includes(-variable) ? "free" : "true";
    await (next === "free"
      ? this.engine.release([variable])
      : this.engine.fix([next === "true" ? variable : -variable]));
    return `${variableName(variable)} is ${next === "free" ? "no longer fixed" : next}. Sweep to let the messages follow.`;
  }

  /** One step of decimation: settle, fix the most biased variable, and settle again. */
  async decimate(): Promise<string> {
    await this.sweep();
    const fixed = (await this.engine.fixed()).map(Math.abs);
    const free = (await this.engine.weights()).filter(({ variable }) => !fixed.includes(variable));
    if (free.length === 0) return "Every variable is fixed.";
    const strength = (row: VariableWeights): number => Math.abs(row.true - row.false);
    const surest = free
      .filter((row) => row.free < 1 - NO_WEIGHT)
      .sort((a, b) => strength(b) - strength(a))
      .at(0);
    if (!surest)
      return "No variable that is left is pushed either way, so decimation is over. A solver leaves the rest to local search.";
    const value = surest.true >= surest.false;
    await this.engine.fix([value ? surest.variable : -surest.variable]);
    return `${variableName(surest.variable)} had the strongest bias, ${figure(strength(surest))}, and is now fixed to ${value}. ${await this.sweep()}`;
  }

  dispose(): Promise<void> {
    return this.engine.dispose();
  }

  private async state(): Promise<{ edges: EdgeMessage[]; fixed: number[] }> {
    return { edges: await this.engine.messages(), fixed: await this.engine.fixed() };
  }
}
