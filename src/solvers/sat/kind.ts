import { grouped } from "../../base/grouped.js";
import { readModel } from "../../formats/answers/model.js";
import { CnfReader } from "../../formats/cnf-reader.js";
import { formatModel } from "../../formats/cnf-writer.js";
import type { Formula } from "../../problem/cnf/formula.js";
import { drawKSat } from "../../problem/cnf/random-ksat.js";
import type { RandomKSatOptions } from "../../problem/cnf/random-ksat.js";
import { verify } from "../../problem/cnf/verify.js";
import { Run } from "../../search/run.js";
import type { RandomKind } from "../problem-kind.js";
import { checkSolveOptions, solveIn } from "./solve.js";
import type { SolveOptions, SolveResult } from "./types.js";

function constraintsOf({ clauses, xors }: Formula): string {
  return `${grouped(clauses)} clauses${xors ? ` and ${grouped(xors.clauses)} ${xors.clauses === 1 ? "xor" : "xors"}` : ""}`;
}

export const satKind: RandomKind<Formula, SolveResult, SolveOptions, RandomKSatOptions> = {
  name: "sat",
  solutionKey: "model",
  reader: (parsing) => new CnfReader(parsing),
  generate: drawKSat,
  size: ({ variables, clauses, xors }) => ({ variables, constraints: clauses + (xors?.clauses ?? 0) }),
  describe: (formula) => `${grouped(formula.variables)} variables, ${constraintsOf(formula)}`,
  checkOptions: checkSolveOptions,
  async solve(formula, options, economies) {
    checkSolveOptions(options);
    return solveIn(new Run(options), formula, economies);
  },
  check(formula, answer) {
    const verdict = verify(formula, readModel(answer));
    const sentence = verdict.valid
      ? `the answer satisfies all ${constraintsOf(formula)}`
      : `not a model: ${verdict.message}`;
    return { verdict, sentence };
  },
  print: (_, { model }) => formatModel(model),
};
