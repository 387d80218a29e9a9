// One thread of `cavity batch`. The thread gets a job and answers with that file's line, or gets null to stop its work.
import { parentPort, workerData } from "node:worker_threads";
import { lineOf } from "./file-line.js";
import type { Job, Settings } from "./line.js";
import { taskOf } from "./tasks.js";

const settings = workerData as Settings;
const stop = new AbortController();
const shared = { task: taskOf(settings), settings, signal: stop.signal };

parentPort?.on("message", (job: Job | null) => {
  if (job === null) stop.abort();
  else void lineOf(job, shared).then((line) => parentPort?.postMessage(line));
});
