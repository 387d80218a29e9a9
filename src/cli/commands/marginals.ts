import { CnfReader } from "../../formats/cnf-reader.js";
import { formatCsv, formatJson } from "../../formats/records.js";
import { marginals, MARGINALS_OPTIONS } from "../../inference/marginals.js";
import { failedLine, runHooks } from "../answer.js";
import { INPUT_OPTIONS } from "../command.js";
import type { Command } from "../command.js";

export const marginalsCommand: Command = {
  name: "marginals",
  operands: "[file]",
  summary:
    "print each variable's weights under WP, BP, SP or ρσPMP, or its exact share of the models, as CSV, or as JSON under --json or in a .json file",
  example: "cavity marginals formula.cnf --algorithm sp -o weights.csv",
  options: ["assume", ...MARGINALS_OPTIONS, ...INPUT_OPTIONS, "output", "json", "quiet"],

  async run(invocation) {
    const { output = "", json = /\.json$/i.test(output), algorithm } = invocation.flags;
    const { assumptions } = invocation;
    const write = invocation.sink();
    const formula = await invocation.read((parsing) => new CnfReader(parsing));
    const options = { ...invocation.pick(MARGINALS_OPTIONS), assumptions, ...runHooks(invocation) };
    const result = await invocation.aboutInput(marginals(formula, options));
    const { converged, sweeps, complexity, forest, engine, edges, variables } = result;
    if (result.contradiction) invocation.warn(`contradiction: ${result.contradiction.message}`);
    if (result.failed) invocation.warn(failedLine(result.failed));
    if (result.advice) invocation.warn(result.advice);
    const hint =
      (algorithm ?? options.rho ?? options.sigma ?? "bp") === "bp"
        ? "; these are estimates, and --exact gives the true shares"
        : "";
    if (json) await write(formatJson(result));
    else {
      if (sweeps === 0) invocation.note("exact: by complete search");
      else if (converged && !result.contradiction?.proven)
        invocation.note(
          `converged after ${sweeps} sweeps on the ${engine} engine${forest ? "; the formula is a forest" : hint}`,
        );
      if (sweeps > 0) invocation.note(`the ${engine} engine was chosen because ${result.engineReason}`);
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
