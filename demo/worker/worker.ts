import { timingTable } from "#kinds";
import { CavityError, measureGpu } from "cavity-sat";
import type { Job, Tell } from "./protocol.js";
import { runRace, runSolve, runTrace } from "./solve-job.js";

const JOBS = { solve: runSolve, race: runRace, trace: runTrace };

const stop = new AbortController();
const tell: Tell = (news) => postMessage(news);

async function runCheck(): Promise<void> {
  const onStatus = (status: string): void => tell({ kind: "status", text: `${status}…` });
  const report = await measureGpu({ wholeSuite: true, signal: stop.signal, onStatus });
  tell({ kind: "checked", report, timings: timingTable(report) });
}

onmessage = ({ data: job }: MessageEvent<Job | "stop">) => {
  if (job === "stop") return stop.abort();
  (job.kind === "check" ? runCheck() : JOBS[job.kind](job, tell, stop.signal)).catch((error: unknown) => {
    const details = error instanceof CavityError ? { code: error.code, option: error.option } : {};
    tell({ kind: "failed", message: error instanceof Error ? error.message : String(error), ...details });
  });
};
