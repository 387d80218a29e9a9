import { grouped } from "../../base/grouped.js";
import { CnfReader } from "../../formats/cnf-reader.js";
import { formatCnf, formatModel } from "../../formats/cnf-writer.js";
import { commitAll } from "../../formats/files/output-file.js";
import { decimateWith } from "../../solvers/sat/published/decimate.js";
import type { DecimateResult } from "../../solvers/sat/published/decimate.js";
import { DECIMATE_OPTIONS, settingsOf } from "../../solvers/sat/published/settings.js";
import type { DecimateOptions } from "../../solvers/sat/published/settings.js";
import { printAnswer, readOrStop, runHooks, traceTo } from "../answer.js";
import { INPUT_OPTIONS } from "../command.js";
import type { Command } from "../command.js";
import { PrintingTime } from "../printing-time.js";

const OUTCOMES: Record<DecimateResult["outcome"], string> = {
  solved: "the attempt found a model",
  trivial: "the messages became trivial, and the free variables were given no values that satisfy the rest",
  contradiction: "the fixed values violate a clause",
  "no-convergence": "the messages did not converge; more --sweeps or --damping may help",
  stopped: "the attempt was stopped before its end",
};

function describe(result: DecimateResult, variables: number): string[] {
  const { status, outcome, fixed, residualComplexity: residual } = result;
  const meaning = status === "unsat" ? "the formula's own unit clauses conflict" : OUTCOMES[outcome];
  return [
    `outcome ${outcome}: ${meaning}`,
    `${grouped(fixed)} of ${grouped(variables)} variables fixed`,
    ...(residual === undefined
      ? []
      : [`residual complexity Σ ${residual.toFixed(2)}, Σ/N ${(residual / variables).toPrecision(3)}`]),
  ];
}

export const decimateCommand: Command = {
  name: "decimate",
  operands: "[file]",
  summary: "make one attempt by a published decimation, with exactly the settings given; exits as solve does",
  example: "cavity decimate formula.cnf --preset bsp --backtrack 0.5 --json --no-model",
  options: [...DECIMATE_OPTIONS, "residual", "trace", ...INPUT_OPTIONS, "json", "quiet", "noModel"],

  async run(invocation) {
    const { flags } = invocation;
    const [residualFile, traceFile] = [flags.residual, flags.trace].map((path) => invocation.create(path));
    const options: DecimateOptions = {
      ...invocation.pickByPublicName(DECIMATE_OPTIONS),
      residual: residualFile !== undefined,
      onStep: traceTo(traceFile),
    };
    settingsOf(options);
    const input = await readOrStop(
      invocation,
      invocation.read((parsing) => new CnfReader(parsing)),
    );
    if ("answer" in input) {
      const { status, engine, engineReason, seed, stats } = input.answer;
      const stopped = { status, outcome: "stopped", fixed: 0, engine, engineReason, seed, stats };
      return printAnswer(invocation, stopped, {
        notes: ["outcome stopped: the formula had not been read yet"],
      });
    }

    const formula = input.problem;
    const printing = new PrintingTime(invocation);
    const { residual, ...found } = await invocation.aboutInput(
      decimateWith(formula, { ...options, ...runHooks(invocation) }, printing),
    );
    const result: DecimateResult = printing.refusal
      ? { ...found, ...printing.refusal, outcome: "stopped", model: undefined }
      : found;
    // The answer is printed before the files are finished, so that a full disk cannot lose the answer.
    const code = await printAnswer(invocation, result, {
      problem: `${grouped(formula.variables)} variables, ${grouped(formula.clauses)} clauses`,
      notes: describe(result, formula.variables),
      solutionKey: "model",
      solution: result.model ? formatModel(result.model) : [],
    });
    for (const chunk of residual ? formatCnf(residual) : []) residualFile?.write(chunk);
    commitAll([residualFile, traceFile]);
    return code;
  },
};
