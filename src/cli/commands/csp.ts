import { formatCsv, formatJson } from "../../formats/records.js";
import { Domain } from "../../formats/xcsp/domain.js";
import type { XcspInstance } from "../../formats/xcsp/xcsp-reader.js";
import { tokenSummaries } from "../../inference/token-summaries.js";
import { CSP_OPTIONS, solveCsp } from "../../solvers/csp/solve-csp.js";
import type { CspOptions } from "../../solvers/csp/types.js";
import { printAnswer, readOrStop, runHooks } from "../answer.js";
import { INPUT_OPTIONS } from "../command.js";
import type { Command } from "../command.js";
import type { Invocation } from "../invocation.js";
import { grouped } from "../terminal.js";

async function printSummaries(
  invocation: Invocation,
  instance: XcspInstance,
  options: CspOptions,
): Promise<number> {
  const { converged, sweeps, contradiction, variables } = await tokenSummaries(instance, options);
  const emptied = contradiction === undefined ? undefined : instance.names[contradiction];
  if (emptied) invocation.warn(`contradiction: ${emptied} is left without a value, so there is no solution`);
  if (!converged)
    invocation.warn(`no convergence after ${sweeps} sweeps; try more --damping or a lower --rho`);
  const tokens = variables.flatMap((summary, index) =>
    summary.map(({ values, weight }) => ({
      variable: instance.names[index],
      token: values.map((value) => instance.values[index][value]),
      weight,
    })),
  );
  const rows = tokens.map((row) => ({ ...row, token: `{${row.token.join(" ")}}` }));
  await invocation.sink()(
    invocation.flags.json
      ? formatJson({ converged, sweeps, contradiction: emptied, tokens })
      : formatCsv(["variable", "token", "weight"], rows),
  );
  return 0;
}

export const cspCommand: Command = {
  name: "csp",
  operands: "[file]",
  summary:
    "solve an XCSP3 problem that comes down to tables; exits 10 if it has a solution, 20 if not, 0 if unknown",
  example: "cavity csp problem.xml --time 60",
  options: [...CSP_OPTIONS, "summary", ...INPUT_OPTIONS, "json", "quiet", "noModel"],

  async run(invocation) {
    if (invocation.flags.relaxed)
      invocation.warn("XCSP3 is always read strictly, so --relaxed has no effect");
    // The XML parser loads only for this command.
    const { XcspReader } = await import("../../formats/xcsp/xcsp-reader.js");
    const input = await readOrStop(
      invocation,
      invocation.read(() => new XcspReader()),
    );
    if ("answer" in input) return printAnswer(invocation, input.answer);
    const instance = input.problem;
    const { tokenAlgorithm: algorithm, ...others } = invocation.pick(CSP_OPTIONS);
    const options = { ...others, algorithm, ...runHooks(invocation) };
    if (invocation.flags.summary) return printSummaries(invocation, instance, options);

    const result = await solveCsp(instance, options);
    const problem = `${grouped(instance.names.length)} variables, ${grouped(instance.constraints.length)} constraints`;
    if (result.status !== "sat") return printAnswer(invocation, result, { problem });
    const values = result.values.map((value, variable) =>
      new Domain(instance.intervals[variable]).valueAt(value),
    );
    const answer = {
      ...result,
      values: Object.fromEntries(instance.names.map((name, variable) => [name, values[variable]])),
    };
    const lines = [
      "<instantiation>",
      `  <list> ${instance.names.join(" ")} </list>`,
      `  <values> ${values.join(" ")} </values>`,
      "</instantiation>",
    ];
    return printAnswer(invocation, answer, {
      problem,
      solutionKey: "values",
      solution: lines.map((line) => `v ${line}\n`),
    });
  },
};
