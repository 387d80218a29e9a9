import { formatCnf, randomKSat } from "cavity-sat";
import { byId, download, html } from "../dom.js";
import { startJob } from "../worker/client.js";
import type { SolveJob, Subject } from "../worker/protocol.js";
import { answerFile } from "./verdict.js";
import type { Result } from "./verdict.js";

function offer(label: string, act: (button: HTMLButtonElement) => void): void {
  const button = html(
    "button",
    { type: "button", "aria-label": `Download the ${label.toLowerCase()}` },
    `↓ ${label}`,
  );
  button.addEventListener("click", () => act(button));
  byId("downloads").append(button);
}

export function offerDownloads(
  job: SolveJob,
  subject: Subject,
  result: Result,
  signal: AbortSignal,
  onFailure: (message: string) => void,
): void {
  const [{ source }, { engine, stats, hasSteps }, answer] = [job, result, answerFile(result, subject)];
  if (answer) offer("Answer", () => download("answer.txt", answer));
  if (!("blob" in source)) offer("Formula", () => download("formula.cnf", formatCnf(randomKSat(source))));
  if (!hasSteps) return;
  offer("Trace", (button) => {
    button.disabled = true;
    // The library takes the reference engine for a forest by itself.
    const options = {
      ...job.options,
      engine: engine === "gpu" || job.options.engine === engine ? engine : "cpu",
    } as const;
    const stop = startJob({ ...job, kind: "trace", options, sweeps: stats.sweeps }, (news) => {
      if (signal.aborted) return;
      button.disabled = false;
      if (news.kind === "traced") download("trace.jsonl", [news.trace]);
      if (news.kind === "failed") onFailure(`The trace failed: ${news.message}`);
    });
    signal.addEventListener("abort", stop);
  });
}
