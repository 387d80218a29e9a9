import type { Command } from "../command.js";
import { countCommand } from "./count.js";
import { devicesCommand } from "./devices.js";
import { generateKSatCommand } from "./generate-ksat.js";
import { marginalsCommand } from "./marginals.js";
import { solveCommand } from "./solve.js";
import { validateCommand } from "./validate.js";
import { verifyCommand } from "./verify.js";

/** In the order of the help. */
export const COMMANDS: readonly Command[] = [
  solveCommand,
  generateKSatCommand,
  verifyCommand,
  validateCommand,
  devicesCommand,
  marginalsCommand,
  countCommand,
];
