// Tuning ρ and σ by PAR10, as in Gableske, "On the Interpolation between Product-Based Message Passing Heuristics
// for SAT": a run costs what it took, or ten times the limit if it gave no answer. Candidates race by successive
// halving, and the winner then meets the default on formulas that had no part in the race.
import { range } from "../../base/arrays.js";
import { CavityError } from "../../base/errors.js";
import { Random } from "../../base/random.js";
import type { Formula } from "../../problem/cnf/formula.js";
import { Run } from "../../search/run.js";
import { checkSolveOptions, solveIn } from "../../solvers/sat/solve.js";
import { STRATEGIES } from "../../solvers/sat/strategies.js";
import type { SolveOptions } from "../../solvers/sat/types.js";

export interface Tuning {
  /** The strategy and the engine. */
  readonly options: SolveOptions & { readonly strategy: "cdcl" | "sid" | "bsp" };
  /** The limit of each run. Work repeats exactly, and seconds do not. */
  readonly budget: { readonly unit: "seconds" | "work"; readonly limit: number };
  readonly candidates: number;
  readonly seed: number;
  readonly onRun?: (done: number, total: number) => void;
}

interface Point {
  readonly rho: number;
  readonly sigma: number;
}

export interface Score extends Point {
  readonly par10: number;
  readonly solved: number;
  readonly runs: number;
}

export interface Tuned {
  /** The scores of the winner and of the default, on the held-out formulas. */
  readonly winner: Score;
  readonly default: Score;
  /** The formulas that were tuned on and those that were held out, by their indices. */
  readonly tunedOn: number[];
  readonly heldOut: number[];
}

const TEST_SEEDS = 3;

/**
 * The candidates: the default, the corners of the (ρ, σ) square, and then random points. Half of those lie near SP,
 * where a thousandth of ρ or σ matters.
 */
function candidatesFor(first: Point, count: number, random: Random): Point[] {
  const corners = [
    [1, 0],
    [0, 0],
    [0, 1],
    [1, 1],
  ].filter(([rho, sigma]) => rho !== first.rho || sigma !== first.sigma);
  const drawn = range(count).map((index) =>
    index % 2 === 0
      ? [1 - 10 ** (-0.5 - 2 * random.next()), index % 4 === 0 ? 0 : 10 ** (-2 - 2 * random.next())]
      : [random.next(), random.next()],
  );
  return [
    first,
    ...[...corners, ...drawn].map(([rho, sigma]) => ({
      rho: Number(rho.toFixed(4)),
      sigma: Number(sigma.toFixed(4)),
    })),
  ].slice(0, count);
}

export async function tune(
  formulas: readonly Formula[],
  { options, budget, candidates, seed, onRun }: Tuning,
): Promise<Tuned> {
  if (formulas.length < 2)
    throw new CavityError(
      "option",
      "tuning needs at least two formulas: one to tune on, and one to judge by",
    );
  checkSolveOptions({ ...options, rho: 1 });
  const random = new Random(seed);
  const shuffled = Uint32Array.from(formulas.keys());
  random.shuffle(shuffled);
  const heldOut = [...shuffled.subarray(0, Math.ceil(formulas.length / 3))];
  const tunedOn = [...shuffled.subarray(heldOut.length)];
  const rounds = Math.ceil(Math.log2(candidates));
  // Half as many candidates get twice as many runs, and together the rounds use every formula.
  const runsIn = (round: number): number =>
    2 ** round * Math.max(2, Math.ceil(tunedOn.length / (2 ** rounds - 1)));
  const total = range(rounds).reduce(
    (sum, round) => sum + runsIn(round) * Math.ceil(candidates / 2 ** round),
    2 * TEST_SEEDS * heldOut.length,
  );
  let done = 0;

  /** Adds runs `from … to` to a score. Run i takes formula i in turn, with a new seed each time round. */
  async function extend(score: Score, among: number[], from: number, to: number): Promise<Score> {
    let [cost, solved] = [score.par10 * score.runs, score.solved];
    for (let index = from; index < to; index++) {
      const { rho, sigma } = score;
      const [time, work] = budget.unit === "seconds" ? [budget.limit, Infinity] : [undefined, budget.limit];
      const run = new Run(
        { ...options, rho, sigma, time, seed: (seed + Math.floor(index / among.length)) >>> 0 },
        work,
      );
      const { status } = await solveIn(run, formulas[among[index % among.length]]);
      if (options.signal?.aborted) throw new CavityError("stopped", "interrupted");
      solved += Number(status !== "unknown");
      cost +=
        status === "unknown"
          ? 10 * budget.limit
          : budget.unit === "seconds"
            ? run.budget.seconds
            : run.budget.work;
      onRun?.(++done, total);
    }
    return { ...score, par10: cost / to, solved, runs: to };
  }
  const blank = ({ rho, sigma }: Point): Score => ({ rho, sigma, par10: 0, solved: 0, runs: 0 });

  const standard = STRATEGIES[options.strategy].point;
  let field = candidatesFor(standard, candidates, random).map(blank);
  for (const round of range(rounds)) {
    const scores: Score[] = [];
    for (const score of field)
      scores.push(await extend(score, tunedOn, score.runs, score.runs + runsIn(round)));
    field = scores.sort((a, b) => a.par10 - b.par10).slice(0, Math.ceil(scores.length / 2));
  }
  const judge = (point: Point): Promise<Score> =>
    extend(blank(point), heldOut, 0, TEST_SEEDS * heldOut.length);
  return { winner: await judge(field[0]), default: await judge(standard), tunedOn, heldOut };
}
