import { balancedProduct, log2Of, shareOf, times } from "../base/big-numbers.js";
import { hasCode } from "../base/errors.js";
import { checkOptions } from "../base/options.js";
import { formatRational, logOf, ONE, productOf } from "../base/rational.js";
import { checkDamping } from "../engine/algorithm.js";
import type { Crowd } from "../engine/gpu/crowd.js";
import { BP } from "../engine/rule.js";
import type { CountingTask } from "../formats/directives.js";
import { asForest } from "../problem/cnf/forest.js";
import { checkFormula } from "../problem/cnf/formula.js";
import type { Formula } from "../problem/cnf/formula.js";
import { inRun } from "../search/run.js";
import type { Run } from "../search/run.js";
import { EXACTLY, failedIn, orNone, tallyExactly, wantsSearch, wholeWeights } from "./exact/exact.js";
import { withFewerXors } from "./exact/xor-elimination.js";
import { countForest } from "./forest-count.js";
import { propagate, PROPAGATE_OBJECTS, PROPAGATE_OPTIONS } from "./propagate.js";
import type { PropagateOptions, Propagation } from "./propagate.js";
import { askedOf, assuming, questionAbout } from "./question.js";
import type { Question } from "./question.js";

export type CountOptions = PropagateOptions;

export interface Count extends Pick<
  Propagation,
  "converged" | "sweeps" | "advice" | "unresolved" | "contradiction" | "failed" | "engine" | "engineReason"
> {
  /** Whether the count is exact. It is false for BP's estimate. */
  readonly exact: boolean;
  /** How the count was found: by a pass over a forest, by complete search, or by BP on a graph with cycles. */
  readonly method: "forest" | "search" | "bp";
  /** Whether the count adds up the models' weights. */
  readonly weighted: boolean;
  /** Under a projection: the number of shown variables. */
  readonly shown?: number;
  /** The kind of counting that the file's `c t` line names. */
  readonly task?: CountingTask;
  /** The factor of the file's line `c MUST MULTIPLY BY`, as it is written there. The count includes it. */
  readonly multiplier?: string;
  /** The binary logarithm of the count's absolute value: −Infinity for 0, which JSON writes as null. */
  readonly log2: number;
  /** Present if the count is below 0, which negative weights can make it. */
  readonly negative?: true;
  /** The count in decimal digits, when it is known. Digits that would never end are rounded after 30. */
  readonly count?: string;
  /** If `count` is rounded: the exact count, such as "1/3". */
  readonly fraction?: string;
  /**
   * Under assumptions: this count divided by the count without assumptions. Absent if that count is 0 or out of reach,
   * or if a weight is negative.
   */
  readonly share?: number;
  /** The binary logarithm of `share`, which does not underflow. */
  readonly log2Share?: number;
}

/**
 * Counting without the assumptions may be far harder than with them. It gets a fixed amount of work, and a multiple of
 * the work of the count with the assumptions.
 */
const SHARE_WORK = { fixed: 2e9, perWork: 10 };

/** `total` is the count in whole numbers, if it is exact. */
type Found = Omit<Count, "weighted" | "shown"> & { readonly total?: bigint };

async function countOnce(run: Run<CountOptions>, question: Question, search: boolean): Promise<Found> {
  const pace = run.budget;
  const multiplier = question.multiplier?.value ?? ONE;
  const forest = question.shown ? undefined : await asForest(question.graph, pace);
  if (!forest && !search) {
    const { summary, freeEntropy = -Infinity } = await propagate(run, question, BP);
    const { converged, sweeps, advice, unresolved, contradiction, failed, engine, engineReason } = summary;
    const log2 = (freeEntropy + logOf(multiplier)) / Math.LN2;
    const figures = {
      log2,
      negative: (multiplier.numerator < 0n && log2 > -Infinity) || undefined,
      count: contradiction || multiplier.numerator === 0n ? "0" : undefined,
    };
    return {
      converged,
      exact: false,
      method: "bp",
      ...figures,
      sweeps,
      advice,
      unresolved,
      contradiction,
      failed,
      engine,
      engineReason,
    };
  }
  const weights = await wholeWeights(question.weights, pace);
  let total: bigint;
  let failed: number[] | undefined;
  if (forest) {
    total = await countForest(question.graph, forest, weights.weightOf, pace);
    if (total === 0n) failed = await failedIn(run, question);
  } else {
    const found = await tallyExactly(run, question, weights, false);
    total = await balancedProduct(found.factors?.map((factor) => factor.total) ?? [0n], 1n, times, pace);
    failed = found.failed;
  }
  const value = productOf({ ...weights.unit, numerator: total }, multiplier);
  const { decimal: count, fraction } = await formatRational(value, pace);
  const log2 = log2Of(value.numerator) - log2Of(value.denominator) - value.tens * Math.log2(10);
  const method = forest ? "forest" : "search";
  return {
    converged: true,
    exact: true,
    method,
    log2,
    negative: value.numerator < 0n || undefined,
    count,
    fraction,
    sweeps: forest ? 1 : 0,
    failed,
    ...EXACTLY,
    total,
  };
}

async function shareIn(
  run: Run<CountOptions>,
  question: Question,
  part: Found,
): Promise<Pick<Count, "share" | "log2Share"> | undefined> {
  if ((!part.converged && !part.contradiction) || question.weights?.hasNegative) return undefined;
  if (part.method === "search")
    run.budget.workLimit = SHARE_WORK.fixed + (1 + SHARE_WORK.perWork) * run.budget.work;
  try {
    const whole = await countOnce(run, assuming(question, []), part.method === "search");
    if (!whole.converged || whole.log2 === -Infinity) return undefined;
    const log2Share = Math.min(0, part.log2 - whole.log2);
    const exact = part.total !== undefined && whole.total !== undefined && shareOf(part.total, whole.total);
    return { share: exact || 2 ** log2Share, log2Share };
  } catch (error) {
    if (!hasCode(error, "stopped")) throw error;
    return undefined;
  }
}

export function checkCountOptions(options: CountOptions): void {
  checkOptions(options, PROPAGATE_OPTIONS, PROPAGATE_OBJECTS);
  checkDamping(options.damping, BP, options.schedule);
}

/**
 * The number of models, or the sum of their weights. It is exact on a forest, under a projection, under negative
 * weights and with `exact`, and otherwise BP's estimate.
 */
export function count(formula: Formula, options: CountOptions = {}): Promise<Count> {
  return countWith(formula, options);
}

/** As `count`. With a `crowd`, a small formula is swept together with others. */
export async function countWith(formula: Formula, options: CountOptions, crowd?: Crowd): Promise<Count> {
  checkFormula(formula);
  checkCountOptions(options);
  const counting = inRun({ ...options, crowd }, async (run) => {
    const asked = await askedOf(formula, options, run.budget);
    const question = await questionAbout(
      await run.budget.finish(withFewerXors(formula, asked)),
      asked,
      run.budget,
    );
    const { total, ...found } = await countOnce(run, question, wantsSearch(question, options));
    const share =
      question.assumptions.length > 0 ? await shareIn(run, question, { ...found, total }) : undefined;
    const { weights, shown, task, multiplier } = asked;
    const kind = {
      weighted: weights !== undefined,
      shown: shown?.length,
      task,
      multiplier: multiplier?.text,
    };
    return { ...found, ...kind, ...share };
  });
  return orNone("is no count", counting);
}
