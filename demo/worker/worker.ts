import { CavityError } from "cavity-sat";
import { runCheck } from "./check-job.js";
import type { Job, Tell } from "./protocol.js";
import { runSolve } from "./solve-job.js";

const stop = new AbortController();
const tell: Tell = (news) => postMessage(news);

onmessage = ({ data: job }: MessageEvent<Job | "stop">) => {
  if (job === "stop") return stop.abort();
  (job.kind === "solve" ? runSolve(job, tell, stop.signal) : runCheck(tell, stop.signal)).catch(
    (error: unknown) => {
      const details = error instanceof CavityError ? { code: error.code, option: error.option } : {};
      tell({ kind: "failed", message: error instanceof Error ? error.message : String(error), ...details });
    },
  );
};
