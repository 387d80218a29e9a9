import { CavityError } from "../../base/errors.js";
import { checkOptions, optionError } from "../../base/options.js";
import { atOnce } from "../../base/pace.js";
import { Random } from "../../base/random.js";
import { checkWeightsOption, priorsGiven } from "../../problem/factors/evidence.js";
import { LiveValues } from "../../problem/factors/live-values.js";
import { messagesForUser } from "../../problem/factors/message-order.js";
import { checkModel, logWeightOf } from "../../problem/factors/model.js";
import type { FactorModel, Model } from "../../problem/factors/model.js";
import { BASIC_OBJECTS, inRun } from "../../search/run.js";
import { EXACTLY } from "../exact/exact.js";
import { answerExactly } from "./exact.js";
import { MOST_TABLE_BITS, planWhole } from "./junction/plan.js";
import { Region } from "./junction/region.js";
import { byMaxProduct } from "./max-product.js";
import type { InferRun } from "./propagation.js";
import { bySumProduct } from "./sum-product.js";
import type { Findings, Inference, InferOptions } from "./types.js";

/** The options that only belief propagation follows. */
const SWEEP_OPTIONS = ["damping", "tolerance", "sweeps"] as const;
export const INFER_OPTIONS = [
  ...(["task", "inferMethod", "factorEdges", "engine", "gpuFrom", "threads"] as const),
  ...(["damping", "factorTolerance", "factorSweeps", "seed", "time"] as const),
] as const;

/** `findings` is undefined if the evidence is impossible. */
type Verdict = { readonly exact: boolean; readonly findings: Findings | undefined };

function warnOfUnused({ options, reporter }: InferRun): void {
  const onEngine = options.engine === "gpu" || options.engine === "reference" ? ["engine"] : [];
  const unused = [...onEngine, ...SWEEP_OPTIONS.filter((name) => options[name] !== undefined)];
  if (unused.length > 0)
    reporter.warn(
      `the answer is exact, so --${unused.join(" and --")} had no effect; --method bp passes messages`,
    );
}

async function decide(run: InferRun, live: LiveValues): Promise<Verdict> {
  const { budget, options } = run;
  const { task = "mar", method = "auto", edges, messages } = options;
  if (!(await budget.finish(live.prune()))) return { exact: true, findings: undefined };
  if (method !== "bp" && !edges && !messages) {
    const region = new Region(live);
    const plan = await budget.finish(planWhole(region, new Random(run.seeds.next())));
    if (plan) {
      warnOfUnused(run);
      return { exact: true, findings: await budget.finish(answerExactly(region, plan, task)) };
    }
    const fault = `no junction tree was found with tables of at most 2^${MOST_TABLE_BITS} entries, and 2 GiB in all`;
    if (method === "exact") throw new CavityError("limit", `${fault}; --method bp gives an estimate`);
  }
  return { exact: false, findings: await (task === "map" ? byMaxProduct : bySumProduct)(run, live) };
}

async function answer(run: InferRun, model: Model): Promise<Inference> {
  const { budget, options } = run;
  const logPriors = await budget.finish(priorsGiven(model, options));
  // An assignment's weight is computed from priors that no method has touched.
  const givenPriors = options.task === "map" ? logPriors.slice() : logPriors;
  const { exact, findings } = await decide(run, new LiveValues(model, logPriors));
  const { logZ, messages, ...found }: Findings = findings ?? { logZ: -Infinity };
  // A stopped run still gives its best assignment.
  const logValue = found.assignment && atOnce(logWeightOf(model, givenPriors, found.assignment));
  const weightless = "no assignment with a weight above 0 was found, and there may be none";
  const result = {
    exact,
    converged: true,
    impossible: findings ? undefined : (true as const),
    sweeps: 0,
    ...EXACTLY,
    ...found,
    advice: logValue === -Infinity ? [found.advice, weightless].filter(Boolean).join("; ") : found.advice,
    log10Z: logZ === undefined ? undefined : logZ / Math.LN10,
    log10Value: logValue === undefined ? undefined : logValue / Math.LN10,
    messages: messages && atOnce(messagesForUser(model, messages)),
  };
  const { counts, accounts, seconds: total } = budget;
  const seconds = { parse: 0, propagate: accounts.propagate, total };
  const gpu = exact ? undefined : run.engines.gpuStats(total);
  return { ...result, stats: { sweeps: counts.sweeps, edgeUpdates: counts.edgeUpdates, seconds, gpu } };
}

export function checkInferOptions(options: InferOptions): void {
  checkOptions(options, INFER_OPTIONS, ["evidence", "likelihoods", "messages", ...BASIC_OBJECTS]);
  if (options.method === "exact" && (options.edges || options.messages))
    throw optionError("method", "the method exact passes no messages on the model's edges; use bp");
}

/** A model's marginals, its partition function or its likeliest assignment, given the evidence. */
export async function infer(model: FactorModel, options: InferOptions = {}): Promise<Inference> {
  checkModel(model);
  checkInferOptions(options);
  if (options.messages !== undefined) checkWeightsOption("messages", options.messages, model.messageLength);
  return inRun(options, (run) => answer(run, model));
}
