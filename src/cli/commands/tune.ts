import { basename } from "node:path";
import { optionError, OPTIONS } from "../../base/options.js";
import { PARAMS_VERSION } from "../../experiments/tune/params.js";
import { tune } from "../../experiments/tune/tune.js";
import type { Score } from "../../experiments/tune/tune.js";
import { CnfReader } from "../../formats/cnf-reader.js";
import type { Formula } from "../../problem/cnf/formula.js";
import { INPUT_OPTIONS } from "../command.js";
import type { Command } from "../command.js";
import { progressOf } from "../status-line.js";

export const tuneCommand: Command = {
  name: "tune",
  operands: "<file...>",
  summary: "find ρ and σ for a class of formulas, and save them for solve --params",
  example: "cavity tune a.cnf b.cnf c.cnf --strategy cdcl --work 1e8 -o params.json",
  options: [
    "tunedStrategy",
    "biases",
    "runTime",
    "work",
    "candidates",
    "seed",
    "engine",
    "studyThreads",
    ...INPUT_OPTIONS,
    "output",
    "quiet",
  ],

  async run(invocation) {
    const {
      tunedStrategy: strategy = OPTIONS.tunedStrategy.default,
      biases,
      runTime,
      work,
      engine,
      studyThreads,
      ...flags
    } = invocation.flags;
    if (runTime !== undefined && work !== undefined)
      throw optionError("work", "give --time or --work, not both");
    const write = invocation.sink();
    const formulas: Formula[] = [];
    for (const path of invocation.operands)
      formulas.push(await invocation.read((parsing) => new CnfReader(parsing), path));

    const budget =
      work === undefined
        ? ({ unit: "seconds", limit: runTime ?? OPTIONS.runTime.default } as const)
        : ({ unit: "work", limit: work } as const);
    const threads =
      studyThreads ?? (engine === "gpu" || engine === "reference" ? undefined : OPTIONS.studyThreads.default);
    const start = invocation.seconds;
    const { tunedOn, heldOut, ...scores } = await tune(formulas, {
      options: { strategy, biases, engine, threads, signal: invocation.stop.signal },
      budget,
      candidates: flags.candidates ?? OPTIONS.candidates.default,
      seed: flags.seed ?? OPTIONS.seed.default,
      onRun: (done, total) =>
        invocation.status.update(() => progressOf(done, total, invocation.seconds - start)),
    });

    const describe = ({ rho, sigma, par10, solved, runs }: Score): string =>
      `ρ = ${rho}, σ = ${sigma}: PAR10 ${par10.toPrecision(3)} ${budget.unit}, ${solved} of ${runs} solved`;
    const better = scores.winner.par10 < scores.default.par10;
    invocation.note(`winner  ${describe(scores.winner)}`);
    invocation.note(`default ${describe(scores.default)}`);
    invocation.note(
      `on the ${heldOut.length} held-out files the winner is ${better ? "better" : "no better"} than the default`,
    );
    const names = (indices: number[]): string[] =>
      indices.map((index) => basename(invocation.operands[index]));
    const { rho, sigma } = scores.winner;
    const evaluation = { budget, ...scores, tunedOn: names(tunedOn), heldOut: names(heldOut) };
    await write([
      `${JSON.stringify({ version: PARAMS_VERSION, strategy, biases, rho, sigma, evaluation }, null, 2)}\n`,
    ]);
    return 0;
  },
};
