import { checkOption, OPTIONS } from "../../base/options.js";
import { SP } from "../../engine/rule.js";
import { ENSEMBLES } from "../../problem/cnf/ensembles.js";
import { buildFactorGraph } from "../../problem/cnf/factor-graph.js";
import { checkKSatOptions, ensembleParametersOf, randomKSat } from "../../problem/cnf/random-ksat.js";
import type { EnsembleOptions } from "../../problem/cnf/random-ksat.js";
import { sizeError } from "../problem-kind.js";
import type { ProblemKind } from "../problem-kind.js";
import { checkSolveOptions, solve } from "./solve.js";
import type { SolveOptions } from "./types.js";

/** Random k-SAT. Its size is the number of variables, and its density the clauses per variable. */
export function kSatKind(k: number, options: EnsembleOptions): ProblemKind {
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
    edges: (size, density) => k * clauses * size * density,
    checkSize(variables, alpha) {
      if (variables < k) throw sizeError(variables);
      checkKSatOptions({ ...drawing, variables, alpha });
    },
    checkSettings: (settings) => checkSolveOptions(settings as SolveOptions),
    draw(variables, alpha, seed) {
      const formula = randomKSat({ ...drawing, variables, alpha, seed });
      return {
        async surveys(run) {
          const engine = await run.createEngine(await buildFactorGraph(formula, run.pace), SP);
          return { engine, schedule: run.engines.schedule };
        },
        solve: (settings) => solve(formula, settings as SolveOptions),
      };
    },
  };
}
