import { CavityError } from "../../base/errors.js";
import { optionError } from "../../base/options.js";
import { GRAPH_FILE_OPTIONS } from "../../formats/graph/options.js";
import { mayColorGraph } from "../../formats/graph/may-be-graph.js";
import { readerByHead, wholeFileReader } from "../../formats/held-readers.js";
import { claimsCost, kindOfFile, TELLING_BYTES } from "../../formats/kind-of-file.js";
import type { FileKind, KindName } from "../../formats/kind-of-file.js";
import type { Graph } from "../../problem/graph/graph.js";
import { INPUT_OPTIONS } from "../command.js";
import type { Command } from "../command.js";
import { fixedColorsFor } from "../fixed-colors.js";
import { complain, printJson, printLines } from "../terminal.js";

const EDGES_ADVICE = "a bare list of edges is read as a graph only with --colors";
const COST_ADVICE = "the answer claims a cost, which is checked for a CNF file only with --maxsat";

/** A file of bare numbers is read as a graph under `--colors`, and otherwise as a formula. */
function kindToRead({ name, guessed }: FileKind, colors: number | undefined): KindName {
  if (guessed) return colors === undefined ? "sat" : "coloring";
  if (colors === undefined || name === "coloring") return name;
  throw optionError("colors", "--colors is for graphs, and this file is not one");
}

export const verifyCommand: Command = {
  name: "verify",
  operands: "<file> [answer]",
  summary: "check any solver's answer to SAT, MAX-SAT, colouring or XCSP3; exits 1 unless it is a solution",
  example: "cavity formula.cnf | cavity verify formula.cnf -",
  options: ["colors", "fixed", "maxsat", ...GRAPH_FILE_OPTIONS, ...INPUT_OPTIONS, "json"],

  async run(invocation) {
    const [file, answerFile = "-"] = invocation.operands;
    const { colors, maxsat, format, names, json } = invocation.flags;
    if (file === "-" && answerFile === "-")
      throw new CavityError("option", "only one of the two files can be standard input");
    if (maxsat && colors !== undefined)
      throw optionError("maxsat", "--maxsat and --colors exclude each other");
    const isGraph = (format !== undefined && format !== "auto") || names === true;
    if (maxsat && isGraph)
      throw optionError("maxsat", "--format and --names are for graphs, not for --maxsat");
    const declared = maxsat ? "maxsat" : isGraph ? "coloring" : undefined;
    const { problemKinds } = await import("../../solvers/kinds.js");
    const kinds = problemKinds(colors ?? Infinity, { format, names });

    let kind = kinds.sat;
    /** The start of a file of bare numbers that is read as a formula. */
    let bareHead: Uint8Array | undefined;
    const problem = await invocation.read((parsing) =>
      readerByHead(TELLING_BYTES, (head) => {
        const found: FileKind = declared ? { name: declared, guessed: false } : kindOfFile(file, head);
        kind = kinds[kindToRead(found, colors)];
        if (found.guessed && colors === undefined) bareHead = head;
        if (bareHead && found.name === "coloring") parsing.onWarning?.(EDGES_ADVICE);
        return kind.reader(parsing);
      }),
    );
    if (kind === kinds.coloring)
      kind = problemKinds(
        colors ?? Infinity,
        {},
        await fixedColorsFor(invocation, problem as Graph),
      ).coloring;
    else invocation.refuse(["fixed"], "for graphs");
    const answerReader = wholeFileReader((answer) => {
      // Read as literals, a wrong colouring could pass for a model.
      if (bareHead && mayColorGraph(answer, bareHead))
        throw optionError("colors", "this is a colouring: give --colors");
      if (kind === kinds.sat && claimsCost(answer)) invocation.warn(COST_ADVICE);
      return kind.check(problem, answer);
    });
    const { verdict, sentence } = await invocation.read(() => answerReader, answerFile);

    if (json) await printJson(verdict);
    else if (verdict.valid) await printLines([sentence]);
    else complain(sentence);
    return verdict.valid ? 0 : 1;
  },
};
