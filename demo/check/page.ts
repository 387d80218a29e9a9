import type { GpuReport } from "cavity-sat";
import { byId, fillTable, html } from "../dom.js";
import { startJob } from "../worker/client.js";
import type { News } from "../worker/protocol.js";

function showPasses({ adapter, passSeconds, timings }: GpuReport): void {
  const gpu = timings.some((size) => size.gpu);
  const passes = Object.entries(passSeconds ?? {}).sort(([, a], [, b]) => b - a);
  const total = passes.reduce((sum, [, seconds]) => sum + seconds, 0);
  byId("no-passes").hidden = !gpu || total > 0;
  byId("passes").hidden = total === 0;
  fillTable(
    byId("passes"),
    ["pass", `ms${adapter?.software ? ", in software" : ""}`, "share"],
    passes.map(([name, seconds]) => [
      name,
      (1000 * seconds).toFixed(1),
      `${Math.round((100 * seconds) / total)}%`,
    ]),
  );
}

export function setUpCheck(): void {
  const [button, status, text] = [byId("check"), byId("check-status"), byId<HTMLTextAreaElement>("report")];
  let stop: (() => void) | undefined;

  function show(report: GpuReport, [header, ...rows]: string[][]): void {
    status.textContent = report.verdict;
    byId("check-errors").replaceChildren(
      ...report.errors.map(({ part, message }) =>
        html("p", { class: "problem" }, `${part} failed: ${message}`),
      ),
    );
    fillTable(byId("timings"), header, rows);
    showPasses(report);
    text.value = JSON.stringify({ ...report, browser: navigator.userAgent }, null, 2);
    byId("report-field").hidden = byId("copy").hidden = false;
  }

  function receive(news: News): void {
    if (news.kind === "status") return void (status.textContent = news.text);
    stop = undefined;
    button.textContent = "Run the checks";
    if (news.kind === "checked") show(news.report, news.timings);
    if (news.kind === "failed")
      status.textContent = news.code === "stopped" ? "Stopped." : `Failed: ${news.message}`;
  }

  button.addEventListener("click", () => {
    if (stop) return stop();
    button.textContent = "Stop";
    status.textContent = "Starting…";
    stop = startJob({ kind: "check" }, receive);
  });
  byId("copy").addEventListener("click", () => {
    text.select();
    // The clipboard needs a secure page and the user's permission. The selection works anywhere.
    Promise.resolve()
      .then(() => navigator.clipboard.writeText(text.value))
      .then(
        () => (byId("copy").textContent = "Copied"),
        () => (byId("copy").textContent = "Selected: now copy it"),
      );
  });
}
