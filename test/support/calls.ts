// The library calls that test/package/call-sequences.test.ts draws from, each checked against enumeration. To add a
// call, add an entry to CALLS; `Call` in call-session.ts describes its fields.
import fc from "fast-check";
import { expect } from "vitest";
import { OPTIONS } from "../../src/base/options.js";
import {
  addClauses,
  clausesOf,
  count,
  decimate,
  marginals,
  maxsat,
  models,
  sample,
  solve,
} from "../../src/index.js";
import { createModel, infer } from "../../src/factors.js";
import type { RankingFunction } from "../../src/index.js";
import { color, createCsp, createGraph, solveCsp } from "../../src/tokens.js";
import { accepting, anyOf, choiceOf, clause, defineCall, literals, RUN, someOf } from "./call-session.js";
import type { Call, Session } from "./call-session.js";
import { randomCsp, solutionsOf, solves } from "./csps.js";
import { refutes } from "./drat.js";
import { satisfies } from "./formulas.js";
import { isColorable, isProper } from "./graphs.js";
import { modelsOf } from "./questions.js";
import { STEPPING_CALLS } from "./stepping-calls.js";
import { costUnder, HARD } from "./weighted.js";

/** The strategies that always decide, and the strategies of colouring. */
const COMPLETE = ["auto", "cdcl", "bp-search", "dpll"] as const;
const COLORING = ["auto", "cdcl", "walk", "reinforce", "bsp"] as const;
/** The ways in which a decimation that nobody stops can end without an answer. */
const GIVING_UP = ["trivial", "contradiction", "no-convergence"];
/** A listing of models is broken off after this many. */
const MOST_MODELS = 40;

const share = fc.constantFrom(0, 0.3, 0.9, 1);
const PASSING = { ...RUN, schedule: choiceOf("schedule") };
const SOLVING = { ...PASSING, rho: share, sigma: share, biases: choiceOf("biases") };
const assumptions = fc.oneof(fc.constant<number[]>([]), literals(1, 4));
const projection = fc.option(literals(0, 5), { nil: undefined, freq: 2 });

const lastVariableFirst: RankingFunction = ({ values }) => Array.from(values, (_, variable) => variable);
const isComplete = (strategy: string): boolean => COMPLETE.some((name) => name === strategy);
const shownOf = (session: Session, show?: number[]): number[] | undefined =>
  show && [...new Set(session.fold(show).map(Math.abs))];

/** Only a heuristic may fail to decide a problem this small. */
function expectStatus(status: string, solvable: boolean, complete: boolean): void {
  if (complete || status !== "unknown") expect(status).toBe(solvable ? "sat" : "unsat");
}

/** Expects the failed assumptions to be among those assumed, and to leave no model by themselves. */
function expectFailed(session: Session, assumed: number[], failed: number[]): void {
  expect(assumed).toEqual(expect.arrayContaining(failed));
  expect(session.models(failed)).toEqual([]);
}

