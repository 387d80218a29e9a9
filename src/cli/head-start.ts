// Starts threads, or opens a device and compiles its shaders, while a formula is being read.
import { Helper } from "../base/helpers.js";
import { threadsFor } from "../base/threads.js";
import { threadsWorth } from "../engine/engine.js";
import { CnfReader } from "../formats/cnf-reader.js";
import type { Formula } from "../problem/cnf/formula.js";
import type { Run } from "../search/run.js";
import { strategyOf, strategyRule } from "../solvers/sat/strategies.js";
import type { SolveOptions } from "../solvers/sat/types.js";
import type { Invocation } from "./invocation.js";

/** The bytes that a literal takes in the plain text of a large formula. */
const BYTES_PER_LITERAL = 8;

export async function readWithHeadStart(invocation: Invocation, run: Run<SolveOptions>): Promise<Formula> {
  const bytes = invocation.inputBytes;
  Helper.prepare(threadsFor(run.budget, threadsWorth(bytes / BYTES_PER_LITERAL)) - 1);
  invocation.beforeExit = () => run.engines.starting;
  const { decimates } = strategyOf(run.options.strategy);
  const headStart = (clauseLengths: number[]): Promise<void> =>
    run.engines.headStart(
      strategyRule(run.options),
      decimates ? bytes / BYTES_PER_LITERAL : 0,
      clauseLengths,
    );
  // The device is opened before any reading. Opening blocks this thread anyway, and each of its steps would otherwise
  // wait for a piece of the file to be parsed.
  await headStart([]);
  class Reader extends CnfReader {
    override write(chunk: Uint8Array): void {
      const known = this.firstLength;
      super.write(chunk);
      if (!known && this.firstLength) void headStart([this.firstLength]);
    }
  }
  return invocation.read((parsing) => new Reader(parsing));
}
