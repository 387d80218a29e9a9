// The steps of the presets sid, bsp and bpgd. A step either fixes the free variables that rank highest and propagates
// unit clauses, or releases the fixed variables that rank lowest.
import { quote } from "../../../base/errors.js";
import { optionError } from "../../../base/options.js";
import { Random } from "../../../base/random.js";
import { FREE, TRUE } from "../../../problem/cnf/assignment.js";
import type { Assignment } from "../../../problem/cnf/assignment.js";
import type { UnitPropagation } from "../../../problem/cnf/unit-propagation.js";
import type { Stepper } from "../../../search/stages/stepwise.js";
import type { DecimationSettings } from "./settings.js";

/** Keeps a product such as 0.29 × 100 from falling just short of a whole number. */
const ROUNDING = 1e-9;

/** Whether a step takes fixed variables or free ones, and how many. */
interface Selection {
  readonly fixed: boolean;
  readonly count: number;
}

/**
 * Scores a variable from its weights for its value and for the other value. A free variable's value is its likelier
 * value.
 */
const SCORES = {
  bias: (own: number, other: number): number => own - other,
  // The certitude is 1 − other. Leaving the 1 out keeps the order, and the precision of a small weight.
  certitude: (_own: number, other: number): number => -other,
};

/**
 * The `count` free variables with the highest scores, or the `count` fixed variables with the lowest. Ties go to the
 * lower number.
 */
function select(scores: ArrayLike<number>, values: Assignment, { fixed, count }: Selection): number[] {
  const sign = fixed ? -1 : 1;
  const best = (variables: number[]): number[] =>
    variables.sort((a, b) => sign * (scores[b] - scores[a]) || a - b).slice(0, count);
  let candidates: number[] = [];
  // Few variables beat the worst candidate so far, so sorting the candidates now and then costs less than sorting all
  // variables.
  for (let variable = 0, bar = NaN; variable < values.length; variable++) {
    if (sign * scores[variable] <= bar || (values[variable] !== FREE) !== fixed) continue;
    if (candidates.push(variable) < 2 * count) continue;
    candidates = best(candidates);
    bar = sign * scores[candidates[count - 1]];
  }
  return best(candidates);
}

export class RankedStepper implements Stepper {
  readonly values: Assignment;
  private readonly scores: Float64Array;
  private readonly random: Random;
  private readonly steps = { fixing: 0, releasing: 0 };

  /** `units` has propagated the formula's unit clauses without a conflict. */
  constructor(
    private readonly units: UnitPropagation,
    private readonly settings: Pick<DecimationSettings, "rank" | "value" | "fraction" | "backtrack">,
    seed: number,
  ) {
    this.values = units.assignment;
    this.scores = new Float64Array(this.values.length);
    this.random = new Random(seed);
  }

  get free(): number {
    return this.values.length - this.units.trail.length;
  }

  step(weights: Float64Array): Promise<boolean> {
    const { units, values, steps } = this;
    const { fraction, backtrack } = this.settings;
    const count = Math.max(1, Math.floor(fraction * values.length + ROUNDING));
    const releasing = steps.releasing + 1 <= backtrack * steps.fixing + ROUNDING;
    const chosen = select(this.scoresOf(weights), values, { fixed: releasing, count });
    steps[releasing ? "releasing" : "fixing"]++;
    if (releasing) units.release(chosen);
    // A chosen variable keeps its value if an earlier variable of this step has forced it.
    const fixes = (variable: number): boolean =>
      values[variable] !== FREE || units.assume(this.literalOf(variable, weights));
    return Promise.resolve(releasing || chosen.every(fixes));
  }

  private scoresOf(weights: Float64Array): ArrayLike<number> {
    const { scores, values, random } = this;
    const { rank } = this.settings;
    if (typeof rank === "function")
      return checkedScores(rank({ weights: weights.slice(), values: values.slice() }), values.length);
    for (let variable = 0; variable < scores.length; variable++) {
      const whenTrue = weights[3 * variable];
      const whenFalse = weights[3 * variable + 1];
      const isTrue = values[variable] === FREE ? whenTrue >= whenFalse : values[variable] === TRUE;
      if (rank === "random") scores[variable] = random.next();
      else scores[variable] = SCORES[rank](isTrue ? whenTrue : whenFalse, isTrue ? whenFalse : whenTrue);
    }
    return scores;
  }

  /**
   * The literal that fixes a variable. The weight for free counts half for each value, and a tie between the values is
   * broken at random.
   */
  private literalOf(variable: number, weights: Float64Array): number {
    const bias = weights[3 * variable] - weights[3 * variable + 1];
    const chance = (1 + (this.settings.value === "sampled" ? bias : Math.sign(bias))) / 2;
    return 2 * variable + Number(this.random.next() >= chance);
  }
}

function checkedScores(scores: ArrayLike<number>, variables: number): ArrayLike<number> {
  if ((Object(scores) as ArrayLike<number>).length !== variables)
    throw optionError(
      "rank",
      `the rank function must return an array of ${variables} scores, one for each variable`,
    );
  for (let variable = 0; variable < variables; variable++) {
    if (typeof scores[variable] !== "number" || Number.isNaN(scores[variable]))
      throw optionError(
        "rank",
        `the rank function gave variable ${variable + 1} the score ${quote(String(scores[variable]))}, which is no number`,
      );
  }
  return scores;
}
