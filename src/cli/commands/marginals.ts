import { CnfReader } from "../../formats/cnf-reader.js";
import { formatCsv, formatJson } from "../../formats/records.js";
import { marginals, MARGINALS_OPTIONS } from "../../inference/marginals.js";
import { runHooks } from "../answer.js";
import { INPUT_OPTIONS } from "../command.js";
import type { Command } from "../command.js";

export const marginalsCommand: Command = {
  name: "marginals",
  operands: "[file]",
  summary: "print each variable's weights under WP, BP, SP or ρσPMP, as CSV or JSON",
  example: "cavity marginals formula.cnf --algorithm sp -o weights.csv",
  options: [...MARGINALS_OPTIONS, ...INPUT_OPTIONS, "output", "json", "quiet"],

  async run(invocation) {
    const { json, algorithm } = invocation.flags;
    const write = invocation.sink();
    const formula = await invocation.read((parsing) => new CnfReader(parsing));
    const result = await marginals(formula, {
      ...invocation.pick(MARGINALS_OPTIONS),
      ...runHooks(invocation),
    });
    const { converged, sweeps, complexity, forest, engine, edges, variables } = result;
    if (result.contradiction) invocation.warn(`contradiction: ${result.contradiction.message}`);
    if (result.advice) invocation.warn(result.advice);
    if (json) await write(formatJson(result));
    else {
      if (converged)
        invocation.note(
          `converged after ${sweeps} sweeps on the ${engine} engine${forest ? "; the formula is a forest" : ""}`,
        );
      if (complexity !== undefined)
        invocation.note(
          `complexity Σ = ${complexity.toPrecision(6)}, Σ/N = ${(complexity / Math.max(1, formula.variables)).toPrecision(4)}`,
        );
      const columns = [
        "variable",
        "true",
        "false",
        "free",
        ...(algorithm === "wp" ? (["field"] as const) : []),
      ] as const;
      await write(edges ? formatCsv(["clause", "literal", "message"], edges) : formatCsv(columns, variables));
    }
    return 0;
  },
};
