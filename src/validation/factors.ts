// Checks the engines for factor graphs against their reference, on one model that has every kind of factor.
import { range } from "../base/arrays.js";
import type { Pace } from "../base/pace.js";
import { Random } from "../base/random.js";
import { withEngine } from "../engine/engine-source.js";
import type { FactorEngine } from "../engine/factor-engine.js";
import { factorEngine } from "../engine/factor-engines.js";
import { ReferenceFactorEngine } from "../engine/reference/factor-engine.js";
import { FACTOR_FLOOR } from "../generated/constants.js";
import { createModel } from "../problem/factors/create-model.js";
import type { FactorDefinition } from "../problem/factors/create-model.js";
import { checkModel, entriesOf } from "../problem/factors/model.js";
import type { Model } from "../problem/factors/model.js";
import { findingsOf, MANY_SWEEPS_TOLERANCE, ONE_SWEEP_TOLERANCE } from "./script.js";
import type { Figures } from "./script.js";
import type { Exercise } from "./trials.js";

/** Domains that fill a vector, part of one, and several. The model has so many variables of each. */
const SIZES = [2, 3, 4, 9];
const VARIABLES_PER_SIZE = 40;
/** One further binary variable is in this many pairs, which is also enough work for two threads. */
const HUB_DEGREE = 60_000;
/** The share of the weights that are 0, and of those that are far below the floor. */
const EXTREME_SHARE = 0.05;

const STEPS = [
  { name: "one sweep", batch: { sweeps: 1, damping: 0 }, tolerance: ONE_SWEEP_TOLERANCE },
  { name: "more sweeps", batch: { sweeps: 3, damping: 0.25 }, tolerance: MANY_SWEEPS_TOLERANCE },
];

function mixedModel(random: Random, hubDegree: number): Model {
  const weight = (): number => {
    const draw = random.next() / EXTREME_SHARE;
    return draw < 1 ? 0 : draw < 2 ? 1e-300 : 0.1 + random.next();
  };
  /** Each position of a scope has variables of its own, so that none is there twice. */
  const scopes = (sizes: number[], count: number): Pick<FactorDefinition, "scope" | "arity"> => {
    const share = Math.floor(VARIABLES_PER_SIZE / sizes.length);
    const drawOne = (size: number, position: number): number =>
      SIZES.indexOf(size) * VARIABLES_PER_SIZE + position + sizes.length * random.below(share);
    return { arity: sizes.length, scope: range(count).flatMap(() => sizes.map(drawOne)) };
  };
  const tables = (sizes: number[], count: number, own: boolean): FactorDefinition => ({
    ...scopes(sizes, count),
    table: range(entriesOf(sizes) * (own ? count : 1)).map(weight),
  });
  const hub = SIZES.length * VARIABLES_PER_SIZE;
  const model = createModel({
    domains: [
      ...SIZES.flatMap((size) => range(VARIABLES_PER_SIZE).map(() => size)),
      ...range(1 + hubDegree).map(() => 2),
    ],
    factors: [
      tables([2, 2], 30, true),
      tables([9, 2], 20, true),
      tables([4, 9], 20, false),
      tables([3, 2, 4], 20, true),
      { ...scopes([2, 2], 10), potts: 3 },
      { ...scopes([9, 9], 20), potts: range(20).map(() => 4 * weight()) },
      { ...scopes([2, 2, 2, 2, 2], 6), parity: [0, 1, 1, 0, 0, 1] },
      { scope: range(hubDegree).flatMap((spoke) => [hub, hub + 1 + spoke]), arity: 2, table: [3, 1, 1, 2] },
    ],
  });
  checkModel(model);
  return model;
}

async function figuresOf(
  engine: FactorEngine,
  logPriors: Float64Array,
  start: Float64Array,
): Promise<Figures[]> {
  await engine.writePriors(logPriors);
  await engine.writeMessages(start);
  const figures = [];
  for (const { batch } of STEPS) {
    const { totalChange, maxChange } = await engine.run(batch);
    const residual = [totalChange / start.length, maxChange];
    figures.push({ messages: await engine.readMessages(), beliefs: await engine.readBeliefs(), residual });
  }
  return figures;
}

export async function* factorExercises(seed: number, pace: Pace): AsyncGenerator<Exercise> {
  for (const semiring of ["sum", "max"] as const) {
    const random = new Random(seed);
    const model = mixedModel(random, semiring === "sum" ? HUB_DEGREE : 0);
    // The first value of every variable stays possible.
    const firsts = new Set(model.offsets);
    const logPriors = model.logPriors.map((_, at) =>
      !firsts.has(at) && random.next() < EXTREME_SHARE ? -Infinity : 2 * random.next(),
    );
    const start = new Float64Array(model.messageLength).map(() => Math.fround(1 - random.next()));
    const expected = await figuresOf(
      new ReferenceFactorEngine(model, semiring, pace, Math.log(FACTOR_FLOOR)),
      logPriors,
      start,
    );
    yield {
      name: `factors of every kind, ${semiring}-product`,
      bothShapes: semiring === "max",
      async *findings(source) {
        const found = await withEngine(factorEngine(source, model, semiring, pace), (engine) =>
          figuresOf(engine, logPriors, start),
        );
        for (const [step, { name, tolerance }] of STEPS.entries())
          yield* findingsOf(name, found[step], expected[step], tolerance);
      },
    };
  }
}
