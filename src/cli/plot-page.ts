// A self-contained page of plots, drawn by uPlot.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

export interface Plot {
  /** The id of the element that holds the plot with its title and legend, for a link or a screenshot. */
  readonly id?: string;
  readonly title: string;
  readonly xLabel: string;
  readonly logX?: boolean;
  readonly logY?: boolean;
  /** A vertical line, shown if it lies within the plot. */
  readonly mark?: { readonly x: number; readonly label: string };
  readonly series: readonly {
    readonly label: string;
    /** Each point is x and y, then the ends of an error bar if it has one. */
    readonly points: readonly (readonly number[])[];
    /** Points that are no part of the line. A cross beyond the range of the others is drawn at the edge. */
    readonly crosses?: readonly (readonly number[])[];
    /**
     * A fitted line, which replaces the line that joins the points: x and y of its start and of its end, then the ends
     * of a horizontal error bar at its end.
     */
    readonly fit?: readonly number[];
  }[];
}

const STYLE = `
:root { color-scheme: light dark; --text: #1e2329; --faint: #5b636d; --rule: #dfe3e8; --paper: #fff; }
@media (prefers-color-scheme: dark) { :root { --text: #e6e9ed; --faint: #a3abb5; --rule: #333a42; --paper: #15181c; } }
body { max-width: 76rem; margin: 1.5rem auto; padding: 0 1rem; font: 15px/1.5 system-ui, sans-serif; color: var(--text); background: var(--paper); }
h1 { margin: 0; font-size: 1.4rem; } p { margin: 0.2rem 0; color: var(--faint); }
main { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 22rem), 1fr)); gap: 1rem; margin-top: 1rem; }
main:has(> :nth-child(4)) { grid-template-columns: repeat(auto-fit, minmax(min(100%, 28rem), 1fr)); }
main > div { min-width: 0; } .u-title { font-size: 1rem; } .u-legend { font-size: 0.8rem; }
section { overflow-x: auto; margin-top: 1.5rem; } section table { border-collapse: collapse; font-size: 0.8rem; font-variant-numeric: tabular-nums; }
section :is(th, td) { padding: 0.15rem 0.35rem; text-align: right; white-space: nowrap; border-bottom: 1px solid var(--rule); }`;

