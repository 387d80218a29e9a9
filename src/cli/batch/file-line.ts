// Does a batch's task on one file, and makes that file's line.
import { createReadStream } from "node:fs";
import { CavityError, explainMemory, messageOf } from "../../base/errors.js";
import { Pace } from "../../base/pace.js";
import type { Crowd } from "../../engine/gpu/crowd.js";
import { writeUnsyncedFile } from "../../formats/files/output-file.js";
import { readFile } from "../../formats/files/read-file.js";
import { formatNpz } from "../../formats/npz.js";
import { formatJson } from "../../formats/records.js";
import type { Stats } from "../../search/types.js";
import { checkFileName } from "../file-name.js";
import type { Tables } from "../tables.js";
import { errorLine } from "./line.js";
import type { Job, Line, Settings } from "./line.js";
import { systemPath } from "./names.js";
import { optionsOf } from "./tasks.js";
import type { BatchTask, Work } from "./tasks.js";

/** What all files on one thread share. */
export interface Shared {
  readonly task: BatchTask;
  readonly settings: Settings;
  readonly signal: AbortSignal | undefined;
  readonly device?: GPUDevice;
  readonly crowd?: Crowd;
}

/** The work on one file. Its clock covers both reading and solving. */
class FileWork implements Work {
  readonly warnings: string[] = [];
  readonly crowd: Crowd | undefined;
  private readonly clock = new Pace();
  private parse = 0;

  constructor(
    readonly file: string,
    private readonly shared: Shared,
  ) {
    this.crowd = shared.crowd;
  }

  readonly read: Work["read"] = async (makeReader, file = this.file) => {
    const { strict, relaxed } = this.shared.settings;
    const { time, signal, onWarning } = this.options();
    const parsing = { strict, relaxed, onWarning, fileName: file };
    const [reader, path] = [makeReader(parsing), systemPath(file)];
    try {
      const problem = await readFile(typeof path === "string" ? path : createReadStream(path), reader, {
        ...parsing,
        time,
        signal,
      });
      checkFileName(file, reader, (message) => onWarning?.(message));
      this.parse = this.clock.seconds;
      return problem;
    } catch (cause) {
      throw file !== this.file && cause instanceof CavityError
        ? new CavityError(cause.code, `${file}: ${cause.message}`)
        : cause;
    }
  };

  options(): ReturnType<Work["options"]> {
    const { task, settings, signal, device } = this.shared;
    const { time, batchEngine = "cpu" } = settings;
    return {
      ...optionsOf(task, settings),
      signal,
      device,
      threads: batchEngine === "cpu" ? 1 : undefined,
      engine: batchEngine === "cpu" ? undefined : batchEngine,
      time: time && Math.max(0, time - this.clock.seconds),
      onWarning: (message) => this.warnings.push(message),
    };
  }

  /** The fields of a file's line that replace those of the library's result. */
  corrections({ stats }: { stats?: Stats }): object {
    return {
      ...(this.shared.device ? {} : { engineReason: "batch gives each file one thread" }),
      stats: stats && {
        ...stats,
        seconds: { ...stats.seconds, parse: this.parse, total: this.clock.seconds },
      },
      warnings: this.warnings.length > 0 ? this.warnings : undefined,
    };
  }
}

/** The fields of a file's line. If there is an output file, the arrays go there and not into the line. */
function presented(tables: Tables, output: string | undefined): { status: string; fields: object } {
  const status = tables.impossible ? "impossible" : tables.summary.converged ? "converged" : "unconverged";
  if (output === undefined) return { status, fields: { ...tables.summary, ...tables.lists() } };
  writeUnsyncedFile(output, formatNpz(tables.arrays()));
  return { status, fields: { output, ...tables.summary } };
}

export async function lineOf({ file, output }: Job, shared: Shared): Promise<Line> {
  const work = new FileWork(file, shared);
  try {
    const result = await shared.task.run(work);
    const { status, fields } = "summary" in result ? presented(result, output) : result;
    return {
      status,
      text: [...formatJson({ file, ...fields, ...work.corrections(fields) })].join("").trimEnd(),
    };
  } catch (thrown) {
    const error = explainMemory(thrown);
    return errorLine(
      file,
      error instanceof CavityError ? error.message : `internal error: ${messageOf(error)}`,
    );
  }
}
