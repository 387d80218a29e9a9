import { formatCnf } from "../../formats/cnf-writer.js";
import { KSAT_OPTIONS, randomKSat } from "../../problem/cnf/random-ksat.js";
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
    await write(formatCnf(randomKSat({ ...invocation.pick(KSAT_OPTIONS), ...sizes })));
    return 0;
  },
};
