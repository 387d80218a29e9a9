// What each strategy and preset is for, in a line. This table feeds --help and docs/options.md.
import type { Choice, OptionName } from "./options.js";

const NOTES: Partial<Record<OptionName, Readonly<Record<string, string>>>> = {
  strategy: {
    auto: "any formula: shares the work among surveys, local search and clause learning",
    sid: "large random formulas, by the classic survey-inspired decimation",
    bsp: "large random formulas near the threshold, by decimation that can take a value back",
    reinforce: "the same, by letting the surveys polarise without fixing any variable",
    "bp-decimation": "planted or easier random formulas, by decimation on beliefs",
    wid: "teaching, and forests: decimation on warnings",
    walk: "small satisfiable random formulas, by probSAT's local search",
    "bp-search": "teaching: complete backtracking that branches by beliefs",
    cdcl: "structured or unsatisfiable formulas, by clause learning, which can write a proof",
    dpll: "small random 3-SAT, with a model or without, by backtracking that learns nothing",
    ants: "teaching: an ant colony that sees the biases",
  } satisfies Record<Choice<"strategy">, string>,
  preset: {
    sid: "survey-inspired decimation: fixes the most biased variables, and walks once the surveys are trivial",
    bsp: "backtracking survey propagation: ranks by certitude, and releases variables in 0.9 steps for each that fixes",
    bpgd: "BP-guided decimation: draws one random variable at a time from its marginal",
    wid: "warning-inspired decimation: fixes every warned variable, or else one at random; complete on forests",
  } satisfies Record<Choice<"preset">, string>,
  colorStrategy: {
    auto: "any graph: shares the work among the others",
    reinforce: "large random graphs with any number of colours, by reinforced belief propagation",
    bsp: "random graphs with 3 to 8 colours, by surveys, which also give the complexity",
    walk: "small or easy graphs, by focused Metropolis search",
    tabu: "dense graphs with many colours, by tabu search with crossover",
    cdcl: "structured graphs, and proving that there is no colouring, by clause learning",
  } satisfies Record<Choice<"colorStrategy">, string>,
};

export const CHOICE_NOTES: typeof NOTES = {
  ...NOTES,
  batchStrategy: { ...NOTES.colorStrategy, ...NOTES.strategy },
};
