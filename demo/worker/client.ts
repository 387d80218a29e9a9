import type { Job, News, Tell } from "./protocol.js";

/** A worker that has not answered a stop in this time is ended, and its best assignment is lost. */
const GRACE_MS = 2000;

const isLast = ({ kind }: News): boolean => ["ended", "traced", "checked", "probed", "failed"].includes(kind);

/** Runs a job in a worker of its own. Returns a function that stops the job. */
export function startJob(job: Job, tell: Tell): () => void {
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  let over = false;
  const receive = (news: News): void => {
    if (over) return;
    over = isLast(news);
    if (over) worker.terminate();
    tell(news);
  };
  worker.onmessage = ({ data }: MessageEvent<News>) => receive(data);
  worker.onerror = ({ message }) =>
    receive({ kind: "failed", message: message || "the worker could not be started" });
  worker.postMessage(job);
  return () => {
    worker.postMessage("stop");
    setTimeout(() => receive({ kind: "failed", message: "interrupted", code: "stopped" }), GRACE_MS);
  };
}
