// The one place where work and threads are shared among methods. Every unit of work earns each live method its
// share as credit, and the method with the most credit takes the next turn. Nothing here reads a clock, so a seed
// and a number of threads decide the answer.
import { sum } from "../base/arrays.js";
import { explainMemory, hasCode } from "../base/errors.js";
import { PRIORITY } from "./method.js";
import type { Method, Standing, Steps } from "./method.js";
import { GAVE_UP, merged } from "./outcome.js";
import type { Failure, Findings, Outcome } from "./outcome.js";
import type { Run } from "./run.js";

/** No live method's share of the work is below this. */
export const FLOOR = 1 / 64;
/** A turn is this share of the work so far, within limits: 0.2 ms at first, for a tiny problem, and at most 50 ms, to stop in time. */
const TURN = { share: 1 / 16, least: 5e4, most: 1.2e7 };

/** A method reports its progress only if its priority is this share of the best or more. */
const REPORTING_FROM = 1 / 8;

type Host = Pick<Run, "budget" | "reporter" | "threads">;

interface PortfolioOptions {
  /**
   * Whether a negative Σ ends the run. It is asked once a method has found Σ negative, and every other method's
   * priority is low.
   */
  readonly trustsComplexity?: () => boolean | Promise<boolean>;
  /** The portfolio gives up after this much work. */
  readonly work?: number;
}

interface Member {
  readonly method: Method;
  priority: number;
  credit: number;
  started: boolean;
}

class Portfolio {
  /** The methods that have not ended. */
  private members: Member[];
  /** The most telling reason that a method has ended with. */
  private failure: { outcome: Failure; method: Method } | undefined;
  /** What all the methods have found. The strategy is that of the last turn. */
  private findings: Findings = {};

  constructor(
    private readonly run: Host,
    methods: readonly Method[],
    private readonly options: PortfolioOptions,
  ) {
    this.members = methods.map((method) => ({
      method,
      priority: PRIORITY.normal,
      credit: 0,
      started: false,
    }));
  }

  async *steps(): Steps {
    const { budget } = this.run;
    const { options } = this;
    const start = budget.work;
    try {
      for (let member: Member | undefined = this.members[0]; member; member = this.next()) {
        const done = budget.work - start;
        if (done >= (options.work ?? Infinity)) break;
        try {
          const answer = await this.takeTurn(
            member,
            Math.max(TURN.least, Math.min(TURN.most, TURN.share * done)),
          );
          if (answer) return answer;
        } finally {
          // A turn that is stopped has findings too.
          yield this.findings;
        }
        if (this.isHopeless() && (await options.trustsComplexity?.())) break;
        yield Math.max(PRIORITY.least, ...this.live.map(({ priority }) => priority));
      }
      yield { strategy: this.failure?.method.findings.strategy };
      return this.failure?.outcome ?? GAVE_UP;
    } finally {
      this.run.reporter.muted = false;
      await Promise.all(this.members.map(({ method }) => method.dispose()));
    }
  }

  private get live(): Member[] {
    return this.members.filter(({ method }) => !this.members.some((other) => other.method === method.after));
  }

  /** The method with the most credit. A method that has not saved up for its setup waits while any other method can run. */
  private next(): Member | undefined {
    const { live } = this;
    const surplus = ({ method, credit, started }: Member): number => credit - (started ? 0 : method.setup);
    const ready = live.filter((member) => member.started || surplus(member) >= 0);
    return (ready.length > 0 ? ready : live).toSorted((a, b) => surplus(b) - surplus(a)).at(0);
  }

  /** Runs one method on the host. If that method leaves the helper threads idle, another method may use them meanwhile. */
  private async takeTurn(member: Member, work: number): Promise<Outcome | undefined> {
    const { run } = this;
    const assistant = member.method.usesHelpers || run.threads === 1 ? undefined : this.assistantTo(member);
    const join = assistant?.method.assist?.(work, run.threads - 1);
    const answer = await this.account(member, Infinity, () => member.method.advance(work, run.threads));
    if (answer || !assistant || !join) return answer;
    // The helpers would have stood idle otherwise, so the assistant is charged only until its credit is −`work`.
    return this.account(assistant, Math.max(0, assistant.credit + work), join);
  }

  private assistantTo(member: Member): Member | undefined {
    return this.live
      .filter((other) => other !== member && other.started && other.method.assist !== undefined)
      .filter(({ priority }) => priority > PRIORITY.low)
      .sort((a, b) => b.priority - a.priority)
      .at(0);
  }

  /**
   * Runs a turn, charges the method for its work up to `most`, and shares that charge out among all methods as credit.
   * Returns any answer.
   */
  private async account(
    member: Member,
    most: number,
    turn: () => Promise<Outcome | Standing>,
  ): Promise<Outcome | undefined> {
    const { live } = this;
    const { budget, reporter } = this.run;
    const { method } = member;
    const before = budget.work;
    reporter.muted = live.some(({ priority }) => REPORTING_FROM * priority > member.priority);
    const result = await turn()
      .finally(() => (this.findings = merged(this.findings, method.findings)))
      .catch((error: unknown) => this.doWithout(method, explainMemory(error)));
    if (result.status === "sat" || result.status === "unsat") return result;
    member.started = true;
    if (result.status === "running")
      member.priority = Math.max(
        PRIORITY.least,
        method.weigh?.(result.priority, this.findings) ?? result.priority,
      );

    const charge = Math.min(most, budget.work - before);
    const total = sum(live.map(({ priority }) => priority));
    for (const other of live)
      other.credit += charge * (FLOOR + ((1 - FLOOR * live.length) * other.priority) / total);
    member.credit -= charge;
    if (result.status === "unknown") await this.retire(member, result);
    return undefined;
  }

  /**
   * Ends a method that has run out of memory, with a warning. Any other error, or that of the last method, is thrown
   * again.
   */
  private doWithout({ name }: Method, error: unknown): Outcome {
    if (!hasCode(error, "limit") || this.members.length === 1) throw error;
    this.run.reporter.warn(`${error.message}; going on without ${name}`);
    return GAVE_UP;
  }

  private async retire(member: Member, outcome: Failure): Promise<void> {
    this.members = this.members.filter((other) => other !== member);
    if (this.failure?.outcome.reason !== "negative-complexity")
      this.failure = { outcome, method: member.method };
    await member.method.dispose();
  }

  private isHopeless(): boolean {
    return (
      this.failure?.outcome.reason === "negative-complexity" &&
      this.members.every(({ priority }) => priority <= PRIORITY.low)
    );
  }
}

/** Lets methods take turns until one answers or all have ended. The first method begins, and all are disposed of. */
export function portfolio(run: Host, methods: readonly Method[], options: PortfolioOptions = {}): Steps {
  return new Portfolio(run, methods, options).steps();
}
