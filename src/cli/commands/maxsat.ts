import { formatBits } from "../../formats/cnf-writer.js";
import { WcnfReader } from "../../formats/wcnf-reader.js";
import type { WeightedFormula } from "../../problem/cnf/weighted.js";
import { RUN_OPTIONS } from "../../search/run.js";
import { checkMaxSatOptions, maxsat } from "../../solvers/maxsat/maxsat.js";
import { printAnswer, readOrStop, runHooks } from "../answer.js";
import { INPUT_OPTIONS } from "../command.js";
import type { Command } from "../command.js";
import { grouped, print } from "../terminal.js";

export const maxsatCommand: Command = {
  name: "maxsat",
  operands: "[file]",
  summary:
    "find the assignment of least cost for WCNF or CNF; exits 30 if it is proved optimal, else as solve does",
  example: "cavity maxsat formula.wcnf --time 60",
  options: [...RUN_OPTIONS, ...INPUT_OPTIONS, "json", "quiet", "noModel"],

  async run(invocation) {
    const options = invocation.pick(RUN_OPTIONS);
    checkMaxSatOptions(options);
    const input = await readOrStop(
      invocation,
      invocation.read<WeightedFormula>((parsing) => new WcnfReader(parsing)),
    );
    if ("answer" in input) return printAnswer(invocation, input.answer);

    const formula = input.problem;
    const onCost = (cost: string): void => {
      invocation.status.clear();
      // An output that fails now fails again for the answer, which reports it.
      print(`o ${cost}\n`).catch(() => undefined);
    };
    const result = await maxsat(formula, {
      ...options,
      ...runHooks(invocation),
      onCost: invocation.flags.json ? undefined : onCost,
    });
    return printAnswer(invocation, result, {
      problem: `${grouped(formula.variables)} variables, ${grouped(formula.clauses)} clauses`,
      solutionKey: "model",
      solution: "model" in result ? formatBits(result.model) : [],
    });
  },
};
