// The fewest colours. A greedy colouring is the first upper bound, and the portfolio then asks for one colour less, again
// and again. From below, cliques and refutations raise a lower bound.
import { checkOptions, optionError } from "../../base/options.js";
import { checkGraph } from "../../problem/graph/graph.js";
import type { Graph } from "../../problem/graph/graph.js";
import type { Adjacency } from "../../problem/graph/adjacency.js";
import { colorGreedily } from "../../problem/graph/greedy.js";
import { fixedColorsOf } from "../../problem/graph/precoloring.js";
import { byFallingDegree } from "../../problem/graph/runs.js";
import { answerOf, conclude, endsWithBest } from "../../search/answer.js";
import { adapted, PRIORITY, resumable } from "../../search/method.js";
import type { Steps } from "../../search/method.js";
import { GAVE_UP } from "../../search/outcome.js";
import type { Outcome } from "../../search/outcome.js";
import { portfolio } from "../../search/portfolio.js";
import { BASIC_OBJECTS, Run, withOwnSeeds } from "../../search/run.js";
import type { Answer } from "../../search/types.js";
import type { Economies } from "../problem-kind.js";
import { searchCliques } from "./cliques.js";
import { checkColorOptions, COLOR_OPTIONS, colorSteps, presentColoring, withFixedColors } from "./color.js";
import type { Colored, ColorOptions } from "./color.js";

export interface FewestColorsOptions extends Omit<
  ColorOptions,
  "best" | "schedule" | "onStep" | "onSnapshot" | "strategy"
> {
  readonly strategy?: Exclude<ColorOptions["strategy"], "bsp">;
  /** Called whenever either bound improves. */
  readonly onBounds?: (bounds: { readonly colorCount: number; readonly lowerBound: number }) => void;
}

interface Bounded extends Colored {
  /** The number of distinct colours in the colouring. */
  readonly colorCount: number;
  /** It is proved that no colouring that keeps the fixed colours has fewer distinct colours than this. */
  readonly lowerBound: number;
  /** Whether `colorCount` equals `lowerBound`. */
  readonly optimal: boolean;
}

export type FewestColorsResult = Answer<Bounded>;

/**
 * Without a time limit, a run ends once neither bound has moved in the last `share` of its work. It first does some ten
 * seconds' work, unless its strategy gives up.
 */
const STALL = { share: 3 / 4, least: 5e9, leastPerArc: 3000 };
/**
 * Refutations of too few colours get little work, since the search for fewer colours ends by itself with the one
 * refutation that matters.
 */
const REFUTING_PRIORITY = PRIORITY.normal / 16;

class Bounds {
  /** The best colouring so far, whose colours are 1 … `colorCount`. */
  colors: Int32Array | undefined;
  colorCount = Infinity;
  lowerBound = 0;
  /** The run's work when a bound last moved. */
  movedAt = 0;

  constructor(private readonly run: Run<FewestColorsOptions>) {}

  get met(): boolean {
    return this.lowerBound >= this.colorCount;
  }

  offer(colors: ArrayLike<number>): void {
    const names = new Map<number, number>();
    const renamed = Int32Array.from(
      colors,
      (color) => names.get(color) ?? names.set(color, names.size + 1).size,
    );
    if (names.size >= this.colorCount) return;
    [this.colors, this.colorCount] = [renamed, names.size];
    this.moved();
  }

  prove(lowerBound: number): void {
    if (lowerBound <= this.lowerBound) return;
    this.lowerBound = lowerBound;
    this.moved();
  }

  private moved(): void {
    const { colorCount, lowerBound, run } = this;
    if (lowerBound > colorCount)
      throw new Error("a colouring has fewer colours than a proved bound; please report this fault");
    this.movedAt = run.budget.work;
    run.options.onBounds?.({ colorCount, lowerBound });
  }
}

/**
 * Asks for a colouring with as many colours as `next` says, again and again, for as long as that question is answered.
 * A question ends early once the bounds have settled it.
 */
async function* ask(
  run: Run<ColorOptions>,
  graph: Adjacency,
  bounds: Bounds,
  next: () => number,
  priority?: number,
): Steps {
  while (!bounds.met) {
    const colors = next();
    const outcome: Outcome | undefined = yield* adapted(colorSteps(run, graph, colors), {
      priority: (own) => Math.min(own, priority ?? own),
      findings: ({ strategy }) => ({ strategy }),
      until: () => colors < bounds.lowerBound || colors >= bounds.colorCount,
    });
    if (outcome?.status === "unknown") break;
    if (outcome?.status === "sat") bounds.offer(outcome.values);
    else if (outcome) bounds.prove(colors + 1);
    yield priority ?? PRIORITY.normal;
  }
  return GAVE_UP;
}

