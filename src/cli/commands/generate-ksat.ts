import { Pace } from "../../base/pace.js";
import { formatCnf } from "../../formats/cnf-writer.js";
import { drawKSat, KSAT_OPTIONS } from "../../problem/cnf/random-ksat.js";
import type { Command } from "../command.js";

export const generateKSatCommand: Command = {
  name: "generate ksat",
  operands: "",
  summary: "write a random k-SAT formula as DIMACS CNF",
  example: "cavity generate ksat -k 3 --variables 250000 --alpha 4.2 -o formula.cnf",
  options: [...KSAT_OPTIONS, "output"],

  async run(invocation) {
    const sizes = { variables: invocation.require("variables"), alpha: invocation.require("alpha") };
    const write = invocation.sink();
    const drawing = drawKSat({ ...invocation.pick(KSAT_OPTIONS), ...sizes });
    await write(formatCnf(await new Pace(invocation.stop).finish(drawing)));
    return 0;
  },
};
