// One thread of `cavity batch`. The thread gets a file's name and answers with that file's line.
import { createReadStream } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";
import { CavityError, explainMemory, hasCode, messageOf } from "../../base/errors.js";
import { readFile } from "../../formats/files/read-file.js";
import { stoppedAnswer } from "../../search/answer.js";
import { Run } from "../../search/run.js";
import type { Answer } from "../../search/types.js";
import { checkFileName } from "../file-name.js";
import { kindOfBatch } from "./kind.js";
import { errorLine } from "./line.js";
import type { Line, Settings } from "./line.js";
import { systemPath } from "./names.js";

const settings = workerData as Settings;
const { strategy, seed, time, strict, relaxed, noModel } = settings;
const kind = kindOfBatch(settings);
const stop = new AbortController();

async function answerTo(file: string, onWarning: (message: string) => void): Promise<Answer<object>> {
  // This run's clock covers both reading and solving.
  const run = new Run({ strategy, seed, time, threads: 1, signal: stop.signal, onWarning });
  const parsing = { strict, relaxed, onWarning, fileName: file };
  let parse = 0;
  let answer: Answer<object>;
  try {
    const reader = kind.reader(parsing);
    const path = systemPath(file);
    const source = typeof path === "string" ? path : createReadStream(path);
    const problem = await readFile(source, reader, { ...parsing, time, signal: stop.signal });
    checkFileName(file, reader, onWarning);
    parse = run.budget.seconds;
    const options = { ...run.options, time: time && Math.max(0, time - parse) };
    answer = await kind.solve(problem, options, { overwrite: true });
  } catch (error) {
    if (!hasCode(error, "stopped")) throw error;
    answer = stoppedAnswer(run);
  }
  return {
    ...answer,
    engineReason: "batch solves each file on one thread",
    stats: { ...answer.stats, seconds: { ...answer.stats.seconds, parse, total: run.budget.seconds } },
  };
}

async function lineOf(file: string): Promise<Line> {
  const warnings: string[] = [];
  try {
    const answer = await answerTo(file, (message) => warnings.push(message));
    const text = JSON.stringify({
      file,
      ...answer,
      ...(noModel && { [kind.solutionKey]: undefined, names: undefined }),
      warnings: warnings.length > 0 ? warnings : undefined,
    });
    return { status: answer.status, text };
  } catch (thrown) {
    const error = explainMemory(thrown);
    return errorLine(
      file,
      error instanceof CavityError ? error.message : `internal error: ${messageOf(error)}`,
    );
  }
}

parentPort?.on("message", (file: string | null) => {
  if (file === null) stop.abort();
  else void lineOf(file).then((line) => parentPort?.postMessage(line));
});
