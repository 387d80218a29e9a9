import { CnfReader } from "../../formats/cnf-reader.js";
import { count } from "../../inference/count.js";
import type { Count } from "../../inference/count.js";
import { PROPAGATE_OPTIONS } from "../../inference/propagate.js";
import { runHooks } from "../answer.js";
import { INPUT_OPTIONS } from "../command.js";
import type { Command } from "../command.js";
import { printJson, printLines } from "../terminal.js";

/** 2 to a power, in scientific notation of any size. */
function scientific(log2: number): string {
  const log10 = log2 * Math.log10(2);
  if (Math.abs(log10) < 300) return (2 ** log2).toPrecision(4);
  return `${(10 ** (log10 - Math.floor(log10))).toFixed(3)}e${log10 > 0 ? "+" : ""}${Math.floor(log10)}`;
}

function describe({ exact, count, log2, contradiction, converged }: Count): string[] {
  const models = `${count ?? `about ${scientific(log2)}`} ${count === "1" ? "model" : "models"}`;
  const estimate = `an estimate by belief propagation${converged ? "" : ", which did not converge"}`;
  const basis = exact ? "exact: the formula is a forest" : (contradiction?.message ?? estimate);
  return [`${models} (${basis})`, ...(count === "0" ? [] : [`log2 = ${log2.toFixed(6)}`])];
}

export const countCommand: Command = {
  name: "count",
  operands: "[file]",
  summary: "count a formula's models by belief propagation: exactly on a forest, else as an estimate",
  example: "cavity count formula.cnf",
  options: [...PROPAGATE_OPTIONS, ...INPUT_OPTIONS, "json", "quiet"],

  async run(invocation) {
    const formula = await invocation.read((parsing) => new CnfReader(parsing));
    const result = await count(formula, { ...invocation.pick(PROPAGATE_OPTIONS), ...runHooks(invocation) });
    invocation.status.clear();
    if (result.advice) invocation.warn(result.advice);
    await (invocation.flags.json ? printJson(result) : printLines(describe(result)));
    return 0;
  },
};
