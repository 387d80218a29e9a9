import { range } from "../base/arrays.js";
import type { Pace } from "../base/pace.js";
import { Random } from "../base/random.js";
import { coloringProblem, MOST_GPU_VALUES, startingTokens } from "../engine/binary-problem.js";
import type { BinaryProblem } from "../engine/binary-problem.js";
import type { Engine, EngineName, EngineSettings, Schedule } from "../engine/engine.js";
import type { EngineSource } from "../engine/engine-source.js";
import { formOf } from "../engine/gpu/segments.js";
import { ReferenceFormulaEngine } from "../engine/reference/formula-engine.js";
import { ReferenceTokenEngine } from "../engine/reference/token-engine.js";
import { traitsOf } from "../engine/rule.js";
import type { RhoRule } from "../engine/rule.js";
import { binaryProblem, coloringCsp, coloringEngine, cspEngine } from "../engine/token-engines.js";
import { MESSAGE_FLOOR } from "../generated/constants.js";
import { TRUE } from "../problem/cnf/assignment.js";
import { buildFactorGraph } from "../problem/cnf/factor-graph.js";
import { withoutEmpty } from "../problem/cnf/simplify.js";
import { withSoftness } from "../problem/cnf/weighted.js";
import { createCsp } from "../problem/csp/csp.js";
import type { Csp } from "../problem/csp/csp.js";
import { adjacencyOf } from "../problem/graph/adjacency.js";
import { randomGraph } from "../problem/graph/random-graph.js";
import type { Adjacency } from "../problem/graph/adjacency.js";
import type { Finding, Reference, Subject } from "./script.js";
import { RULES } from "./suite.js";
import type { Case } from "./suite.js";

/** A problem that the reference has been through. */
export interface Exercise extends Pick<Trial, "name" | "bothShapes"> {
  findings(source: EngineSource): AsyncGenerator<Finding>;
}

/** A problem with a rule, and how to make its engines. */
export interface Trial {
  readonly name: string;
  readonly subject: Subject;
  /** The schedules that each engine is checked on: flooding stage by stage, and the others by their fixed point. */
  readonly schedules: Partial<Record<EngineName, readonly Schedule[]>>;
  /** Whether the shaders are also checked in the shape for the other kind of adapter. That compiles them again. */
  readonly bothShapes?: boolean;
  reference(): Promise<Reference>;
  engine(source: EngineSource, schedule: Schedule): Promise<Engine>;
}

const FLOODING = { cpu: ["flooding"], gpu: ["flooding"] } as const;

export async function* formulaTrials(cases: Case[], seed: number, pace: Pace): AsyncGenerator<Trial> {
  for (const { name, formula, rules, sweeps, start, softness, fields, converges, bothShapes } of cases) {
    // An empty clause passes no message, and would make every free entropy −∞.
    const hard = { ...withoutEmpty(await buildFactorGraph(formula, pace)), fields };
    const draws = new Random(seed);
    const graph = softness ? await withSoftness(hard, () => softness(draws.next()), pace) : hard;
    for (const named of rules) {
      const [ruleName, rule] = typeof named === "string" ? [named, RULES[named]] : ["own rule", named];
      const { discrete, hasFreeEntropy } = traitsOf(rule);
      const random = new Random(seed);
      const draw = (uniform: number): number =>
        discrete ? Math.round(uniform) : Math.fround(start?.(uniform) ?? 1 - uniform);
      yield {
        name: `${name}, ${ruleName}`,
        subject: {
          variables: graph.variables,
          messages: new Float64Array(graph.literals.length).map(() => draw(random.next())),
          damping: discrete || start ? 0 : 0.25,
          measure: hasFreeEntropy,
          certitude: hasFreeEntropy,
          shortClauses: formOf(graph.longest).length > 0,
          discrete,
          sweeps,
          strength: (strengths, variable, value) => (value === TRUE ? 1 : -1) * strengths[variable],
        },
        schedules: converges
          ? { cpu: ["flooding", "in-place", "sequential"], gpu: ["flooding", "in-place"] }
          : FLOODING,
        bothShapes: bothShapes && ruleName === "SP",
        reference: () =>
          ReferenceFormulaEngine.create(graph, { rule, schedule: "flooding", seed, pace }, MESSAGE_FLOOR),
        engine: (source, schedule) => source.create(graph, rule, seed, schedule),
      };
    }
  }
}

/** Colourings with 3 to 8 colours, and random binary tables. Their reference is the general token passing. */
export function* tokenTrials(seed: number, pace: Pace): Generator<Trial> {
  const graphWith = (vertices: number, degree: number, hubDegree = 0): Adjacency => {
    const ends = randomGraph({ vertices, degree, seed }).ends.map((end) => end - 1);
    const spokes = range(hubDegree).flatMap((vertex) => [vertex, vertices]);
    return adjacencyOf(vertices + Number(hubDegree > 0), Int32Array.of(...ends, ...spokes));
  };
  const settings = (rho: number, schedule: Schedule): EngineSettings<RhoRule> => ({
    rule: { kind: "rho", rho },
    schedule,
    seed,
    pace,
  });
  const common = (
    csp: Csp,
    problem: BinaryProblem,
    rho: number,
    measure: boolean,
  ): Pick<Trial, "subject" | "reference"> => ({
    subject: {
      variables: problem.variables,
      messages: startingTokens(problem, seed).map(Math.fround),
      damping: 0.5,
      measure,
      certitude: false,
      discrete: false,
      sweeps: 5,
      strength: (strengths, variable, value) => strengths[variable * problem.values + value - 1],
    },
    reference: () =>
      Promise.resolve(
        new ReferenceTokenEngine("reference", csp, problem.domains, "ptp", settings(rho, "flooding")),
      ),
  });

  for (const [colors, vertices, degree, rho, hubDegree] of [
    [3, 203, 4.5, 1],
    [3, 101, 2, 0.5],
    [4, 67, 8, 1],
    [5, 37, 12, 1],
    // The cpu engine rescales a hub's products on the way.
    [8, 41, 2, 1, 35],
  ]) {
    const graph = graphWith(vertices, degree, hubDegree);
    yield {
      name: `${colors}-colouring, ρ=${rho}`,
      ...common(coloringCsp(graph, colors), coloringProblem(graph, colors), rho, true),
      schedules: {
        cpu: rho < 1 ? ["flooding", "in-place"] : ["flooding"],
        gpu: colors <= MOST_GPU_VALUES ? ["flooding"] : undefined,
      },
      bothShapes: colors === 3 && rho === 1,
      engine: (source, schedule) => coloringEngine(source, graph, colors, settings(rho, schedule)),
    };
  }

  const random = new Random(seed);
  const { variables, ends } = graphWith(101, 3);
  const constraints = range(ends.length / 2).map((edge) => ({
    scope: [ends[2 * edge], ends[2 * edge + 1]],
    forbidden: range(3).map(() => [random.below(4), random.below(4)]),
  }));
  const csp = createCsp({ domains: range(variables).map(() => 4), constraints });
  const domains = range(variables).map((variable) => (variable % 5 === 0 ? 0b1101 : 0b1111));
  yield {
    name: "binary tables, ρ=0.5",
    ...common(csp, binaryProblem(csp, domains), 0.5, false),
    schedules: { gpu: ["flooding"] },
    engine: (source) => cspEngine(source, csp, domains, "ptp", settings(0.5, "flooding")),
  };
}
