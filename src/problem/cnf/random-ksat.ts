import { checkOptions, optionError, OPTIONS } from "../../base/options.js";
import type { Choice } from "../../base/options.js";
import { atOnce } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { ClauseMaker } from "./clause-maker.js";
import { ENSEMBLE_PARAMETERS, ENSEMBLES } from "./ensembles.js";
import type { Settings } from "./ensembles.js";
import type { Formula } from "./formula.js";

export const ENSEMBLE_OPTIONS = ["ensemble", ...ENSEMBLE_PARAMETERS] as const;
export const KSAT_OPTIONS = ["k", "variables", "alpha", "seed", "planted", ...ENSEMBLE_OPTIONS] as const;

/** An ensemble and its parameters. A parameter of another ensemble is an error. */
export interface EnsembleOptions {
  /** "uniform" by default. */
  readonly ensemble?: Choice<"ensemble">;
  /** For "power-law": the exponent of the degrees' distribution; 3 by default. */
  readonly beta?: number;
  /** For "mixed": the share of the clauses that have k + 1 literals; 0.5 by default. */
  readonly p?: number;
  /** For "q-hidden": the weight of each literal that is true in the hidden model; 0.3 by default. */
  readonly q?: number;
  /** For "community": 0.8 and 40 by default. */
  readonly modularity?: number;
  readonly communities?: number;
}

export interface RandomKSatOptions extends EnsembleOptions {
  /** Literals per clause; 3 by default. */
  readonly k?: number;
  readonly variables: number;
  /** Clauses per variable, or for "nae" pairs of clauses. Their number is rounded. */
  readonly alpha: number;
  readonly seed?: number;
  /** For "uniform": draw an assignment first, and keep only clauses that it satisfies. */
  readonly planted?: boolean;
}

/** The value of each parameter that the ensemble has. */
export function ensembleParametersOf(options: EnsembleOptions): Omit<EnsembleOptions, "ensemble"> {
  const { ensemble = OPTIONS.ensemble.default } = options;
  const { parameters } = ENSEMBLES[ensemble];
  const foreign = ENSEMBLE_PARAMETERS.find(
    (name) => options[name] !== undefined && !parameters.includes(name),
  );
  if (foreign) {
    const owner = Object.entries(ENSEMBLES).find(([, other]) => other.parameters.includes(foreign))?.[0];
    throw optionError(foreign, `${foreign} is for the ${owner} ensemble, not for ${ensemble}`);
  }
  return Object.fromEntries(parameters.map((name) => [name, options[name] ?? OPTIONS[name].default]));
}

/** Throws unless a formula can be drawn with these options. */
export function checkKSatOptions(options: RandomKSatOptions): Settings {
  checkOptions(options, KSAT_OPTIONS, [], ["variables", "alpha"]);
  const {
    k = OPTIONS.k.default,
    variables,
    alpha,
    planted = false,
    ensemble: name = OPTIONS.ensemble.default,
  } = options;
  if (planted && name !== "uniform")
    throw optionError("planted", `planted is for the uniform ensemble, not for ${name}`);
  const ensemble = ENSEMBLES[name];
  const settings = {
    k,
    count: Math.round(variables * alpha),
    planted,
    ...ensembleParametersOf(options),
  } as Settings;
  const least = ensemble.leastVariables?.(settings) ?? k + (ensemble.extraLiterals ?? 0);
  if (variables < least) {
    const where =
      name === "uniform"
        ? ""
        : ` in the ${name} ensemble${name === "community" ? ` with ${settings.communities} communities` : ""}`;
    throw optionError("k", `k = ${k} needs at least ${least} variables${where}, not ${variables}`);
  }
  return settings;
}

/** Random k-SAT. In the uniform ensemble, each clause has k different variables, each negated with probability ½. */
export function randomKSat(options: RandomKSatOptions): Formula {
  return atOnce(drawKSat(options));
}

/** The model that `randomKSat` or `randomXorSat` hides with these options, as one DIMACS literal for each variable. */
export function hiddenModel(options: RandomKSatOptions): number[] {
  const { variables, ensemble, seed = OPTIONS.seed.default } = options;
  if (!checkKSatOptions(options).planted && ensemble !== "q-hidden")
    throw optionError("planted", "only a planted or q-hidden formula has a hidden model");
  // A formula with a hidden model draws that model first, so the same seed gives it again.
  return Array.from(
    new ClauseMaker(variables, 0, 0, seed).drawAssignment(),
    (sign, index) => sign * (index + 1),
  );
}

/** A formula that is being drawn. At each pause of `drawing`, the clauses of `maker.formula` are final. */
interface Draft {
  readonly maker: ClauseMaker;
  /** The number of clauses that there will be. */
  readonly clauses: number;
  readonly drawing: Pausing;
}

export function startKSat(options: RandomKSatOptions): Draft {
  const settings = checkKSatOptions(options);
  const { variables, seed = OPTIONS.seed.default, ensemble: name = OPTIONS.ensemble.default } = options;
  const ensemble = ENSEMBLES[name];
  const clauses = (ensemble.clauses ?? 1) * settings.count;
  const maker = new ClauseMaker(variables, clauses, settings.k + (ensemble.extraLiterals ?? 0), seed);
  return { maker, clauses, drawing: ensemble.draw(maker, settings) };
}

export function* drawKSat(options: RandomKSatOptions): Pausing<Formula> {
  const { maker, drawing } = startKSat(options);
  yield* drawing;
  return maker.formula;
}
