import { CavityError } from "../../base/errors.js";
import { checkOption, checkOptions, optionError } from "../../base/options.js";
import { MOST_GPU_VALUES } from "../../engine/binary-problem.js";
import { MOST_CPU_COLORS } from "../../engine/cpu/coloring-engine.js";
import { SP } from "../../engine/engine.js";
import type { Engine, Schedule } from "../../engine/engine.js";
import { checkEngineOptions, withEngine } from "../../engine/engine-source.js";
import { largestDegree } from "../../problem/graph/graph.js";
import type { Adjacency, Graph } from "../../problem/graph/graph.js";
import { firstBudget } from "../sat/auto.js";
import { searchFor, startSolver } from "../sat/guided-cdcl.js";
import type { Solver } from "../../search/cdcl/solver.js";
import { patienceFor } from "../sat/guided-walk.js";
import { walkFor } from "../../search/local/walker.js";
import { GAVE_UP, Run, RUN_OBJECTS } from "../../search/run.js";
import type { Outcome } from "../../search/run.js";
import type { Answer, RunOptions } from "../../search/types.js";
import { ColorWalk } from "../../search/local/color-walk.js";
import { encodeColoring } from "../../problem/cnf/direct-encoding.js";
import type { Encoding } from "../../problem/cnf/direct-encoding.js";
import { coloringEngine } from "../../engine/token-engines.js";
import { GraphCore } from "../../problem/graph/core.js";
import { decimateTokens } from "./decimation.js";

export interface ColorOptions extends Omit<RunOptions, "threads" | "onSnapshot"> {
  /** "bsp" is surveys with decimation and a local-search finish; "cdcl" is the SAT encoding. */
  readonly strategy?: "auto" | "bsp" | "walk" | "cdcl";
}

export const COLOR_OPTIONS = ["colorStrategy", "engine", "schedule", "seed", "damping", "time"] as const;

export type ColorResult = Answer<{
  /** Entry v − 1 is the colour of vertex v, from 1. It has been checked against the graph. */
  readonly colors: number[];
}>;

/** From this many vertices in the core, surveys are tried and a negative complexity is believed. */
const SURVEYS_FROM = 5000;
const WALK_SHARE = 3;
/** The finish gives up after this much work per arc without a new best. */
const FINISH_PATIENCE = 1000;
/** Under `auto`, surveys wait until local search has had this much work per arc, which settles the easy cases. */
const SURVEYS_AFTER = 100;

export function coloringSchedule(run: Run): Schedule {
  return run.engines.name === "cpu" ? run.engines.schedule : "flooding";
}

export async function surveyEngine(run: Run, graph: Adjacency, colors: number): Promise<Engine> {
  if (colors <= MOST_GPU_VALUES) await run.engines.open(graph.ends.length);
  const settings = run.engines.settings(SP, run.nextSeed(), coloringSchedule(run));
  return run.timed("propagate", () => coloringEngine(run.engines, graph, colors, settings));
}

const solutionOf = (walk: ColorWalk): Outcome => ({
  status: "sat",
  values: walk.colors.map((color) => color + 1),
});

async function attemptSurveys(run: Run, graph: Adjacency, colors: number, care: number): Promise<Outcome> {
  run.strategy = "bsp";
  const fixed = await withEngine(surveyEngine(run, graph, colors), (engine) =>
    decimateTokens(run, engine, {
      variables: graph.variables,
      schedule: coloringSchedule(run),
      care,
      surveys: true,
    }),
  );
  if (typeof fixed === "string") return { status: "unknown", reason: fixed };
  const walk = new ColorWalk(
    graph,
    colors,
    fixed.map((value) => (value <= colors ? value : 0)),
    run.nextSeed(),
  );
  const patience = care * FINISH_PATIENCE * graph.ends.length;
  if (await walkFor(run, walk, Infinity, patience / 10)) return solutionOf(walk);
  walk.thaw();
  return (await walkFor(run, walk, Infinity, patience)) ? solutionOf(walk) : GAVE_UP;
}

