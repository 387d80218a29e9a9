import { formatCnf, formatModel } from "cavity-sat";
import type { Formula, Progress, SolveResult } from "cavity-sat";
import { byId, compact, download, grouped, html } from "../dom.js";
import { Chart } from "./chart.js";
import { Picture } from "./picture.js";

const DOING = {
  propagate: "Passing messages",
  decimate: "Fixing variables",
  walk: "Finishing by local search",
  search: "Searching",
};

function describe(result: SolveResult, formula: Formula): string {
  const time = `${result.stats.seconds.total.toFixed(2)} s`;
  if (result.status === "sat")
    return `Satisfiable: all ${grouped(formula.clauses)} clauses checked, in ${time}.`;
  if (result.status === "unsat") return `Unsatisfiable: proved in ${time}.`;
  return result.reason === "interrupted" ? `Stopped after ${time}.` : `Unknown: ${result.message}.`;
}

/** Everything that shows a run. */
export class Stage {
  readonly picture = new Picture();
  private readonly charts = {
    complexity: new Chart("chart-complexity"),
    free: new Chart("chart-free"),
    residual: new Chart("chart-residual", true),
    violated: new Chart("chart-violated"),
  };
  private trace: Progress[] = [];
  private variables = 1;

  say(text: string): void {
    // A screen reader speaks every change.
    if (byId("result").textContent !== text) byId("result").textContent = text;
  }

  begin(variables: number): void {
    this.variables = Math.max(1, variables);
    this.trace = [];
    this.picture.show(new Uint8Array(0));
    for (const chart of Object.values(this.charts)) chart.clear();
    for (const id of ["adapter", "sweeps", "rate"]) byId(id).textContent = "–";
    byId("downloads").replaceChildren();
  }

  update(progress: Progress): void {
    const { seconds, complexity, free, edgeUpdates } = progress;
    this.trace.push(progress);
    this.say(`${DOING[progress.phase]}…`);
    this.charts.complexity.add(seconds, complexity && complexity / this.variables);
    this.charts.free.add(seconds, free && free / this.variables);
    this.charts.residual.add(seconds, progress.residual);
    this.charts.violated.add(seconds, progress.violated);
    this.showEngine(progress);
    byId("sweeps").textContent = grouped(progress.sweeps);
    const [first] = this.trace;
    if (free !== undefined && seconds > first.seconds)
      byId("rate").textContent = compact((edgeUpdates - first.edgeUpdates) / (seconds - first.seconds));
  }

  finish(result: SolveResult, formula: Formula): void {
    this.say(describe(result, formula));
    this.showEngine(result);
    const offer = (label: string, name: string, parts: () => Iterable<BlobPart>): void => {
      const button = html(
        "button",
        { type: "button", "aria-label": `Download the ${label.toLowerCase()}` },
        `↓ ${label}`,
      );
      button.addEventListener("click", () => download(name, parts()));
      byId("downloads").append(button);
    };
    if (result.status === "sat") {
      this.picture.showModel(result.model);
      this.charts.violated.add(result.stats.seconds.total, 0);
      offer("Model", "model.txt", () => ["s SATISFIABLE\n", ...formatModel(result.model)]);
    }
    offer("Formula", "formula.cnf", () => formatCnf(formula));
    offer("Trace", "trace.jsonl", () =>
      this.trace.map((line) => `${JSON.stringify({ version: 1, ...line })}\n`),
    );
  }

  private showEngine({ engine, adapter }: Pick<Progress, "engine" | "adapter">): void {
    byId("adapter").textContent = adapter ? `WebGPU, ${adapter}` : `the ${engine} engine`;
  }
}
