import { SP } from "../../engine/rule.js";
import { buildFactorGraph } from "../../problem/cnf/factor-graph.js";
import { randomKSat } from "../../problem/cnf/random-ksat.js";
import { sizeError } from "../problem-kind.js";
import type { ProblemKind } from "../problem-kind.js";
import { checkSolveOptions, solve } from "./solve.js";
import type { SolveOptions } from "./types.js";

/** Random k-SAT. Its size is the number of variables, and its density the clauses per variable. */
export function kSatKind(k: number): ProblemKind {
  return {
    title: `Random ${k}-SAT`,
    densityLabel: "clauses per variable, α",
    threaded: true,
    edges: (size, density) => k * size * density,
    checkSize(size) {
      if (size < k) throw sizeError(size);
    },
    checkSettings: (settings) => checkSolveOptions(settings as SolveOptions),
    draw(variables, alpha, seed) {
      const formula = randomKSat({ k, variables, alpha, seed });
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
