import { formatCnf, formatModel } from "../../formats/cnf-writer.js";
import { hiddenModel } from "../../problem/cnf/random-ksat.js";
import { drawXorSat, XORSAT_OPTIONS } from "../../problem/cnf/random-xorsat.js";
import type { Command } from "../command.js";
import { generate, SAMPLE_OPTIONS } from "../samples.js";

export const generateXorSatCommand: Command = {
  name: "generate xorsat",
  operands: "",
  summary: "write random k-XORSAT as DIMACS with xor lines",
  example: "cavity generate xorsat -k 3 --variables 200 --alpha 0.9 --planted -o xor.cnf",
  options: [...XORSAT_OPTIONS, ...SAMPLE_OPTIONS],

  run(invocation) {
    const sizes = { variables: invocation.require("variables"), alpha: invocation.require("alpha") };
    const options = { ...invocation.pick(XORSAT_OPTIONS), ...sizes };
    return generate(invocation, {
      name: "xorsat",
      ending: ".cnf",
      options: XORSAT_OPTIONS,
      instance: async (seed, pace) => formatCnf(await pace.finish(drawXorSat({ ...options, seed }))),
      solution: (seed) => formatModel(hiddenModel({ ...options, seed })),
    });
  },
};
