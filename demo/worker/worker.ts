import { acquireGpu, messageOf, timingTable } from "#kinds";
import { CavityError, devices, measureGpu } from "cavity-sat";
import type { Job, Tell } from "./protocol.js";
import { runOnCpu, runRace, runSolve, runTrace } from "./solve-job.js";

const JOBS = { solve: runSolve, race: runRace, trace: runTrace, time: runOnCpu };

const stop = new AbortController();
const tell: Tell = (news) => postMessage(news);

async function runCheck(): Promise<void> {
  const onStatus = (status: string): void => tell({ kind: "status", text: `${status}…` });
  const report = await measureGpu({ wholeSuite: true, signal: stop.signal, onStatus });
  tell({ kind: "checked", report, timings: timingTable(report) });
}

async function runProbe(): Promise<void> {
  const adapter = (await devices()).at(0)?.name;
  const open = async (): Promise<undefined> => void (await acquireGpu()).close();
  tell({ kind: "probed", adapter, refusal: adapter && (await open().catch(messageOf)) });
}

onmessage = ({ data: job }: MessageEvent<Job | "stop">) => {
  if (job === "stop") return stop.abort();
  (job.kind === "check"
    ? runCheck()
    : job.kind === "probe"
      ? runProbe()
      : JOBS[job.kind](job, tell, stop.signal)
  ).catch((error: unknown) => {
    const details = error instanceof CavityError ? { code: error.code, option: error.option } : {};
    tell({ kind: "failed", message: messageOf(error), ...details });
  });
};