/** As `auto` does for a formula, the methods take turns under growing budgets. A named strategy has the turns alone. */
async function colorCore(run: Run<ColorOptions>, graph: Adjacency, colors: number): Promise<Outcome> {
  const { strategy = "auto", engine, damping, schedule, onStep } = run.options;
  const uses = (name: string): boolean => strategy === "auto" || strategy === name;
  const arcs = graph.ends.length;
  const asked =
    strategy === "bsp" ||
    engine === "gpu" ||
    engine === "reference" ||
    (damping ?? schedule ?? onStep) !== undefined;
  // A random graph's degrees stay close to their mean.
  const sparse = graph.variables >= SURVEYS_FROM && largestDegree(graph) < 20 + (3 * arcs) / graph.variables;
  let attemptsLeft =
    uses("bsp") && colors >= 3 && colors <= MOST_CPU_COLORS
      ? sparse || strategy === "bsp"
        ? 4
        : Number(asked)
      : 0;
  let walk: ColorWalk | undefined;
  let encoded: { encoding: Encoding; solver: Solver } | undefined;

  for (let work = firstBudget(arcs), care = 1; ; work *= 2) {
    if (attemptsLeft > 0 && (asked || work * WALK_SHARE >= SURVEYS_AFTER * arcs)) {
      attemptsLeft--;
      const outcome = await attemptSurveys(run, graph, colors, care);
      const hopeless =
        outcome.status === "unknown" &&
        outcome.reason === "negative-complexity" &&
        (strategy === "bsp" || (sparse && encoded));
      if (outcome.status === "sat" || hopeless) return outcome;
      care *= 2.5;
    }
    if (strategy === "bsp" && attemptsLeft === 0) return GAVE_UP;
    if (uses("walk") && colors > 1) {
      run.strategy = "walk";
      walk ??= new ColorWalk(graph, colors, [], run.nextSeed());
      if (await walkFor(run, walk, WALK_SHARE * work)) return solutionOf(walk);
    }
    if (strategy === "walk" && (colors === 1 || work > patienceFor(run, arcs))) return GAVE_UP;
    if (uses("cdcl")) {
      run.strategy = "cdcl";
      if (!encoded) {
        const encoding = await encodeColoring(graph, colors, run.pace);
        encoded = { encoding, solver: await startSolver(run, encoding.graph) };
      }
      const outcome = await searchFor(run, encoded.solver, sparse && strategy === "auto" ? work / 8 : work);
      if (outcome)
        return outcome.status === "sat"
          ? { status: "sat", values: encoded.encoding.decode(outcome.values) }
          : outcome;
    }
  }
}

export function checkColorOptions(colors: number, options: ColorOptions): void {
  checkOption("colors", colors);
  checkOptions(
    options,
    COLOR_OPTIONS,
    RUN_OBJECTS.filter((name) => name !== "onSnapshot"),
  );
  checkEngineOptions(options);
  const { strategy = "auto", schedule, damping, engine } = options;
  if (schedule !== undefined && schedule !== "flooding" && (schedule !== "in-place" || engine === "gpu")) {
    throw optionError("schedule", "colouring takes the flooding schedule, and in-place on the cpu engine");
  }
  const most = engine === "gpu" ? MOST_GPU_VALUES : MOST_CPU_COLORS;
  const tuned = (schedule ?? damping) !== undefined;
  if ((strategy === "bsp" || tuned || engine === "gpu") && (colors < 3 || colors > most)) {
    throw optionError("colors", `surveys take from 3 to ${most} colours on this engine, not ${colors}`);
  }
  if (tuned && (strategy === "walk" || strategy === "cdcl"))
    throw optionError(
      "strategy",
      `the ${strategy} strategy passes no messages, so it takes no damping or schedule`,
    );
}

/** Colours a graph so that no edge has the same colour at both ends. "unsat" comes only after a complete search. */
export async function color(graph: Graph, colors: number, options: ColorOptions = {}): Promise<ColorResult> {
  if (!((Object(graph) as Graph).ends instanceof Int32Array))
    throw new CavityError("input", "expected a graph from parseGraph, createGraph or randomGraph");
  checkColorOptions(colors, options);
  const run = new Run(options);
  run.strategy = options.strategy ?? "auto";
  const work = async (): Promise<Outcome> => {
    await run.engines.open(0);
    const core = new GraphCore(graph, colors);
    const outcome: Outcome =
      core.graph.variables > 0
        ? await colorCore(run, core.graph, colors)
        : { status: "sat", values: new Int32Array(0) };
    return outcome.status === "sat" ? { status: "sat", values: core.extend(outcome.values) } : outcome;
  };
  return run.conduct(work, (values) => {
    const proper =
      values.every((value) => value >= 1 && value <= colors) &&
      graph.ends.every((end, arc) => values[end - 1] !== values[graph.ends[arc ^ 1] - 1]);
    if (!proper)
      throw new Error(
        `the ${run.strategy} strategy gave a colouring that is not proper; please report this fault`,
      );
    return { colors: Array.from(values) };
  });
}
