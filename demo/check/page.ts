import type { GpuReport } from "cavity-sat";
import { onAddress, shownPage } from "../address.js";
import { byId, download, fillTable, html, say } from "../dom.js";
import { startJob } from "../worker/client.js";
import type { News } from "../worker/protocol.js";

/** What the passes do, by the start of their labels. The last entry takes all others. */
const PASS_JOBS: [label: RegExp, job: string][] = [
  [/measure/, "Measuring the complexity Σ"],
  [/^clauses/, "Updating the messages of the clauses"],
  [/^variables/, "Combining the messages at each variable"],
  [/^(choose|plan|ties)/, "Testing for convergence, and choosing the variables to fix"],
  [/^drop/, "Dropping the clauses that are satisfied"],
  [/^/, "Setting up, and the rest"],
];

const NO_WEBGPU =
  "This browser offers no WebGPU, so there is no GPU to check. Use a recent browser with hardware acceleration turned on, on a page that is served over HTTPS.";

function showPasses({ adapter, passSeconds = {}, timings }: GpuReport): void {
  const seconds = new Map<string, number>();
  for (const [label, own] of Object.entries(passSeconds)) {
    const [, job] = PASS_JOBS.find(([pattern]) => pattern.test(label)) ?? [];
    if (job) seconds.set(job, (seconds.get(job) ?? 0) + own);
  }
  const total = [...seconds.values()].reduce((sum, own) => sum + own, 0);
  byId("no-passes").hidden = total > 0 || !timings.some(({ gpu }) => gpu);
  byId("pass-times").hidden = total === 0;
  const rows = [...seconds]
    .sort(([, a], [, b]) => b - a)
    .map(([job, own]) => [job, `${Math.round((100 * own) / total)}%`]);
  fillTable(byId("passes"), ["passes", `share${adapter?.software ? ", in software" : ""}`], rows);
}

function showReport(report: GpuReport, [header, ...rows]: string[][]): void {
  say("check-status", report.verdict);
  byId("check-errors").replaceChildren(
    ...report.errors.map(({ part, message }) =>
      html("p", { class: "problem" }, `${part} failed: ${message}`),
    ),
  );
  fillTable(byId("timings"), header, rows);
  showPasses(report);
  byId<HTMLTextAreaElement>("report").value = JSON.stringify(
    { ...report, browser: navigator.userAgent },
    null,
    2,
  );
}

function offerReport(offered: boolean): void {
  for (const id of ["findings", "save", "copy"]) byId(id).hidden = !offered;
  say("copy", "Copy the report");
}

export function setUpCheck(): void {
  const [button, text] = [byId("check"), byId<HTMLTextAreaElement>("report")];
  let label = button.textContent;
  let stop: (() => void) | undefined;
  let probed = false;

  function warnOfMissingDevice(news: News): void {
    if (news.kind !== "probed" || (news.adapter && !news.refusal)) return;
    const notice = news.adapter
      ? `This browser lists ${news.adapter}, but ${news.refusal}. Restart the browser, or update the graphics driver.`
      : NO_WEBGPU;
    byId("check-notices").append(html("li", {}, notice));
    label = "Check the CPU engine only";
    if (!stop) button.textContent = label;
  }

  function receive(news: News): void {
    if (news.kind === "status") return say("check-status", news.text);
    stop = undefined;
    button.textContent = label;
    if (news.kind === "checked") showReport(news.report, news.timings);
    if (news.kind === "failed")
      say("check-status", news.code === "stopped" ? "Stopped." : `Failed: ${news.message}`);
    offerReport(news.kind === "checked");
  }

  onAddress(() => {
    if (shownPage() !== "check" || probed) return;
    probed = true;
    startJob({ kind: "probe" }, warnOfMissingDevice);
  });
  button.addEventListener("click", () => {
    if (stop) return stop();
    button.textContent = "Stop";
    say("check-status", "Starting…");
    offerReport(false);
    stop = startJob({ kind: "check" }, receive);
  });
  byId("save").addEventListener("click", () => download("gpu-report.json", [text.value]));
  byId("copy").addEventListener("click", () => {
    text.select();
    // The clipboard needs a secure page and the user's permission. The selection works anywhere.
    Promise.resolve()
      .then(() => navigator.clipboard.writeText(text.value))
      .then(
        () => say("copy", "Copied"),
        () => say("copy", "Selected: now copy it"),
      );
  });
}
