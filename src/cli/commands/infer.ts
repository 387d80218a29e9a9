import { counted } from "../../base/counted.js";
import { CavityError } from "../../base/errors.js";
import { optionError } from "../../base/options.js";
import { formatNpz } from "../../formats/npz.js";
import { formatJson } from "../../formats/records.js";
import { EvidenceReader } from "../../formats/uai/evidence-reader.js";
import { UaiReader } from "../../formats/uai/model-reader.js";
import { formatAssignment, formatMarginals, formatPartition } from "../../formats/uai/result-writer.js";
import { infer, INFER_OPTIONS } from "../../inference/factors/infer.js";
import type { Inference } from "../../inference/factors/types.js";
import type { FactorModel } from "../../problem/factors/model.js";
import { runHooks } from "../answer.js";
import { INPUT_OPTIONS } from "../command.js";
import type { Command } from "../command.js";
import { outputFormat } from "../output-format.js";
import { inferenceTables } from "../tables.js";

function describe({
  exact,
  impossible,
  converged,
  sweeps,
  engine,
  engineReason,
  log10Value,
}: Inference): string[] {
  const value = log10Value === undefined ? [] : [`log10 of the assignment's weight = ${log10Value}`];
  if (exact)
    return [impossible ? "exact: no assignment has any weight" : "exact: by a junction tree", ...value];
  return [
    `an estimate by belief propagation, which ${converged ? "converged after" : "did not converge in"} ${counted(sweeps, "sweep")}`,
    `the ${engine} engine was chosen because ${engineReason}`,
    ...value,
  ];
}

function asText({ domains }: FactorModel, result: Inference): Iterable<string | Uint8Array> {
  if (result.marginals) return formatMarginals(domains, result.marginals);
  return result.assignment ? formatAssignment(result.assignment) : formatPartition(result.log10Z ?? NaN);
}

const FORMATS = { text: [".mar", ".pr", ".map", ".mpe", ".txt"], json: [".json"], npz: [".npz"] };

export const inferCommand: Command = {
  name: "infer",
  operands: "[file]",
  summary:
    "print the marginals, the partition function or the likeliest assignment of a model in the UAI format",
  example: "cavity infer network.uai --evidence network.uai.evid --task mar",
  options: ["evidence", ...INFER_OPTIONS, ...INPUT_OPTIONS, "output", "json", "quiet"],

  async run(invocation) {
    const { evidence: path, task, factorEdges } = invocation.flags;
    const format = outputFormat(invocation, FORMATS);
    if (factorEdges && format === "text")
      throw optionError(
        "edges",
        "the UAI result format has no place for --edges; add --json, or write a .npz file",
      );
    if (path === "-" && (invocation.operands.at(0) ?? "-") === "-")
      throw optionError("evidence", "the model and the evidence cannot both come from standard input");
    const write = invocation.sink();
    const model = await invocation.read((parsing) => new UaiReader(parsing));
    const evidence =
      path === undefined ? undefined : await invocation.read(() => new EvidenceReader(model), path);
    const result = await infer(model, {
      ...invocation.pickByPublicName(INFER_OPTIONS),
      evidence,
      ...runHooks(invocation),
    });
    if (result.advice) invocation.warn(result.advice);
    const tables = inferenceTables(model, result);
    if (format === "json") {
      const seconds = { ...result.stats.seconds, parse: invocation.parseSeconds, total: invocation.seconds };
      await write(formatJson({ ...tables.summary, ...tables.lists(), stats: { ...result.stats, seconds } }));
    } else if (result.impossible && task !== "pr") {
      const fault =
        path === undefined ? "every assignment has the weight 0" : "the evidence has the probability 0";
      throw new CavityError(
        "input",
        `${fault}, so there ${task === "map" ? "is no likeliest assignment" : "are no marginals"}`,
      );
    } else {
      for (const line of describe(result)) invocation.note(line);
      await write(format === "npz" ? formatNpz(tables.arrays()) : asText(model, result));
    }
    return 0;
  },
};