async function* narrow(run: Run<FewestColorsOptions>, graph: Adjacency, bounds: Bounds): Steps<void> {
  const { budget } = run;
  const order = await budget.finish(byFallingDegree(graph));
  bounds.lowerBound = Math.min(graph.variables, graph.ends.length > 0 ? 2 : 1);
  bounds.offer(await budget.finish(colorGreedily(graph, order)));
  const cliques = resumable(
    budget,
    { name: "cliques", setup: 0, usesHelpers: false },
    searchCliques(run, graph, (size) => void bounds.prove(size), order),
  );
  let descended = false;
  async function* descend(): Steps {
    yield* ask(run, graph, bounds, () => bounds.colorCount - 1);
    descended = true;
    return GAVE_UP;
  }
  const refuting = { ...withOwnSeeds(run), options: { strategy: "cdcl" } as const };
  const methods = [
    cliques,
    resumable(budget, { name: "the search for fewer colours", setup: 0, usesHelpers: true }, descend()),
    resumable(
      budget,
      { name: "refutations", setup: 0, usesHelpers: false, after: cliques },
      ask(refuting, graph, bounds, () => bounds.lowerBound, REFUTING_PRIORITY),
    ),
  ];
  const least = STALL.least + STALL.leastPerArc * graph.ends.length;
  const stalled = (): boolean =>
    (descended || budget.work >= least) &&
    !budget.hasTimeLimit &&
    bounds.movedAt <= (1 - STALL.share) * budget.work;
  // The methods work together, so the result names none of them.
  const findings = (): object => ({});
  if (!bounds.met)
    yield* adapted(portfolio(run, methods), { until: () => bounds.met || stalled(), findings });
}

export function checkFewestColorsOptions(given: FewestColorsOptions): void {
  if (typeof given !== "object")
    throw optionError("colors", "fewestColors takes a graph and options; color takes a number of colours");
  const { best, schedule, onStep, strategy, engine } = given as ColorOptions;
  const refuse = (name: string, flag = `--${name}`): never => {
    throw optionError(name, `${flag} needs a number of colours: give --colors`);
  };
  if (best) refuse("best");
  if (schedule !== undefined) refuse("schedule");
  if (onStep !== undefined) refuse("trace");
  if (strategy === "bsp") refuse("strategy", "--strategy bsp");
  if (engine === "gpu") refuse("engine", "--engine gpu");
  const names = COLOR_OPTIONS.filter((name) => name !== "best" && name !== "schedule");
  checkOptions({ ...given, best: undefined }, names, ["fixed", "onBounds", ...BASIC_OBJECTS]);
  checkColorOptions(3, { ...given, onBounds: undefined } as ColorOptions);
}

/**
 * Colours a graph with as few colours as it can. The time limit and the signal give the best colouring so far, and
 * without them the search ends once more work has stopped paying. "unsat" means that two neighbours have the same fixed colour.
 */
export function fewestColors(graph: Graph, options: FewestColorsOptions = {}): Promise<FewestColorsResult> {
  return fewestColorsWith(graph, options);
}

/** As `fewestColors`, for a caller that may not need the colours listed. */
export async function fewestColorsWith(
  graph: Graph,
  options: FewestColorsOptions,
  economies?: Economies,
): Promise<FewestColorsResult> {
  checkGraph(graph);
  checkFewestColorsOptions(options);
  const fixed = options.fixed === undefined ? undefined : fixedColorsOf(graph, Infinity, options.fixed);
  const run = new Run(options);
  const bounds = new Bounds(run);
  async function* steps(merged: Adjacency): Steps {
    try {
      yield* narrow(run, merged, bounds);
    } catch (error) {
      if (!bounds.colors || !endsWithBest(error, options.onWarning)) throw error;
    }
    return bounds.colors ? { status: "sat", values: bounds.colors } : GAVE_UP;
  }
  return answerOf(await conclude(run, () => withFixedColors(run, graph, fixed, steps)), (values) => {
    const { colorCount, lowerBound, met: optimal } = bounds;
    return { colorCount, lowerBound, optimal, ...presentColoring(graph, Infinity, values, fixed, economies) };
  });
}
