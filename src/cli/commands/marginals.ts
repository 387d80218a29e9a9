import { range } from "../../base/arrays.js";
import { counted } from "../../base/counted.js";
import { CnfReader } from "../../formats/cnf-reader.js";
import { GraphReader } from "../../formats/graph/graph-reader.js";
import { GRAPH_FILE_OPTIONS } from "../../formats/graph/options.js";
import { formatNpz } from "../../formats/npz.js";
import { formatCsv, formatJson, Rows } from "../../formats/records.js";
import { COLOR_MARGINALS_OPTIONS, colorMarginals } from "../../inference/color-marginals.js";
import type { ColorMarginalsOptions } from "../../inference/color-marginals.js";
import { edgeRows, findMarginals, MARGINALS_OPTIONS } from "../../inference/marginals.js";
import type { Marginals } from "../../inference/marginals.js";
import { failedLine, runHooks } from "../answer.js";
import { INPUT_OPTIONS } from "../command.js";
import type { Command } from "../command.js";
import { fixedColorsFor } from "../fixed-colors.js";
import type { Invocation } from "../invocation.js";
import { outputFormat } from "../output-format.js";
import { coloringTables, formulaTables } from "../tables.js";
import type { Tables } from "../tables.js";

/** A result, with the comments that go with it and its form as CSV. */
interface Presentation {
  readonly tables: Tables;
  readonly notes: string[];
  csv(): Iterable<string>;
}

type Figures = Pick<Marginals, "converged" | "sweeps" | "complexity" | "engine" | "engineReason">;

/** The comments on a result. `remark` ends the comment about convergence, which is left out if there is no remark. */
function notesOn(
  { converged, sweeps, complexity, engine, engineReason }: Figures,
  size: number,
  remark?: string,
): string[] {
  return [
    converged &&
      remark !== undefined &&
      `converged after ${counted(sweeps, "sweep")} on the ${engine} engine${remark}`,
    `the ${engine} engine was chosen because ${engineReason}`,
    complexity !== undefined &&
      `complexity Σ = ${complexity.toPrecision(6)}, Σ/N = ${(complexity / Math.max(1, size)).toPrecision(4)}`,
  ].filter((note) => typeof note === "string");
}

async function marginalsOfFormula(invocation: Invocation): Promise<Presentation> {
  invocation.refuse(["fixed", ...GRAPH_FILE_OPTIONS], "for graphs, which need --colors");
  const { algorithm, rho, sigma } = invocation.flags;
  const { assumptions } = invocation;
  const formula = await invocation.read((parsing) => new CnfReader(parsing));
  const options = { ...invocation.pick(MARGINALS_OPTIONS), assumptions, ...runHooks(invocation) };
  const result = await invocation.aboutInput(findMarginals(formula, options));
  const { contradiction, failed, advice, forest } = result;
  if (contradiction) invocation.warn(`contradiction: ${contradiction.message}`);
  if (failed) invocation.warn(failedLine(failed));
  if (advice) invocation.warn(advice);
  const hint =
    (algorithm ?? rho ?? sigma ?? "bp") === "bp"
      ? "; these are estimates, and --exact gives the true shares"
      : "";
  const remark = contradiction?.proven ? undefined : forest ? "; the formula is a forest" : hint;
  const columns = [
    "variable",
    "true",
    "false",
    "free",
    ...(algorithm === "wp" ? (["field"] as const) : []),
  ] as const;
  return {
    tables: formulaTables(formula.variables, result),
    notes: result.sweeps === 0 ? ["exact: by complete search"] : notesOn(result, formula.variables, remark),
    csv() {
      const edges = edgeRows(result);
      return edges
        ? formatCsv(["clause", "literal", "message"], edges)
        : formatCsv(columns, result.variables);
    },
  };
}

async function marginalsOfGraph(invocation: Invocation, colors: number): Promise<Presentation> {
  invocation.refuse(["assume", "rho", "sigma", "schedule"], "for formulas, not for --colors");
  const graph = await invocation.read(
    (parsing) => new GraphReader({ ...parsing, ...invocation.pick(GRAPH_FILE_OPTIONS) }),
  );
  const fixed = await fixedColorsFor(invocation, graph);
  const options = invocation.pick(COLOR_MARGINALS_OPTIONS) as ColorMarginalsOptions;
  const result = await colorMarginals(graph, colors, { ...options, fixed, ...runHooks(invocation) });
  const { weights, messages, senders = [], receivers = [], advice, exact } = result;
  if (advice) invocation.warn(advice);
  const nameOf = (index: number): string | number => graph.names?.[index] ?? index + (graph.firstVertex ?? 1);
  const names = range(colors).map((color) => `color${color + 1}`);
  const cellsOf = (entries: Float64Array, columns: string[], row: number): object =>
    Object.fromEntries(columns.map((name, column) => [name, entries[row * columns.length + column]]));
  const ofVertex = (index: number): object => ({
    vertex: nameOf(index),
    ...cellsOf(weights, [...names, "free"], index),
  });
  const endsOf = (arc: number): object => ({
    sender: nameOf(senders[arc] - 1),
    receiver: nameOf(receivers[arc] - 1),
  });
  return {
    tables: coloringTables(colors, result),
    notes: exact ? ["exact: by a junction tree"] : notesOn(result, graph.vertices, ""),
    csv: () =>
      messages
        ? formatCsv<string>(
            ["sender", "receiver", ...names],
            new Rows(senders.length, (arc) => ({ ...endsOf(arc), ...cellsOf(messages, names, arc) })),
          )
        : formatCsv<string>(
            ["vertex", ...names, "free"],
            new Rows(graph.vertices, (index) => ({ ...ofVertex(index) })),
          ),
  };
}

export const marginalsCommand: Command = {
  name: "marginals",
  operands: "[file]",
  summary:
    "print each variable's weights under WP, BP, SP or ρσPMP, or its exact share of the models, as CSV, JSON or NumPy's .npz; with --colors, those of a graph's vertices",
  example: "cavity marginals formula.cnf --algorithm sp -o weights.csv",
  options: [
    "assume",
    ...MARGINALS_OPTIONS,
    "colors",
    "fixed",
    ...GRAPH_FILE_OPTIONS,
    ...INPUT_OPTIONS,
    "output",
    "json",
    "quiet",
  ],

  async run(invocation) {
    const { colors } = invocation.flags;
    const format = outputFormat(invocation, { csv: [".csv"], json: [".json"], npz: [".npz"] });
    const write = invocation.sink();
    const presentation = await (colors === undefined
      ? marginalsOfFormula(invocation)
      : marginalsOfGraph(invocation, colors));
    const { tables, notes } = presentation;
    if (format === "json") await write(formatJson({ ...tables.summary, ...tables.lists() }));
    else {
      for (const note of notes) invocation.note(note);
      await write(format === "npz" ? formatNpz(tables.arrays()) : presentation.csv());
    }
    return 0;
  },
};
