import { CavityError } from "../../base/errors.js";
import { checkOptions, optionError } from "../../base/options.js";
import type { Choice } from "../../base/options.js";
import type { Rule } from "../../engine/engine.js";
import { checkEngineOptions, withEngine } from "../../engine/engine-source.js";
import { holds, range } from "../../problem/csp/csp.js";
import type { Csp } from "../../problem/csp/csp.js";
import { firstBudget, Searches } from "../sat/auto.js";
import { Run, RUN_OBJECTS } from "../../search/run.js";
import type { Outcome } from "../../search/run.js";
import type { Answer, RunOptions } from "../../search/types.js";
import { prune } from "../../problem/csp/dtp.js";
import { encodeCsp } from "../../problem/cnf/direct-encoding.js";
import type { Encoding } from "../../problem/cnf/direct-encoding.js";
import { cspEngine, suitsGpu } from "../../engine/token-engines.js";
import { checkTokenLimits, extentOf, TOKEN_LIMITS } from "../../problem/csp/forced.js";
import { decimateTokens } from "../coloring/decimation.js";
import type { PassingAlgorithm } from "../../inference/token-passing.js";

export interface CspOptions extends Omit<RunOptions, "threads" | "schedule" | "onSnapshot"> {
  /** What decimates; "dtp" only prunes. By default weighted PTP, where the domains allow and the problem is large. */
  readonly algorithm?: Choice<"tokenAlgorithm">;
  /** The γ of the obedience conditional, for every algorithm but "dtp" and "ptp". */
  readonly rho?: number;
}

export const CSP_OPTIONS = ["tokenAlgorithm", "rho", "engine", "seed", "damping", "time"] as const;

export type CspResult = Answer<{
  /** Each variable's value, from 0. It has been checked against every constraint. */
  readonly values: number[];
}>;

const DEFAULT_GAMMA = 0.5;
/** Unasked, decimation runs from this many variables, and only on tables that are this cheap. */
const DECIMATE_FROM = 500;
const CHEAP = { domain: 6, scope: 12 };
/** Unasked, it also waits until the searches have had this much work per literal, about what it costs itself. */
const DECIMATE_AFTER = 1000;

/** The messages that the options name. For "dtp" there are none. */
export function passingOf({
  algorithm = "weighted-ptp",
  rho,
}: CspOptions): { algorithm: PassingAlgorithm; rule: Rule } | undefined {
  if (algorithm === "dtp") return undefined;
  const rule = { warnings: false, rho: algorithm === "ptp" ? 1 : (rho ?? DEFAULT_GAMMA), sigma: 0 };
  return { algorithm: algorithm === "weighted-ptp" ? "ptp" : algorithm, rule };
}

function isAsked({ algorithm, rho, damping, engine, onStep }: CspOptions): boolean {
  return engine === "gpu" || engine === "reference" || (algorithm ?? rho ?? damping ?? onStep) !== undefined;
}

export function checkCsp(csp: Csp, options: CspOptions): void {
  if (
    !Array.isArray((Object(csp) as Csp).constraints) ||
    !csp.constraints.every(({ table }) => table !== undefined)
  ) {
    throw new CavityError("input", "expected a problem from createCsp or parseXcsp");
  }
  checkOptions(
    options,
    CSP_OPTIONS,
    RUN_OBJECTS.filter((name) => name !== "onSnapshot"),
  );
  checkEngineOptions(options);
  const { algorithm, rho, damping, engine } = options;
  if (rho !== undefined && (algorithm === "dtp" || algorithm === "ptp"))
    throw optionError("rho", `${algorithm} has no obedience conditional for rho to set`);
  if (damping !== undefined && algorithm === "dtp") throw optionError("damping", "dtp cannot be damped");
  const passing = passingOf(options);
  if (isAsked(options)) checkTokenLimits(csp, passing?.algorithm ?? "dtp");
  if (engine === "gpu" && !(passing && suitsGpu(csp, passing.algorithm))) {
    throw optionError(
      "engine",
      "the gpu engine runs ptp and weighted-ptp on binary tables over at most 5 values",
    );
  }
}

/** Decimates, and then searches among the solutions that agree with the values fixed. */
async function attemptDecimation(
  run: Run<CspOptions>,
  csp: Csp,
  encoding: Encoding,
  tokens: number[],
  work: number,
): Promise<Outcome | undefined> {
  const passing = passingOf(run.options);
  if (!passing) return undefined;
  run.strategy = "bsp";
  if (suitsGpu(csp, passing.algorithm)) await run.engines.open(2 * csp.constraints.length);
  const settings = run.engines.settings(passing.rule, run.nextSeed(), "flooding");
  const fixed = await withEngine(cspEngine(run.engines, csp, tokens, passing.algorithm, settings), (engine) =>
    decimateTokens(run, engine, {
      variables: csp.domains.length,
      schedule: "flooding",
      care: 1,
      surveys: false,
    }),
  );
  if (typeof fixed === "string") return undefined;
  // The values are only where the search starts, so a wrong one costs time and never the answer.
  const { graph } = encoding;
  const phases = new Float32Array(graph.variables);
  csp.domains.forEach((size, variable) => {
    for (const value of fixed[variable] > 0 ? range(size) : [])
      phases[encoding.has(variable, value) >> 1] = value + 1 === fixed[variable] ? 1 : -0.5;
  });
  const outcome = await new Searches(run, graph, phases).takeTurn(work);
  if (outcome?.status === "sat") run.strategy = "bsp";
  return outcome?.status === "sat" ? { status: "sat", values: encoding.decode(outcome.values) } : outcome;
}

async function search(run: Run<CspOptions>, csp: Csp): Promise<Outcome> {
  await run.engines.open(0);
  const extent = extentOf(csp);
  const tokens = extent.domain <= TOKEN_LIMITS.dtp.domain ? await prune(csp, run.pace) : [];
  if (tokens.includes(0)) return { status: "unsat" };
  const encoding = await encodeCsp(csp, run.pace);
  tokens.forEach((token, variable) => {
    for (const value of range(csp.domains[variable]))
      if (((token >> value) & 1) === 0) encoding.add([encoding.has(variable, value) ^ 1]);
  });
  const { graph } = encoding;
  const searches = new Searches(run, graph);
  const asked = isAsked(run.options);
  let decimating =
    asked ||
    (csp.domains.length >= DECIMATE_FROM && extent.domain <= CHEAP.domain && extent.scope <= CHEAP.scope);
  for (let work = firstBudget(graph.literals.length); ; work *= 2) {
    if (decimating && (asked || work >= DECIMATE_AFTER * graph.literals.length)) {
      decimating = false;
      const outcome = await attemptDecimation(
        run,
        csp,
        encoding,
        tokens,
        Math.max(work, 100 * graph.literals.length),
      );
      if (outcome) return outcome;
    }
    const outcome = await searches.takeTurn(work);
    if (outcome)
      return outcome.status === "sat" ? { status: "sat", values: encoding.decode(outcome.values) } : outcome;
  }
}

/** Prunes with DTP, decimates where that can help, and finishes through a SAT encoding, so that it is complete. */
export async function solveCsp(csp: Csp, options: CspOptions = {}): Promise<CspResult> {
  checkCsp(csp, options);
  const run = new Run(options);
  return run.conduct(
    () => search(run, csp),
    (found) => {
      const values = Array.from(found, (value) => value - 1);
      if (values.includes(-1) || !csp.constraints.every((constraint) => holds(constraint, values))) {
        throw new Error(
          `the ${run.strategy} strategy gave an assignment that is no solution; please report this fault`,
        );
      }
      return { values };
    },
  );
}