// The page's script. Its colours are Okabe and Ito's, which colour-blind readers can tell apart.
const SCRIPT = `
const { title, notes, plots, rows } = JSON.parse(document.getElementById("data").textContent);
const add = (parent, tag, text) => parent.appendChild(Object.assign(document.createElement(tag), { textContent: text }));
const themed = (name) => getComputedStyle(document.documentElement).getPropertyValue("--" + name).trim();
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const colourOf = (line) => COLOURS[line % 7] ?? themed("text");
document.title = add(document.body, "h1", title).textContent;
for (const note of notes) add(document.body, "p", note);
const main = add(document.body, "main", "");
const table = add(add(document.body, "section", ""), "table", "");
rows.forEach((cells, index) => {
  const row = add(table, "tr", "");
  for (const cell of cells) add(row, index === 0 ? "th" : "td", cell);
});
const values = (u, ticks) => ticks.map((tick) => (tick === null ? "" : String(Number(tick.toPrecision(6)))));
plots.map(() => add(main, "div", "")).forEach((holder, index) => {
  const { id, title, xLabel, logX, logY, mark, series } = plots[index];
  if (id) holder.id = id;
  const fits = series.flatMap(({ fit }) => (fit ? [fit] : []));
  const placed = series.flatMap(({ points, crosses = [] }) => [...points, ...crosses].map(([x]) => x));
  const xs = [...new Set([...placed, ...fits.flatMap((fit) => fit.slice(4))])].sort((a, b) => a - b);
  const ys = [...series.flatMap(({ points }) => points.flatMap((point) => point.slice(1))), ...fits.flatMap((fit) => [fit[1], fit[3]])];
  const [low, high] = [Math.min(...ys), Math.max(...ys)];
  const pad = 0.05 * (high - low || 1);
  const bars = (u) => series.forEach(({ points }, line) => {
    if (!u.series[line + 1].show) return;
    u.ctx.fillStyle = colourOf(line) + "70";
    for (const [x, , from, to] of points.filter((point) => point.length > 2)) {
      const top = u.valToPos(to, "y", true);
      u.ctx.fillRect(u.valToPos(x, "x", true) - devicePixelRatio, top, 2 * devicePixelRatio, u.valToPos(from, "y", true) - top);
    }
  });
  const fitted = ({ ctx, series: shown, valToPos }) => series.forEach(({ fit }, line) => {
    if (!fit || !shown[line + 1].show) return;
    const size = devicePixelRatio;
    const [x0, y0, x1, y1, left, right] = fit.map((value, place) => valToPos(value, place === 1 || place === 3 ? "y" : "x", true));
    ctx.save();
    Object.assign(ctx, { strokeStyle: colourOf(line), fillStyle: colourOf(line) + "70", lineWidth: 1.5 * size });
    ctx.setLineDash([4 * size, 3 * size]);
    ctx.beginPath();
    ctx.moveTo(x0, y0);
    ctx.lineTo(x1, y1);
    ctx.stroke();
    ctx.fillRect(left, y1 - 2 * size, right - left, 4 * size);
    ctx.restore();
  });
  const marks = ({ ctx, bbox, series: shown, valToPos }) => {
    const size = devicePixelRatio;
    ctx.save();
    Object.assign(ctx, { textAlign: "center", textBaseline: "middle", font: 20 * size + "px system-ui" });
    series.forEach(({ crosses = [] }, line) => {
      ctx.fillStyle = colourOf(line);
      for (const [x, y] of shown[line + 1].show ? crosses : [])
        ctx.fillText("×", valToPos(x, "x", true), valToPos(Math.max(low - pad, Math.min(high + pad, y)), "y", true));
    });
    if (mark && mark.x >= xs[0] && mark.x <= xs.at(-1)) {
      const x = valToPos(mark.x, "x", true);
      Object.assign(ctx, { fillStyle: themed("faint"), font: 12 * size + "px system-ui" });
      for (let y = bbox.top; y < bbox.top + bbox.height; y += 8 * size) ctx.fillRect(x, y, size, 4 * size);
      ctx.fillText(mark.label, x, bbox.top - 9 * size);
    }
    ctx.restore();
  };
  const lines = series.map(({ label, fit }, line) => ({
    label, stroke: () => colourOf(line), width: 2, spanGaps: true, dash: line < 7 ? [] : [6, 4],
    points: { fill: () => themed("paper"), ...(fit && { show: true, size: 7 }) }, ...(fit && { paths: () => null }),
  }));
  const axis = { values, stroke: () => themed("text"), grid: { stroke: () => themed("rule"), width: 1 }, ticks: { stroke: () => themed("rule"), width: 1 } };
  const options = {
    title, width: holder.clientWidth, height: 340, padding: [20, 40, 0, 0], legend: { live: false }, hooks: { draw: [bars, fitted, marks] },
    scales: { x: { time: false, distr: logX ? 3 : 1 }, y: logY ? { distr: 3 } : { range: [low - pad, high + pad] } },
    axes: [{ ...axis, label: xLabel }, { ...axis, size: 60 }],
    series: [{}, ...lines],
  };
  const plot = new uPlot(options, [xs, ...series.map(({ points }) => xs.map((x) => points.find((point) => point[0] === x)?.[1] ?? null))], holder);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => plot.redraw());
});`;

/** A page of plots and a table, whose first row is its head. Text enters the page only as JSON, and is shown as text. */
export function plotPage(
  title: string,
  notes: readonly string[],
  plots: readonly Plot[],
  rows: readonly (readonly string[])[] = [],
): string {
  const library = (file: string): string =>
    readFileSync(createRequire(import.meta.url).resolve(`uplot/dist/${file}`), "utf8");
  const drawable = plots.filter(({ series }) => series.some(({ points }) => points.length > 0));
  const data = JSON.stringify({ title, notes, plots: drawable, rows }).replaceAll("<", "\\u003c");
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">
<title>cavity</title><style>${library("uPlot.min.css")}${STYLE}</style></head>
<body><script id="data" type="application/json">${data}</script>
<script>Object.defineProperty(navigator, "language", { value: "en" }); // Intl rejects what a POSIX locale reports.
${library("uPlot.iife.min.js")}</script><script>${SCRIPT}</script></body></html>
`;
}
