import { checkOption, OPTIONS } from "../../base/options.js";
import type { Runner } from "../../engine/engine.js";
import { SP } from "../../engine/rule.js";
import { ENSEMBLES } from "../../problem/cnf/ensembles.js";
import { buildFactorGraph } from "../../problem/cnf/factor-graph.js";
import { checkKSatOptions, ensembleParametersOf } from "../../problem/cnf/random-ksat.js";
import type { EnsembleOptions } from "../../problem/cnf/random-ksat.js";
import { propagator } from "../../search/run.js";
import { measureComplexity } from "../complexity.js";
import { maxSatKind } from "../maxsat/kind.js";
import { MAXSAT, sizeError } from "../random-family.js";
import type { RandomFamily } from "../random-family.js";
import { satKind } from "./kind.js";
import { naeComplexity } from "./nae-complexity.js";
import type { SolveOptions } from "./types.js";

/** The threshold for each k. From 3 on, the values are Mertens, Mézard and Zecchina's, "Threshold Values of Random K-SAT from the Cavity Method". */
const THRESHOLDS: Partial<Record<number, number>> = {
  2: 1,
  3: 4.267,
  4: 9.931,
  5: 21.117,
  6: 43.37,
  7: 87.79,
};

/** Random k-SAT. Its size is the number of variables, and its density the clauses per variable. */
export function kSatFamily(k: number, options: EnsembleOptions): RandomFamily {
  const { ensemble = OPTIONS.ensemble.default } = options;
  checkOption("ensemble", ensemble);
  const { title, clauses = 1 } = ENSEMBLES[ensemble];
  const parameters = ensembleParametersOf(options);
  const drawing = { k, ensemble, ...parameters };
  return {
    // The uniform ensemble goes unnamed, as in the scans that were stored before there were others.
    fields: ensemble === "uniform" ? { k } : drawing,
    title: [`${title} ${k}-SAT`, ...Object.entries(parameters).map((entry) => entry.join(" = "))].join(", "),
    densityLabel: `${clauses === 1 ? "clauses" : "constraints"} per variable, α`,
    threshold: ensemble === "uniform" ? THRESHOLDS[k] : undefined,
    crowds: ensemble !== "nae",
    edges: (size, density) => k * clauses * size * density,
    checkSize(variables, alpha) {
      if (variables < k) throw sizeError(variables);
      checkKSatOptions({ ...drawing, variables, alpha });
    },
    checkSettings({ strategy, ...settings }) {
      if (strategy === MAXSAT) maxSatKind.checkOptions(settings);
      else satKind.checkOptions({ ...settings, strategy } as SolveOptions);
    },
    *draw(variables, alpha, seed) {
      const formula = yield* satKind.generate({ ...drawing, variables, alpha, seed });
      return {
        formula,
        async complexity(run) {
          if (ensemble === "nae") return naeComplexity(run, formula, k);
          const graph = await buildFactorGraph(formula, run.budget);
          await run.engines.open(graph.literals.length);
          const createEngine = (): Promise<Runner> => propagator(run, graph, SP);
          return measureComplexity(run, { createEngine, schedule: () => run.engines.schedule });
        },
        async solve({ strategy, ...settings }) {
          if (strategy !== MAXSAT) return satKind.solve(formula, { ...settings, strategy } as SolveOptions);
          const result = await maxSatKind.solve(formula, settings);
          if (!("cost" in result)) return result;
          const { stats, status } = result;
          const cost = Number(result.cost);
          if (status === "optimum") return { status: cost === 0 ? "sat" : "unsat", cost, stats };
          return {
            status: "unknown",
            reason: stats.seconds.total >= (settings.time ?? Infinity) ? "time" : "gave-up",
            cost,
            stats,
          };
        },
      };
    },
  };
}
