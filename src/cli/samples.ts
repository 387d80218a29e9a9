// What the `generate` commands share: one instance or many from consecutive seeds, and their hidden solutions.
import { join } from "node:path";
import { optionError, OPTIONS, publicName } from "../base/options.js";
import type { OptionName } from "../base/options.js";
import { Pace } from "../base/pace.js";
import { makeFolder, writeUnsyncedFile } from "../formats/files/output-file.js";
import type { Invocation } from "./invocation.js";
import { outputFormat } from "./output-format.js";

export const SAMPLE_OPTIONS = ["sampleCount", "solution", "generated"] as const;

type Chunks = Iterable<string | Uint8Array>;

export interface Source {
  /** The first word of a sample's file name, and the file's ending. */
  readonly name: string;
  readonly ending: string;
  /** The flags that decide an instance. */
  readonly options: readonly OptionName[];
  instance(seed: number, pace: Pace): Chunks | Promise<Chunks>;
  /** The text of an instance's hidden solution. Throws at once if there is none. */
  solution(seed: number): Chunks;
}

/**
 * The start of the samples' file names, such as "ksat-variables100-alpha4.2", so that several series can share a
 * folder.
 */
function seriesName({ flags }: Invocation, { name, options }: Source): string {
  const given = options.filter((option) => option !== "seed" && flags[option] !== undefined);
  const wordOf = (option: OptionName): string => {
    const { kind } = OPTIONS[option];
    return kind === "choice"
      ? String(flags[option])
      : `${publicName(option)}${kind === "switch" ? "" : flags[option]}`;
  };
  return [name, ...given.map(wordOf)].join("-");
}

async function writeSeries(
  invocation: Invocation,
  source: Source,
  first: number,
  count: number,
): Promise<void> {
  const { generated: folder, solution: solutions } = invocation.flags;
  if (folder === undefined || folder === "-")
    throw optionError("samples", "--samples needs a folder for --output");
  if (solutions === "-") throw optionError("solution", "--samples needs a folder for --solution");
  if (first + count - 1 > OPTIONS.seed.max)
    throw optionError("samples", `the last seed would be past ${OPTIONS.seed.max}`);
  const [pace, series] = [new Pace(invocation.stop), seriesName(invocation, source)];
  for (let seed = first; seed < first + count; seed++) {
    const name = `${series}-seed${String(seed).padStart(6, "0")}`;
    const solution = solutions === undefined ? undefined : source.solution(seed);
    const instance = await source.instance(seed, pace);
    if (seed === first) for (const path of [folder, solutions ?? folder]) makeFolder(path);
    writeUnsyncedFile(join(folder, name + source.ending), instance);
    if (solution) writeUnsyncedFile(join(solutions ?? folder, `${name}.sol`), solution);
    invocation.status.update(() => `c ${seed - first + 1} of ${count} written`);
    await pace.yield();
  }
}

export async function generate(invocation: Invocation, source: Source): Promise<number> {
  const { seed = OPTIONS.seed.default, sampleCount, solution, generated: output } = invocation.flags;
  if (sampleCount !== undefined) await writeSeries(invocation, source, seed, sampleCount);
  else {
    outputFormat(invocation, { text: [source.ending, ".dimacs", ".txt"] }, output);
    const [write, writeSolution] = [
      invocation.sink(output),
      solution !== undefined && invocation.sink(solution),
    ];
    const hidden = writeSolution && source.solution(seed);
    await write(await source.instance(seed, new Pace(invocation.stop)));
    if (writeSolution && hidden) await writeSolution(hidden);
  }
  return 0;
}
