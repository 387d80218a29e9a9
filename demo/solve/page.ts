import { byId, clearProblems, grouped, html, showProblem } from "../dom.js";
import { startJob } from "../worker/client.js";
import type { News } from "../worker/protocol.js";
import { Settings } from "./settings.js";
import { Stage } from "./stage.js";

/** The user's own formula, and the control that it came from. */
interface Source {
  readonly name: string;
  readonly blob: Blob;
  readonly control: Element;
}

function onDrop(take: (file: File) => void): void {
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop" && event.dataTransfer.files.length > 0) take(event.dataTransfer.files[0]);
    });
  }
}

export function setUpSolve(): void {
  const [button, fileInput, pasted] = [
    byId("run"),
    byId<HTMLInputElement>("file"),
    byId<HTMLTextAreaElement>("pasted"),
  ];
  const stage = new Stage();
  const settings = new Settings(() => use(undefined));
  let source: Source | undefined;
  let running: { stop: () => void } | undefined;

  function use(next: Source | undefined): void {
    source = next;
    byId("source").hidden = !next;
    byId("source-name").textContent = next?.name ?? "";
    if (next?.control !== pasted) pasted.value = "";
    fileInput.value = "";
  }

  function fail({ message, code, option }: News & { kind: "failed" }): void {
    const aboutInput = code === "input" || code === "limit";
    const control = option
      ? settings.control(option)
      : aboutInput
        ? (source?.control ?? settings.control("variables"))
        : undefined;
    if (control) showProblem(control, source && aboutInput ? `${source.name}: ${message}` : message);
    stage.say(
      code === "stopped" ? "Stopped." : control ? "Not solved: see the message above." : `Failed: ${message}`,
    );
  }

  function receive(news: News): void {
    if (news.kind === "notice") byId("notices").append(html("li", {}, news.text));
    else if (news.kind === "progress") stage.update(news.progress);
    else if (news.kind === "picture") stage.picture.show(news.shades);
    else if (news.kind === "formula") {
      stage.begin(news.variables);
      stage.say(`${grouped(news.variables)} variables, ${grouped(news.clauses)} clauses…`);
    } else {
      running = undefined;
      button.textContent = "Solve";
      if (news.kind === "solved") stage.finish(news.result, news.formula);
      else if (news.kind === "failed") fail(news);
    }
  }

  function start(): void {
    running?.stop();
    clearProblems(settings.form);
    byId("notices").replaceChildren();
    stage.begin(0);
    stage.say(source ? "Reading the formula…" : "Drawing a formula…");
    button.textContent = "Stop";
    const run = { stop: startJob(settings.job(source?.blob), (news) => running === run && receive(news)) };
    running = run;
  }

  function takeFile(file: File): void {
    location.hash = "solve";
    use({ name: file.name, blob: file, control: fileInput });
    start();
  }

  settings.form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (running) running.stop();
    else start();
  });
  fileInput.addEventListener("change", () => fileInput.files?.[0] && takeFile(fileInput.files[0]));
  pasted.addEventListener("input", () =>
    use(
      pasted.value
        ? { name: "the pasted formula", blob: new Blob([pasted.value]), control: pasted }
        : undefined,
    ),
  );
  byId("forget").addEventListener("click", () => use(undefined));
  onDrop(takeFile);
}