export const CALLS: Record<string, Call> = {
  addClauses: defineCall({
    takes: { clauses: fc.array(clause, { maxLength: 8 }) },
    outcomes: ["done"],
    async run(session, { clauses }) {
      const added = clauses.map((own) => session.fold(own));
      await session.close();
      session.clauses = [...session.clauses, ...added];
      session.formula = addClauses(session.formula, added);
      return "done";
    },
  }),

  solve: defineCall({
    weight: 8,
    takes: { assumed: assumptions, options: someOf(SOLVING, { strategy: choiceOf("strategy") }) },
    outcomes: [
      ...OPTIONS.strategy.choices.map((name) => `${name} sat`),
      ...COMPLETE.map((name) => `${name} unsat`),
    ],
    async run(session, { assumed, options }) {
      const assumptions = session.fold(assumed);
      const proof: Uint8Array[] = [];
      const asked =
        assumed.length > 0 ? { assumptions } : { onProof: (chunk: Uint8Array) => proof.push(chunk) };
      const [{ status, model, failed }, { strategy = "auto", onProof }] = await accepting(
        { ...options, ...asked },
        (accepted) => solve(session.formula, accepted),
      );
      expectStatus(status, session.models(assumptions).length > 0, isComplete(strategy));
      if (status === "sat")
        expect(satisfies([...session.clauses, ...assumptions.map((own) => [own])], model)).toBe(true);
      if (status === "unsat") expectFailed(session, assumptions, failed ?? []);
      if (status === "unsat" && onProof)
        expect(refutes(session.clauses, Buffer.concat(proof).toString())).toBe(true);
      return `${strategy} ${status}`;
    },
  }),

  decimate: defineCall({
    weight: 4,
    takes: {
      options: someOf(
        {
          ...PASSING,
          algorithm: choiceOf("algorithm"),
          rho: share,
          tolerance: fc.constantFrom(0.01, 1e-6),
          sweeps: fc.constantFrom(2, 30),
          unconverged: choiceOf("unconverged"),
          rank: fc.oneof(choiceOf("rank"), fc.constant(lastVariableFirst)),
          value: choiceOf("value"),
          fraction: fc.constantFrom(0, 0.3, 1),
          backtrack: fc.constantFrom(0, 0.5, 0.9),
          finish: choiceOf("finish"),
        },
        { preset: choiceOf("preset") },
      ),
    },
    outcomes: ["sat solved", "unsat contradiction", ...GIVING_UP.map((outcome) => `unknown ${outcome}`)],
    async run(session, { options }) {
      const [{ status, outcome, model, fixed, residual }] = await accepting(options, (accepted) =>
        decimate(session.formula, { ...accepted, residual: true }),
      );
      const truth = session.models().map(String);
      expectStatus(status, truth.length > 0, false);
      expect({ sat: ["solved"], unsat: ["contradiction"], unknown: GIVING_UP }[status]).toContain(outcome);
      // The residual formula has the models that agree with the fixed variables.
      const left = modelsOf({ variables: session.variables, clauses: [...clausesOf(residual!)] }).map(String);
      expect(truth).toEqual(expect.arrayContaining(left));
      expect(left.length).toBeLessThanOrEqual(
        outcome === "contradiction" ? 0 : 2 ** (session.variables - fixed),
      );
      if (status === "sat") expect(left).toContain(String(model));
      return `${status} ${outcome}`;
    },
  }),

  models: defineCall({
    takes: {
      assumed: assumptions,
      show: projection,
      options: someOf({ ...SOLVING, strategy: anyOf(COMPLETE) }),
    },
    outcomes: ["none", "some"],
    async run(session, { assumed, show, options }) {
      const asked = { assumptions: session.fold(assumed), show: shownOf(session, show) };
      const truth = session.models(asked.assumptions, asked.show).map(String);
      const [listed] = await accepting(options, async (accepted) => {
        const found: string[] = [];
        for await (const model of models(session.formula, { ...accepted, ...asked }))
          if (found.push(String(model)) === MOST_MODELS) break;
        return found;
      });
      expect([listed.length, new Set(listed).size]).toEqual(
        Array(2).fill(Math.min(MOST_MODELS, truth.length)),
      );
      expect(truth).toEqual(expect.arrayContaining(listed));
      return truth.length > 0 ? "some" : "none";
    },
  }),

  count: defineCall({
    takes: { assumed: assumptions, show: projection, options: someOf(PASSING, { exact: fc.boolean() }) },
    outcomes: ["search", "bp"],
    async run(session, { assumed, show, options }) {
      const asked = { assumptions: session.fold(assumed), show: shownOf(session, show) };
      const [result] = await accepting(options, (accepted) =>
        count(session.formula, { ...accepted, ...asked }),
      );
      if (options.exact) expect(result.exact).toBe(true);
      if (result.exact || result.contradiction?.proven)
        expect(result.count).toBe(String(session.models(asked.assumptions, asked.show).length));
      if (result.failed) expectFailed(session, asked.assumptions, result.failed);
      return result.method;
    },
  }),

  sample: defineCall({
    takes: {
      assumed: assumptions,
      show: projection,
      options: someOf(PASSING, { method: choiceOf("method") }),
    },
    outcomes: ["exact sat", "exact unsat", "bp sat"],
    async run(session, { assumed, show, options }) {
      const shown = options.method === "bp" ? undefined : shownOf(session, show);
      const asked = { assumptions: session.fold(assumed), show: shown, count: 3 };
      const [{ status, exact, models }] = await accepting(options, (accepted) =>
        sample(session.formula, { ...accepted, ...asked }),
      );
      const truth = session.models(asked.assumptions, asked.show).map(String);
      expectStatus(status, truth.length > 0, exact);
      expect(truth).toEqual(expect.arrayContaining(models.map(String)));
      if (exact && status === "sat") expect(models).toHaveLength(asked.count);
      return `${exact ? "exact" : "bp"} ${status}`;
    },
  }),

  marginals: defineCall({
    takes: {
      assumed: assumptions,
      options: someOf(
        { ...PASSING, algorithm: choiceOf("algorithm"), rho: share, sigma: share, exact: fc.constant(true) },
        { sweeps: fc.constant(50) },
      ),
    },
    outcomes: ["exact", "estimate", "refuted"],
    async run(session, { assumed, options }) {
      const assumptions = session.fold(assumed);
      const [{ exact, variables, contradiction }] = await accepting(options, (accepted) =>
        marginals(session.formula, { ...accepted, assumptions }),
      );
      const truth = session.models(assumptions);
      for (const row of variables) expect(row.true + row.false + row.free).toBeCloseTo(1, 5);
      if (contradiction?.proven) expect(truth).toEqual([]);
      if (!exact || contradiction) return contradiction?.proven ? "refuted" : "estimate";
      const shareOf = (variable: number): number =>
        truth.filter((model) => model.includes(variable)).length / truth.length;
      expect(variables.map((row) => row.true)).toEqual(
        truth[0].map((own) => expect.closeTo(shareOf(Math.abs(own)), 4)),
      );
      return "exact";
    },
  }),

  // The weights repeat along the clauses.
  maxsat: defineCall({
    takes: {
      weights: fc.array(fc.constantFrom(1n, HARD, 2n, HARD, 7n, 0n, 2n ** 62n), {
        minLength: 1,
        maxLength: 4,
      }),
      options: someOf(PASSING),
    },
    outcomes: ["optimum 0", "optimum above 0"],
    async run(session, { weights, options }) {
      const weighted = session.clauses.map((own, index) => [weights[index % weights.length], own]);
      const formula = { ...session.formula, weights: BigInt64Array.from(weighted, ([weight]) => weight) };
      const [{ status, cost, model }] = await accepting(options, (accepted) => maxsat(formula, accepted));
      const costOf = (values: number[]): bigint | undefined =>
        costUnder(weighted, (own: number) => values[Math.abs(own) - 1] === own);
      const least = modelsOf({ variables: session.variables, clauses: [] })
        .map(costOf)
        .reduce((best, own) => (best === undefined || own < best ? own : best));
      expect(status).toBe(least === undefined ? "unsat" : "optimum");
      if (status === "unsat") return status;
      expect([cost, costOf(model)]).toEqual([`${least}`, least]);
      return least > 0n ? "optimum above 0" : "optimum 0";
    },
  }),

  // The graph joins the first two variables of each clause.
  color: defineCall({
    weight: 2,
    takes: {
      colors: fc.constantFrom(4, 5, 5, 3, 2),
      options: someOf(PASSING, { strategy: anyOf(COLORING) }),
    },
    outcomes: [...COLORING.map((name) => `${name} sat`), "cdcl unsat"],
    async run(session, { colors, options }) {
      const pairs = session.clauses.map((own) => own.slice(0, 2).map(Math.abs));
      const graph = createGraph(
        session.variables,
        pairs.filter(([a, b = a]) => a !== b),
      );
      // Messages need three colours, and the error that says so names the colours rather than an option.
      const usable =
        colors > 2 ? options : { strategy: options.strategy.replace("bsp", "cdcl"), seed: options.seed };
      const [result, { strategy = "auto" }] = await accepting(usable, (accepted) =>
        color(graph, colors, accepted),
      );
      expectStatus(result.status, isColorable(graph, colors), isComplete(strategy));
      if (result.status === "sat") expect(isProper(graph, colors, result.colors)).toBe(true);
      return `${strategy} ${result.status}`;
    },
  }),

  solveCsp: defineCall({
    takes: {
      problem: fc.nat(),
      options: someOf({ ...RUN, rho: share, algorithm: choiceOf("tokenAlgorithm") }),
    },
    outcomes: ["sat", "unsat"],
    async run(_session, { problem, options }) {
      const definition = randomCsp(problem);
      const [{ status, values }] = await accepting(options, (accepted) =>
        solveCsp(createCsp(definition), accepted),
      );
      expectStatus(status, solutionsOf(definition).length > 0, true);
      if (status === "sat") expect(solves(definition, values)).toBe(true);
      return status;
    },
  }),

  // Each clause is a table with one 0, so the partition function counts the models.
  infer: defineCall({
    takes: { options: someOf({ ...RUN, task: anyOf(["mar", "pr"] as const) }) },
    outcomes: ["possible", "impossible"],
    async run(session, { options }) {
      const factors = session.clauses
        .filter((own) => !own.some((literal) => own.includes(-literal)))
        .map((own) => [...new Set(own)])
        .map((own) => {
          const violated = own.reduce((entry, literal) => 2 * entry + Number(literal < 0), 0);
          const table = Array.from({ length: 2 ** own.length }, (_, entry) => Number(entry !== violated));
          return { scope: own.map((literal) => Math.abs(literal) - 1), table };
        });
      const model = createModel({ domains: new Array(session.variables).fill(2), factors });
      const [{ log10Z, impossible }] = await accepting(options, (accepted) => infer(model, accepted));
      expect(Math.round(10 ** log10Z)).toBe(session.models([]).length);
      return impossible ? "impossible" : "possible";
    },
  }),

  ...STEPPING_CALLS,
};
