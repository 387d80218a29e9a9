import { byId, fillTable, grouped, html } from "../dom.js";
import { startJob } from "../worker/client.js";
import type { CheckReport, News } from "../worker/protocol.js";

function verdict({ adapter, validation: { passed, checks, failed } }: CheckReport): string {
  const outcome = passed
    ? `All ${checks} checks passed`
    : failed.length > 0
      ? `${failed.length} of ${checks} checks FAILED`
      : `Only ${checks} checks could be made`;
  if (!adapter) return `This browser offers no WebGPU, so only the CPU engine was checked. ${outcome}.`;
  return `${outcome} on ${adapter.name}${adapter.software ? ", which is software and no real GPU" : ""}.`;
}

function showPasses({ adapter, benchmark }: CheckReport): void {
  const gpu = benchmark.timings.find(({ engine }) => engine === "gpu");
  const passes = Object.entries(gpu?.passSeconds ?? {}).sort(([, a], [, b]) => b - a);
  const total = passes.reduce((sum, [, seconds]) => sum + seconds, 0);
  byId("no-passes").hidden = !gpu || total > 0;
  byId("passes").hidden = total === 0;
  fillTable(
    byId("passes"),
    ["pass", `ms in one solve${adapter?.software ? ", in software" : ""}`, "share"],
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

  function show(report: CheckReport): void {
    const { clauses, timings } = report.benchmark;
    status.textContent = verdict(report);
    byId("check-errors").replaceChildren(
      ...report.errors.map(({ part, message }) =>
        html("p", { class: "problem" }, `${part} failed: ${message}`),
      ),
    );
    fillTable(
      byId("timings"),
      ["engine", "ns per edge update", `solving ${grouped(clauses)} clauses`],
      timings.map(({ engine, nsPerEdge, status, stats }) => [
        engine === "gpu" && report.adapter?.software ? "gpu, in software" : engine,
        nsPerEdge.toPrecision(3),
        status === "sat" ? `${stats.seconds.total.toFixed(2)} s` : "not solved",
      ]),
    );
    showPasses(report);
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
