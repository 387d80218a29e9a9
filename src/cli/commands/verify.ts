import { CavityError } from "../../base/errors.js";
import { AnswerReader } from "../../formats/answer-reader.js";
import { CnfReader } from "../../formats/cnf-reader.js";
import { verify } from "../../problem/cnf/verify.js";
import { INPUT_OPTIONS } from "../command.js";
import type { Command } from "../command.js";
import { complain, grouped, printJson, printLines } from "../terminal.js";

export const verifyCommand: Command = {
  name: "verify",
  operands: "<file> [answer]",
  summary: "check any solver's answer against a formula; exits 1 unless it is a model",
  example: "cavity formula.cnf | cavity verify formula.cnf -",
  options: [...INPUT_OPTIONS, "json"],

  async run(invocation) {
    const [file, answer = "-"] = invocation.operands;
    if (file === "-" && answer === "-")
      throw new CavityError("option", "only one of the two files can be standard input");
    const formula = await invocation.read((parsing) => new CnfReader(parsing), file);
    const verdict = verify(formula, await invocation.read(() => new AnswerReader(), answer));
    if (invocation.flags.json) await printJson(verdict);
    else if (verdict.valid)
      await printLines([`the answer satisfies all ${grouped(formula.clauses)} clauses`]);
    else complain(`not a model: ${verdict.message}`);
    return verdict.valid ? 0 : 1;
  },
};
