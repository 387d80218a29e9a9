// The two ways to work through a batch: a thread for each core, or one GPU that takes many small files at once.
import { createRequire } from "node:module";
import { join } from "node:path";
import { range } from "../../base/arrays.js";
import { inGroups } from "../../base/in-groups.js";
import { Crowd } from "../../engine/gpu/crowd.js";
import { acquireGpu } from "../../engine/gpu/device.js";
import { statOf } from "../../formats/files/descriptors.js";
import { lineOf } from "./file-line.js";
import type { Entry } from "./files.js";
import { errorLine } from "./line.js";
import type { Line, Settings } from "./line.js";
import { systemPath } from "./names.js";
import { SolverThread } from "./solver-thread.js";
import type { BatchTask } from "./tasks.js";

export interface Batch {
  readonly task: BatchTask;
  readonly settings: Settings;
  readonly entries: AsyncGenerator<Entry>;
  readonly signal: AbortSignal;
  onLine(this: void, line: Line): Promise<void>;
}

export async function onThreads({ settings, entries, signal, onLine }: Batch, jobs: number): Promise<void> {
  // The thread's script is not in the command's bundle, so its path is found from the package's entry point.
  const script = join(createRequire(import.meta.url).resolve("cavity-sat"), "../cli/batch/worker.js");
  const threads = range(jobs).map(() => new SolverThread(script, settings));
  signal.addEventListener("abort", () => threads.forEach((thread) => thread.stop()));
  const work = async (thread: SolverThread): Promise<void> => {
    for (let next = await entries.next(); !next.done && !signal.aborted; next = await entries.next()) {
      const { error, ...job } = next.value;
      await onLine(error === undefined ? await thread.solve(job) : errorLine(job.file, error));
    }
  };
  try {
    await Promise.all(threads.map(work));
  } finally {
    await Promise.all(threads.map((thread) => thread.close()));
  }
}

/** About the bytes of DIMACS for each literal. */
const BYTES_PER_LITERAL = 4;
/** A file counts as at least this many literals, so that a group of tiny files does not fill the host's memory. */
const LEAST_SIZE = 1000;

/**
 * Works through a batch on the GPU. Returns a comment on the dispatches that swept small files together, if there were
 * any.
 */
export async function onGpu({ task, settings, entries, signal, onLine }: Batch): Promise<string | undefined> {
  const gpu = await acquireGpu();
  try {
    const crowd = new Crowd(gpu.device);
    const sizeOf = ({ file }: Entry): number =>
      Math.max(LEAST_SIZE, Number(statOf(systemPath(file))?.size ?? 0) / BYTES_PER_LITERAL);
    for await (const group of inGroups(entries, sizeOf, task.crowds ? crowd.room : 0)) {
      if (signal.aborted) break;
      // The files of a group wait for each other, so they pool their time.
      const time = settings.time && group.length * settings.time;
      const shared = { task, settings: { ...settings, time }, signal, device: gpu.device, crowd };
      await Promise.all(
        group.map(async ({ error, ...job }) =>
          onLine(error === undefined ? await lineOf(job, shared) : errorLine(job.file, error)),
        ),
      );
    }
    const { dispatches } = crowd.traffic;
    return dispatches > 0
      ? `small files were swept together in ${dispatches} dispatches on ${gpu.name}`
      : undefined;
  } finally {
    gpu.close();
  }
}
