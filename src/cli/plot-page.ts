import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

export interface Plot {
  readonly title: string;
  readonly xLabel: string;
  readonly logX?: boolean;
  readonly logY?: boolean;
  /** Each point is x and y, then the ends of an error bar if it has one. */
  readonly series: readonly { readonly label: string; readonly points: readonly (readonly number[])[] }[];
}

const STYLE = `
body { max-width: 76rem; margin: 1.5rem auto; padding: 0 1rem; font: 15px/1.5 system-ui, sans-serif; color: #1e2329; background: #fff; }
h1 { margin: 0; font-size: 1.4rem; } p { margin: 0.2rem 0; color: #5b636d; }
main { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 22rem), 1fr)); gap: 1rem; margin-top: 1rem; }
main > div { min-width: 0; } .u-title { font-size: 1rem; } .u-legend { font-size: 0.8rem; }`;

// The colours are Okabe and Ito's, which colour-blind readers can tell apart.
const SCRIPT = `
const { title, notes, plots } = JSON.parse(document.getElementById("data").textContent);
const add = (parent, tag, text) => parent.appendChild(Object.assign(document.createElement(tag), { textContent: text }));
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
document.title = add(document.body, "h1", title).textContent;
for (const note of notes) add(document.body, "p", note);
const main = add(document.body, "main", "");
const values = (u, ticks) => ticks.map((tick) => (tick === null ? "" : String(Number(tick.toPrecision(6)))));
plots.map(() => add(main, "div", "")).forEach((holder, index) => {
  const { title, xLabel, logX, logY, series } = plots[index];
  const xs = [...new Set(series.flatMap(({ points }) => points.map(([x]) => x)))].sort((a, b) => a - b);
  const ys = series.flatMap(({ points }) => points.flatMap((point) => point.slice(1)));
  const [low, high] = [Math.min(...ys), Math.max(...ys)];
  const pad = 0.05 * (high - low || 1);
  const bars = (u) => series.forEach(({ points }, line) => {
    if (!u.series[line + 1].show) return;
    u.ctx.fillStyle = COLOURS[line % 7] + "70";
    for (const [x, , from, to] of points.filter((point) => point.length > 2)) {
      const top = u.valToPos(to, "y", true);
      u.ctx.fillRect(u.valToPos(x, "x", true) - devicePixelRatio, top, 2 * devicePixelRatio, u.valToPos(from, "y", true) - top);
    }
  });
  const lines = series.map(({ label }, line) => ({ label, stroke: COLOURS[line % 7], width: 2, spanGaps: true, dash: line < 7 ? [] : [6, 4] }));
  const options = {
    title, width: holder.clientWidth, height: 340, padding: [10, 40, 0, 0], legend: { live: false }, hooks: { draw: [bars] },
    scales: { x: { time: false, distr: logX ? 3 : 1 }, y: logY ? { distr: 3 } : { range: [low - pad, high + pad] } },
    axes: [{ label: xLabel, values }, { size: 60, values }],
    series: [{}, ...lines],
  };
  new uPlot(options, [xs, ...series.map(({ points }) => xs.map((x) => points.find((point) => point[0] === x)?.[1] ?? null))], holder);
});`;

/** A page of plots that needs no other file. Text enters it only as JSON, and is shown as text. */
export function plotPage(title: string, notes: readonly string[], plots: readonly Plot[]): string {
  const library = (file: string): string =>
    readFileSync(createRequire(import.meta.url).resolve(`uplot/dist/${file}`), "utf8");
  const drawable = plots.filter(({ series }) => series.some(({ points }) => points.length > 0));
  const data = JSON.stringify({ title, notes, plots: drawable }).replaceAll("<", "\\u003c");
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">
<title>cavity</title><style>${library("uPlot.min.css")}${STYLE}</style></head>
<body><script id="data" type="application/json">${data}</script>
<script>Object.defineProperty(navigator, "language", { value: "en" }); // Intl rejects what a POSIX locale reports.
${library("uPlot.iife.min.js")}</script><script>${SCRIPT}</script></body></html>
`;
}
