// The one table of options. It feeds the flags, their help, the library's checks and docs/options.md.
import { CavityError, quote } from "./errors.js";
import { LIMITS } from "./limits.js";

interface Described {
  readonly help: string;
  /**
   * The public name of the flag and of the library's option, if it is not this entry's key. Several entries can thus
   * share one name.
   */
  readonly name?: string;
  /** A one-letter flag besides the long one. */
  readonly short?: string;
  readonly default?: string | number;
}

export type OptionSpec = Described &
  (
    | { readonly kind: "switch" }
    | { readonly kind: "choice"; readonly choices: readonly string[] }
    | {
        readonly kind: "integer" | "number";
        readonly value: string;
        readonly min: number;
        readonly max: number;
        /** Whether `max` itself is out of range. */
        readonly belowMax?: boolean;
      }
    /** The values of a flag that `repeats` are joined by spaces. */
    | { readonly kind: "text"; readonly value: string; readonly repeats?: boolean }
  );

// prettier-ignore
export const OPTIONS = {
  engine: { kind: "choice", choices: ["auto", "gpu", "cpu", "reference"], default: "auto", help: "where messages are passed; auto takes the GPU for a large problem if it is discrete or has been measured to win, else the CPU" },
  gpuFrom: { kind: "number", value: "LITERALS", min: 0, max: Infinity, help: "the size from which auto takes a hardware GPU; by default what cavity devices --measure has found" },
  measure: { kind: "switch", help: "validate the adapter, time both engines, and save the size from which the GPU wins for --engine auto" },
  strategy: { kind: "choice", choices: ["auto", "sid", "bsp", "reinforce", "bp-decimation", "wid", "walk", "bp-search", "cdcl", "dpll", "ants"], default: "auto", help: "how to look for an answer" },
  schedule: { kind: "choice", choices: ["flooding", "in-place", "sequential", "tree"], help: "the order of message updates; by default the engine's fastest" },
  rho: { kind: "number", value: "RHO", min: 0, max: 1, help: "from belief propagation at 0 to survey propagation at 1" },
  sigma: { kind: "number", value: "SIGMA", min: 0, max: 1, help: "from the plain rules at 0 to expectation maximisation at 1" },
  damping: { kind: "number", value: "WEIGHT", min: 0, max: 0.99, help: "the old message's weight in the new one; by default it starts low and rises if messages oscillate" },
  seed: { kind: "integer", value: "SEED", min: 0, max: 2 ** 32 - 1, default: 1, help: "decides every random choice" },
  threads: { kind: "integer", value: "COUNT", min: 1, max: 256, help: "threads of the cpu engine and of local search; by default every core that the problem can keep busy" },
  progressInterval: { kind: "number", value: "SECONDS", min: 0, max: 1e9, default: 0.1, help: "the least time between two reports of a search, or two snapshots" },
  time: { kind: "number", value: "SECONDS", short: "t", min: 0, max: 1e9, help: "stop after this much wall time" },
  biases: { kind: "choice", choices: ["none", "start", "always"], help: "whether biases guide walk or cdcl: not at all, at its start, or throughout" },
  antAlpha: { name: "alpha", kind: "number", value: "ALPHA", min: 0, max: 20, help: "for ants: the power of the pheromone in a choice; by default 1" },
  antBeta: { name: "beta", kind: "number", value: "BETA", min: 0, max: 20, help: "for ants: the power of the visibility in a choice; by default 1" },
  evaporation: { kind: "number", value: "SHARE", min: 0.001, max: 1, help: "for ants: the share of the pheromone that is lost in a round; by default 0.1" },
  assume: { kind: "text", value: "LITERALS", repeats: true, help: 'ask only about the models in which these literals are true, such as "1 -4"' },
  models: { kind: "text", value: "N|all", help: "print this many distinct models, over the shown variables if the file has any" },
  count: { kind: "integer", value: "N", min: 1, max: 1e9, default: 1, help: "the number of models to draw" },
  method: { kind: "choice", choices: ["auto", "exact", "bp"], default: "auto", help: "by complete search or by belief propagation; auto is exact where that takes only a few seconds" },
  exact: { kind: "switch", help: "by complete search in exact arithmetic, not by belief propagation" },
  proof: { kind: "text", value: "FILE", help: "write a DRAT proof if the formula is unsatisfiable; for auto and cdcl" },
  residual: { kind: "text", value: "FILE", help: "write the decimated formula, with the fixed literals as unit clauses" },
  trace: { kind: "text", value: "FILE", help: "write one JSON line per decimation step" },
  algorithm: { kind: "choice", choices: ["wp", "bp", "sp", "pmp"], help: "the messages to pass; by default bp, or pmp with --rho or --sigma" },
  rule: { kind: "text", value: "FILE", help: "check the update rule that this JavaScript module exports by default, in place of the built-in rules" },
  edges: { kind: "switch", help: "give the message on every edge; as CSV, in place of the weights" },
  sweeps: { kind: "integer", value: "COUNT", min: 1, max: 1e9, help: "give up on convergence after this many sweeps; by default 1000" },
  tolerance: { kind: "number", value: "CHANGE", min: 0, max: 1, help: "messages have converged once none moves by this much; by default 1e-5, and less on a forest" },
  preset: { kind: "choice", choices: ["sid", "bsp", "bpgd", "wid"], default: "sid", help: "the published algorithm whose settings the other options override" },
  decimationAlgorithm: { name: "algorithm", kind: "choice", choices: ["wp", "bp", "sp", "pmp"], help: "the messages to pass; by default the preset's, or pmp with --rho or --sigma" },
  fixedDamping: { name: "damping", kind: "number", value: "WEIGHT", min: 0, max: 0.99, default: 0, help: "the old message's weight in the new one" },
  stepTolerance: { name: "tolerance", kind: "number", value: "CHANGE", min: 0, max: 1, help: "before each step, the messages have converged once none moves by this much" },
  stepSweeps: { name: "sweeps", kind: "integer", value: "COUNT", min: 1, max: 1e9, help: "the most sweeps before each step" },
  unconverged: { kind: "choice", choices: ["stop", "continue"], help: "whether messages that have not converged in those sweeps end the attempt" },
  rank: { kind: "choice", choices: ["bias", "certitude", "random"], help: "which variables a step fixes or releases" },
  value: { kind: "choice", choices: ["likeliest", "sampled"], help: "the value that a variable gets: the one with more weight, or one drawn by the weights" },
  fraction: { kind: "number", value: "F", min: 0, max: 1, help: "the share of all variables in one step; a step takes at least one variable" },
  backtrack: { kind: "number", value: "R", min: 0, max: 1, belowMax: true, help: "steps that release variables, for each step that fixes some" },
  finish: { kind: "choice", choices: ["walk", "none"], help: "what happens to the free variables once the messages are trivial; fixed variables stay fixed" },
  task: { kind: "choice", choices: ["mar", "pr", "map"], default: "mar", help: "the marginals, log10 of the partition function, or the likeliest joint assignment" },
  evidence: { kind: "text", value: "FILE", help: "observed values, in the UAI competitions' format" },
  inferMethod: { name: "method", kind: "choice", choices: ["auto", "exact", "bp"], default: "auto", help: "on a junction tree or by belief propagation; auto is exact where the tree is small enough" },
  factorTolerance: { name: "tolerance", kind: "number", value: "SHARE", min: 0, max: 1, help: "messages have converged once no weight changes by this share of itself; by default 1e-5" },
  factorSweeps: { name: "sweeps", kind: "integer", value: "COUNT", min: 1, max: 1e9, help: "give up on convergence after this many sweeps; by default 1000, and 100 for map" },
  factorEdges: { name: "edges", kind: "switch", help: "pass messages on the model's edges, and give them too" },
  batchTask: { name: "task", kind: "choice", choices: ["solve", "marginals", "count", "maxsat", "infer", "mar", "pr", "map"], default: "solve", help: "what to do with each file; mar, pr and map are the tasks of infer, and infer is mar" },
  batchEngine: { name: "engine", kind: "choice", choices: ["cpu", "gpu"], default: "cpu", help: "a file on each core, or all on the GPU, where small formulas get their marginals or counts together" },
  outputFolder: { name: "output", kind: "text", value: "FOLDER", short: "o", help: "write each file's arrays to a .npz file in this folder" },
  best: { kind: "switch", help: "if the answer is unknown, give the assignment that violated the fewest constraints" },
  fixed: { kind: "text", value: "FILE", help: "colours that are given in advance, as one line VERTEX COLOR for each" },
  sampleCount: { name: "samples", kind: "integer", value: "COUNT", min: 1, max: 1e7, help: "write this many instances, from consecutive seeds, into the folder of --output" },
  solution: { kind: "text", value: "PATH", help: "write the hidden solution of a planted instance to this file, or with --samples into this folder" },
  generated: { name: "output", kind: "text", value: "PATH", short: "o", help: "write to this file, not to standard output; with --samples, a folder" },
  graphEnsemble: { name: "ensemble", kind: "choice", choices: ["uniform", "regular"], default: "uniform", help: "whether edges are drawn freely, or so that all degrees are equal" },
  plantedColoring: { name: "planted", kind: "switch", help: "hide a colouring with --colors classes of equal size" },
  strict: { kind: "switch", help: "make every warning about the input an error" },
  relaxed: { kind: "switch", help: "read on where the meaning of the input is in doubt" },
  format: { kind: "choice", choices: ["auto", "dimacs", "metis", "mtx", "pace", "sp", "edges", "header-edges", "counts-edges"], default: "auto", help: "a graph's format, where its file allows two readings; the last three are lists whose first row is an edge, a header or the counts" },
  names: { kind: "switch", help: "take the numbers in a list of edges as names, so that numbers which no edge has are not vertices" },
  maxsat: { kind: "switch", help: "read the file as maxsat does, so that an answer to a CNF file may have a cost" },
  competition: { kind: "switch", help: "print the lines of the Model Counting Competition" },
  json: { kind: "switch", help: "print one JSON object" },
  quiet: { kind: "switch", short: "q", help: "print no progress and no comments" },
  noModel: { kind: "switch", short: "n", help: "leave the model out" },
  output: { kind: "text", value: "FILE", short: "o", help: "write to this file, not to standard output" },
  k: { kind: "integer", value: "K", short: "k", min: 1, max: LIMITS.variables, default: 3, help: "literals per clause" },
  variables: { kind: "integer", value: "N", min: 1, max: LIMITS.variables, help: "the number of variables" },
  alpha: { kind: "number", value: "A", min: 0, max: 1e6, help: "clauses per variable" },
  vertices: { kind: "integer", value: "N", min: 1, max: LIMITS.vertices, help: "the number of vertices" },
  degree: { kind: "number", value: "C", min: 0, max: LIMITS.vertices, help: "the mean degree" },
  colors: { kind: "integer", value: "Q", min: 1, max: 1e6, help: "the number of colours" },
  colorStrategy: { name: "strategy", kind: "choice", choices: ["auto", "reinforce", "bsp", "walk", "tabu", "cdcl"], default: "auto", help: "how to look for a colouring" },
  tokenAlgorithm: { name: "algorithm", kind: "choice", choices: ["dtp", "ptp", "weighted-ptp", "forney-bp", "sdbp"], help: "what decimates; by default weighted-ptp where the domains allow, and dtp only prunes" },
  sizes: { kind: "text", value: "LIST", help: "numbers of variables or vertices, such as 1000,10000" },
  densities: { kind: "text", value: "LIST", help: "clauses per variable or mean degrees, such as 4.1,4.2 or 3.8:4.4:0.05" },
  samples: { kind: "integer", value: "COUNT", min: 1, max: 1e7, default: 10, help: "problems of each size and density" },
  strategies: { kind: "text", value: "LIST", default: "auto", help: "the strategies that each problem is given to, such as sid,bsp; maxsat measures the least cost" },
  presets: { name: "preset", kind: "text", value: "LIST", help: "make exact decimations in place of strategies, by any of sid, bsp, bpgd and wid; sid if only their settings are given" },
  ranks: { name: "rank", kind: "text", value: "LIST", help: "as for decimate: any of bias, certitude and random" },
  values: { name: "value", kind: "text", value: "LIST", help: "as for decimate: any of likeliest and sampled" },
  fractions: { name: "fraction", kind: "text", value: "LIST", help: "as for decimate: shares of all variables in one step, such as 0.001,0.01" },
  backtracks: { name: "backtrack", kind: "text", value: "LIST", help: "as for decimate: releases for each fixing, such as 0,0.5 or 0:0.9:0.3" },
  finishes: { name: "finish", kind: "text", value: "LIST", help: "as for decimate: any of walk and none" },
  algorithms: { name: "algorithm", kind: "text", value: "LIST", help: "as for decimate: any of wp, bp, sp and pmp" },
  schedules: { name: "schedule", kind: "text", value: "LIST", help: "as for decimate: any of flooding, in-place and sequential" },
  tolerances: { name: "tolerance", kind: "text", value: "LIST", help: "as for decimate: changes below which the messages have converged" },
  sweepLimits: { name: "sweeps", kind: "text", value: "LIST", help: "as for decimate: the most sweeps before each step" },
  unconvergedChoices: { name: "unconverged", kind: "text", value: "LIST", help: "as for decimate: any of stop and continue" },
  complexityOnly: { kind: "switch", help: "measure Σ and solve nothing" },
  shard: { kind: "text", value: "I/N", help: "do share I of N, from 1; in a Slurm job array it is known without this" },
  runTime: { name: "time", kind: "number", value: "SECONDS", short: "t", min: 0.001, max: 1e9, default: 60, help: "the limit of each run" },
  studyThreads: { name: "threads", kind: "integer", value: "COUNT", min: 1, max: 256, default: 1, help: "threads of each run; what local search finds depends on their number" },
  csv: { kind: "text", value: "FILE", help: "write the table as CSV; - for standard output" },
  html: { kind: "text", value: "FILE", help: "write one self-contained page of plots" },
  batchStrategy: { name: "strategy", kind: "choice", choices: ["auto", "sid", "bsp", "reinforce", "bp-decimation", "wid", "walk", "bp-search", "cdcl", "dpll", "ants", "tabu"], default: "auto", help: "a strategy of solve, or with --colors of color" },
  tunedStrategy: { name: "strategy", kind: "choice", choices: ["cdcl", "sid", "bsp"], default: "cdcl", help: "the strategy to tune for" },
  work: { kind: "number", value: "UNITS", min: 1, max: 1e18, help: "limit and score each run by work, not seconds, so that tuning repeats exactly; about 3e8 is a second" },
  candidates: { kind: "integer", value: "COUNT", min: 2, max: 1024, default: 16, help: "points (ρ, σ) to start the race with" },
  params: { kind: "text", value: "FILE", help: "take the strategy, ρ and σ from a file that cavity tune wrote" },
  jobs: { kind: "integer", value: "COUNT", short: "j", min: 1, max: 256, help: "files at a time, each on one thread; by default one for each core" },
  fileTime: { name: "time", kind: "number", value: "SECONDS", short: "t", min: 0, max: 1e9, help: "the limit for each file, reading it included" },
  summary: { kind: "switch", help: "print each variable's token summary, and do not solve" },
  ensemble: { kind: "choice", choices: ["uniform", "regular", "power-law", "mixed", "nae", "q-hidden", "community"], default: "uniform", help: "how clauses are drawn" },
  beta: { kind: "number", value: "BETA", min: 2.05, max: 1000, default: 3, help: "for power-law: the exponent of the degrees' distribution" },
  p: { kind: "number", value: "SHARE", min: 0, max: 1, default: 0.5, help: "for mixed: the share of the clauses that have k + 1 literals" },
  q: { kind: "number", value: "WEIGHT", min: 0.01, max: 1, default: 0.3, help: "for q-hidden: the weight of each literal that is true in the hidden model" },
  modularity: { kind: "number", value: "Q", min: 0, max: 1, default: 0.8, help: "for community: the share of the clauses within one community, less 1/communities" },
  communities: { kind: "integer", value: "COUNT", min: 1, max: LIMITS.variables, default: 40, help: "for community: their number" },
  planted: { kind: "switch", help: "hide a model, so that the formula is satisfiable" },
} as const satisfies Record<string, OptionSpec>;

