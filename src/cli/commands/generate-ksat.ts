import { formatClauses, formatModel } from "../../formats/cnf-writer.js";
import { TextWriter } from "../../formats/text-writer.js";
import { checkKSatOptions, hiddenModel, KSAT_OPTIONS, startKSat } from "../../problem/cnf/random-ksat.js";
import type { RandomKSatOptions } from "../../problem/cnf/random-ksat.js";
import type { Command } from "../command.js";
import { generate, SAMPLE_OPTIONS } from "../samples.js";

/** The formula's text, in parts that are drawn on demand, so that drawing ends when the reader of a pipe has gone. */
function* formatAsDrawn(options: RandomKSatOptions): Generator<Uint8Array> {
  const { maker, clauses, drawing } = startKSat(options);
  const writer = new TextWriter();
  writer.text(`p cnf ${maker.variables} ${clauses}\n`);
  for (let written = 0; written < clauses;) {
    drawing.next();
    const drawn = maker.formula;
    const fresh = { ...drawn, clauses: drawn.clauses - written, offsets: drawn.offsets.subarray(written) };
    yield* formatClauses(fresh, "", writer);
    yield writer.take();
    written = drawn.clauses;
  }
  yield writer.take();
}

export const generateKSatCommand: Command = {
  name: "generate ksat",
  operands: "",
  summary: "write a random k-SAT formula as DIMACS CNF",
  example: "cavity generate ksat -k 3 --variables 250000 --alpha 4.2 -o formula.cnf",
  options: [...KSAT_OPTIONS, ...SAMPLE_OPTIONS],

  run(invocation) {
    const sizes = { variables: invocation.require("variables"), alpha: invocation.require("alpha") };
    const options = { ...invocation.pick(KSAT_OPTIONS), ...sizes };
    checkKSatOptions(options);
    return generate(invocation, {
      name: "ksat",
      ending: ".cnf",
      options: KSAT_OPTIONS,
      instance: (seed) => formatAsDrawn({ ...options, seed }),
      solution: (seed) => formatModel(hiddenModel({ ...options, seed })),
    });
  },
};
