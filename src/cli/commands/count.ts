import { hasCode } from "../../base/errors.js";
import { optionError } from "../../base/options.js";
import { CnfReader } from "../../formats/cnf-reader.js";
import { count } from "../../inference/count.js";
import type { Count } from "../../inference/count.js";
import { PROPAGATE_OPTIONS } from "../../inference/propagate.js";
import { solve } from "../../solvers/sat/solve.js";
import { failedLine, runHooks } from "../answer.js";
import { INPUT_OPTIONS } from "../command.js";
import type { Command } from "../command.js";
import { competitionLines } from "../competition.js";
import type { Invocation } from "../invocation.js";
import { scientific } from "../scientific.js";
import { printJson, printLines } from "../terminal.js";

/** A weight with more characters than this, such as one with many leading zeros, is also printed rounded. */
const MOST_READABLE = 80;

function amountOf({ count, fraction, log2, negative, weighted, shown }: Count): string {
  const digits = fraction ? `${fraction} = ${count}…` : count;
  const rounded = `about ${negative ? "-" : ""}${scientific(log2)}`;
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
    ...(count === "0" ? [] : [`log2${result.negative ? " of the absolute value" : ""} = ${log2.toFixed(6)}`]),
    ...(result.multiplier ? [`the count includes the file's multiplier ${result.multiplier}`] : []),
    ...(failed ? [failedLine(failed)] : []),
    ...(share === undefined || count === "0"
      ? []
      : [
          `share of all models = ${method === "bp" || share < 1e-300 ? `about ${scientific(log2Share)}` : share}`,
        ]),
  ];
}

async function countInput(invocation: Invocation): Promise<string[] | Count> {
  const { assumptions, flags } = invocation;
  const formula = await invocation.read((parsing) => new CnfReader(parsing));
  const options = { ...invocation.pick(PROPAGATE_OPTIONS), assumptions, ...runHooks(invocation) };
  const result = await invocation.aboutInput(count(formula, options));
  if (result.advice) invocation.warn(result.advice);
  if (!flags.competition) return flags.json ? result : describe(result);
  return competitionLines(result, async () => {
    const settings = { ...invocation.pick(["seed", "threads"]), assumptions, ...runHooks(invocation) };
    return (await solve(formula, settings)).status;
  });
}

export const countCommand: Command = {
  name: "count",
  operands: "[file]",
  summary:
    "count a formula's models, or add up their weights: exactly, or as an estimate by belief propagation",
  example: 'cavity count formula.cnf --exact --assume "1 -4"',
  options: ["assume", ...PROPAGATE_OPTIONS, ...INPUT_OPTIONS, "competition", "json", "quiet"],

  async run(invocation) {
    const { competition, json } = invocation.flags;
    if (competition && json) throw optionError("competition", "--competition and --json exclude each other");
    const answer = await countInput(invocation).catch(async (error: unknown) => {
      if (competition && hasCode(error, "stopped")) await printLines(["s UNKNOWN"]);
      throw error;
    });
    invocation.status.clear();
    await (Array.isArray(answer) ? printLines(answer) : printJson(answer));
    return 0;
  },
};
