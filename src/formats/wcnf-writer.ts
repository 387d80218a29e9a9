import { formatDecimal } from "../problem/cnf/decimal.js";
import { clauseOf, refuseCubes, refuseXors } from "../problem/cnf/formula.js";
import { checkWeightedFormula, weightOf } from "../problem/cnf/weighted.js";
import type { WeightedFormula } from "../problem/cnf/weighted.js";
import { TextWriter } from "./text-writer.js";

/**
 * A formula as WCNF, in chunks. The text has a `p wcnf` header, which keeps the number of variables, and whose last
 * number is the weight of the hard clauses.
 */
export function* formatWcnf(formula: WeightedFormula): Generator<Uint8Array<ArrayBuffer>> {
  checkWeightedFormula(formula);
  refuseCubes(formula, "WCNF");
  refuseXors(formula, "WCNF");
  const places = formula.decimalWeights?.places ?? 0;
  let top = 10n ** BigInt(places);
  for (let clause = 0; clause < formula.clauses; clause++) {
    const weight = weightOf(formula, clause) ?? 0n;
    top += weight < 0n ? -weight : weight;
  }
  const writer = new TextWriter();
  writer.text(`p wcnf ${formula.variables} ${formula.clauses} ${formatDecimal({ units: top, places })}\n`);
  for (let clause = 0; clause < formula.clauses; clause++) {
    writer.text(
      `${[formatDecimal({ units: weightOf(formula, clause) ?? top, places }), ...clauseOf(formula, clause)].join(" ")} 0\n`,
    );
    if (writer.full) yield writer.take();
  }
  yield writer.take();
}
