import { byId, fillTable, grouped } from "../dom.js";
import { startJob } from "../worker/client.js";
import type { CheckReport, News } from "../worker/protocol.js";

function verdict({ adapter, validation: { passed, checks, failed } }: CheckReport): string {
  const outcome = passed ? `All ${checks} checks passed` : `${failed.length} of ${checks} checks FAILED`;
  if (!adapter) return `This browser offers no WebGPU, so only the CPU engine was checked. ${outcome}.`;
  return `${outcome} on ${adapter.name}${adapter.software ? ", which is software and no real GPU" : ""}.`;
}

export function setUpCheck(): void {
  const [button, status, text] = [byId("check"), byId("check-status"), byId<HTMLTextAreaElement>("report")];
  let stop: (() => void) | undefined;

  function show(report: CheckReport): void {
    const { clauses, timings } = report.benchmark;
    status.textContent = verdict(report);
    fillTable(
      byId("timings"),
      ["engine", "ns per edge update", `solving ${grouped(clauses)} clauses`],
      timings.map(({ engine, nsPerEdge, status, stats }) => [
        engine,
        nsPerEdge.toPrecision(3),
        status === "sat" ? `${stats.seconds.total.toFixed(2)} s` : "not solved",
      ]),
    );
    text.value = JSON.stringify(report, null, 2);
    byId("report-field").hidden = byId("copy").hidden = false;
  }

  function receive(news: News): void {
    if (news.kind === "status") return void (status.textContent = news.text);
    stop = undefined;
    button.textContent = "Run the checks";
    if (news.kind === "checked") show(news.report);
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