export type OptionName = keyof typeof OPTIONS;
export type Choice<Name extends OptionName> = (typeof OPTIONS)[Name] extends {
  choices: readonly (infer One)[];
}
  ? One
  : never;

export function publicName(name: OptionName): string {
  const spec: OptionSpec = OPTIONS[name];
  return spec.name ?? name;
}

/** The values that an option takes, in words. */
export function rangeOf(spec: OptionSpec): string {
  switch (spec.kind) {
    case "switch":
      return "true or false";
    case "text":
      return "a text";
    case "choice":
      return `one of ${spec.choices.join(", ")}`;
    default:
      if (spec.max === Infinity) return `a number from ${spec.min}`;
      return `a ${spec.kind === "integer" ? "whole " : ""}number from ${spec.min} to ${spec.belowMax ? "below " : ""}${spec.max}`;
  }
}

function accepts(spec: OptionSpec, value: unknown): boolean {
  switch (spec.kind) {
    case "switch":
      return typeof value === "boolean";
    case "text":
      return typeof value === "string" && (value !== "" || spec.repeats === true);
    case "choice":
      return spec.choices.some((choice) => choice === value);
    default:
      return (
        typeof value === "number" &&
        value >= spec.min &&
        (spec.belowMax ? value < spec.max : value <= spec.max) &&
        (spec.kind === "number" || value % 1 === 0)
      );
  }
}

