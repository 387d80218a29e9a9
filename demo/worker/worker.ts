import { CavityError } from "cavity-sat";
import { runCheck } from "./check-job.js";
import type { Job, Tell } from "./protocol.js";
import { runRace, runSolve, runTrace } from "./solve-job.js";

const JOBS = { solve: runSolve, race: runRace, trace: runTrace };

const stop = new AbortController();
const tell: Tell = (news) => postMessage(news);

onmessage = ({ data: job }: MessageEvent<Job | "stop">) => {
  if (job === "stop") return stop.abort();
  (job.kind === "check" ? runCheck(tell, stop.signal) : JOBS[job.kind](job, tell, stop.signal)).catch(
    (error: unknown) => {
      const details = error instanceof CavityError ? { code: error.code, option: error.option } : {};
      tell({ kind: "failed", message: error instanceof Error ? error.message : String(error), ...details });
    },
  );
};
