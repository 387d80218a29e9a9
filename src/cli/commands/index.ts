import type { Command } from "../command.js";
import { batchCommand } from "./batch.js";
import { colorCommand } from "./color.js";
import { countCommand } from "./count.js";
import { cspCommand } from "./csp.js";
import { decimateCommand } from "./decimate.js";
import { devicesCommand } from "./devices.js";
import { generateGraphCommand } from "./generate-graph.js";
import { generateKSatCommand } from "./generate-ksat.js";
import { generateXorSatCommand } from "./generate-xorsat.js";
import { inferCommand } from "./infer.js";
import { marginalsCommand } from "./marginals.js";
import { maxsatCommand } from "./maxsat.js";
import { reportCommand } from "./report.js";
import { sampleCommand } from "./sample.js";
import { scanCommand } from "./scan.js";
import { solveCommand } from "./solve.js";
import { tuneCommand } from "./tune.js";
import { validateCommand } from "./validate.js";
import { verifyCommand } from "./verify.js";

/** All commands, in the order of the help. */
export const COMMANDS: readonly Command[] = [
  solveCommand,
  decimateCommand,
  batchCommand,
  maxsatCommand,
  generateKSatCommand,
  generateXorSatCommand,
  generateGraphCommand,
  verifyCommand,
  validateCommand,
  devicesCommand,
  marginalsCommand,
  countCommand,
  sampleCommand,
  inferCommand,
  colorCommand,
  cspCommand,
  scanCommand,
  reportCommand,
  tuneCommand,
];
