import { CnfReader } from "../../formats/cnf-reader.js";
import { count } from "../../inference/count.js";
import type { Count } from "../../inference/count.js";
import { PROPAGATE_OPTIONS } from "../../inference/propagate.js";
import { failedLine, runHooks } from "../answer.js";
import { INPUT_OPTIONS } from "../command.js";
import type { Command } from "../command.js";
import { printJson, printLines } from "../terminal.js";

/** 2 to a power, in scientific notation of any size. */
function scientific(log2: number): string {
  const log10 = log2 * Math.log10(2);
  if (Math.abs(log10) < 300) return (2 ** log2).toPrecision(4);
  return `${(10 ** (log10 - Math.floor(log10))).toFixed(3)}e${log10 > 0 ? "+" : ""}${Math.floor(log10)}`;
}

/** Characters. A longer weight, such as one with many leading zeros, is also given rounded. */
const MOST_READABLE = 80;

function amountOf({ count, fraction, log2, weighted, shown }: Count): string {
  const digits = fraction ? `${fraction} = ${count}…` : count;
  const rounded = `about ${scientific(log2)}`;
  const number = !digits
    ? rounded
    : weighted && digits.length > MOST_READABLE
      ? `${rounded}, exactly ${digits},`
      : digits;
  const over = shown === undefined ? "" : ` over ${shown} shown ${shown === 1 ? "variable" : "variables"}`;
  return `${number} ${weighted ? "is the weight of the models" : count === "1" ? "model" : "models"}${over}`;
}

const BASES = {
  forest: "exact: the formula is a forest",
  search: "exact: by complete search",
  bp: "an estimate by belief propagation; --exact counts by complete search",
};

function describe(result: Count): string[] {
  const { count, log2, method, contradiction, converged, unresolved, failed, share, log2Share = 0 } = result;
  if (!converged && !contradiction) {
    const fault = unresolved ? "is unresolved on this engine" : "did not converge";
    return [`no count: belief propagation ${fault}; --exact counts by complete search`];
  }
  return [
    `${amountOf(result)} (${contradiction?.message ?? BASES[method]})`,
    ...(count === "0" ? [] : [`log2 = ${log2.toFixed(6)}`]),
    ...(failed ? [failedLine(failed)] : []),
    ...(share === undefined || count === "0"
      ? []
      : [
          `share of all models = ${method === "bp" || share < 1e-300 ? `about ${scientific(log2Share)}` : share}`,
        ]),
  ];
}

export const countCommand: Command = {
  name: "count",
  operands: "[file]",
  summary:
    "count a formula's models, or add up their weights: exactly, or as an estimate by belief propagation",
  example: 'cavity count formula.cnf --exact --assume "1 -4"',
  options: ["assume", ...PROPAGATE_OPTIONS, ...INPUT_OPTIONS, "json", "quiet"],

  async run(invocation) {
    const { assumptions } = invocation;
    const formula = await invocation.read((parsing) => new CnfReader(parsing));
    const options = { ...invocation.pick(PROPAGATE_OPTIONS), assumptions, ...runHooks(invocation) };
    const result = await invocation.aboutInput(count(formula, options));
    invocation.status.clear();
    if (result.advice) invocation.warn(result.advice);
    await (invocation.flags.json ? printJson(result) : printLines(describe(result)));
    return 0;
  },
};
