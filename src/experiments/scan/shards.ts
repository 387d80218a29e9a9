// How the runs of a scan are shared among processes.
import { quote } from "../../base/errors.js";
import { optionError } from "../../base/options.js";
import { keyOf, numberIn, plannedRun, runCount } from "./plan.js";
import type { Plan } from "./plan.js";
import type { ScanRecord } from "./records.js";

export interface Shard {
  /** The shard's number, from 1. */
  readonly index: number;
  readonly count: number;
}

/**
 * Whether a run belongs to a shard. The runs are dealt out in a rotating order, so that no shard gets all the runs of
 * one hard density.
 */
export function isInShard(run: number, { index, count }: Shard): boolean {
  return (run + Math.floor(run / count)) % count === index - 1;
}

export const RESUBMIT_ADVICE =
  "to resume, submit the whole array again, or give this task its own --shard I/N";

/** The share named by `--shard`, else that of this task in a Slurm job array, else the whole. */
export function shardOf(text: string | undefined, env: Readonly<Record<string, string | undefined>>): Shard {
  if (text !== undefined) {
    const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
    if (!(index >= 1 && index <= count))
      throw optionError("shard", `shard must be I/N with I from 1 to N, not ${quote(text)}`);
    return { index, count };
  }
  if (env.SLURM_ARRAY_TASK_ID === undefined) return { index: 1, count: 1 };
  const slurm = (name: string, otherwise: number): number =>
    Number(env[`SLURM_ARRAY_TASK_${name}`] ?? otherwise);
  const [id, first] = [slurm("ID", NaN), slurm("MIN", 0)];
  const count = slurm("COUNT", (slurm("MAX", NaN) - first) / slurm("STEP", 1) + 1);
  if (count === 1 && id > 1)
    throw optionError(
      "shard",
      `this Slurm array has only task ${id}, which does not tell its share; ${RESUBMIT_ADVICE}`,
    );
  // For a list such as 0,4,8, Slurm gives the step as 1.
  const step = count === 1 ? 1 : (slurm("MAX", first + (count - 1) * slurm("STEP", 1)) - first) / (count - 1);
  const index = (id - first) / step + 1;
  if (!Number.isInteger(step) || !Number.isInteger(index) || index < 1 || index > count)
    throw optionError(
      "shard",
      "the Slurm job array is not evenly spaced, so give each task its own --shard I/N",
    );
  return { index, count };
}

/**
 * A shard's runs, and those of them that its file lacks. Extending a scan renumbers the runs. So a run stays with the
 * shard that had it under the earliest of the file's plans that has the run.
 */
export function runsOf(
  plan: Plan,
  shard: Shard,
  stored: readonly ScanRecord[],
): { own: number[]; left: number[] } {
  const earlier = [...new Set(stored.map((record) => record.plan))];
  const finished = new Set(stored.map(keyOf));
  const own: number[] = [];
  for (let run = 0; run < runCount(plan); run++) {
    const first = earlier
      .map((other) => numberIn(other, plannedRun(plan, run)))
      .find((number) => number >= 0);
    if (isInShard(first ?? run, shard)) own.push(run);
  }
  return {
    own,
    left: finished.size === 0 ? own : own.filter((run) => !finished.has(keyOf(plannedRun(plan, run)))),
  };
}

/** Whether a file was written by this shard. A shard makes its runs in order, so its own file begins with them. */
export function fitsShard(shard: Shard, stored: readonly ScanRecord[]): boolean {
  const first = stored.filter(({ plan }) => plan === stored[0].plan);
  let run = -1;
  return first.every((record) => {
    do run++;
    while (!isInShard(run, shard));
    return record.run === run;
  });
}