export function optionError(option: string, message: string): CavityError {
  return new CavityError("option", message, { option });
}

export function checkOption(name: OptionName, value: unknown): void {
  if (accepts(OPTIONS[name], value)) return;
  const found = typeof value === "number" ? String(value) : quote(String(value));
  throw optionError(publicName(name), `${publicName(name)} must be ${rangeOf(OPTIONS[name])}, not ${found}`);
}

/**
 * Checks a function's options: those in `names` against the table, and that there are no others but `objects`,
 * which the table cannot describe. A callback's name starts with "on".
 */
export function checkOptions(
  options: object,
  names: readonly OptionName[],
  objects: readonly string[] = [],
  required: readonly OptionName[] = [],
): void {
  const given = new Map(Object.entries(Object(options) as object).filter(([, value]) => value !== undefined));
  for (const name of required) if (!given.has(name)) throw optionError(name, `${name} must be given`);
  for (const [key, value] of given) {
    const name = names.find((known) => publicName(known) === key);
    if (name) checkOption(name, value);
    else if (!objects.includes(key)) {
      throw optionError(
        key,
        `there is no option ${quote(key)}; there are ${[...names.map(publicName), ...objects].join(", ")}`,
      );
    } else if (key.startsWith("on") && typeof value !== "function")
      throw optionError(key, `${key} must be a function`);
  }
}
