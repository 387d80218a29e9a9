import "./valid-locale.js";
import uPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import { byId, colour, onThemeChange } from "../dom.js";

const HEIGHT = 120;

function tick(value: number | null): string {
  if (value === null) return "";
  return value !== 0 && Math.abs(value) < 0.001
    ? value.toExponential(0)
    : value.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 3 });
}

/** One figure against time. */
export class Chart {
  private data: [number[], number[]] = [[], []];
  private readonly plot: uPlot;
  private drawing = false;

  constructor(
    id: string,
    private readonly logarithmic = false,
  ) {
    const holder = byId(id);
    const axis: uPlot.Axis = {
      stroke: () => colour("muted"),
      font: "11px system-ui, sans-serif",
      grid: { stroke: () => colour("line"), width: 0.5 },
      ticks: { show: false },
    };
    const fromZero: uPlot.Range.Function = (_plot, least, most) => [
      Math.min(0, least),
      most > 0 ? 1.05 * most : Number(least >= 0),
    ];
    const options: uPlot.Options = {
      width: holder.clientWidth,
      height: HEIGHT,
      padding: [8, 12, 0, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: { x: { time: false, range: fromZero }, y: logarithmic ? { distr: 3 } : { range: fromZero } },
      axes: [
        { ...axis, size: 24, values: (_plot, seconds) => seconds.map((value) => `${value} s`) },
        {
          ...axis,
          size: 46,
          space: 22,
          values: (_plot, values) => values.map(tick),
          ...(logarithmic && { grid: { show: false } }),
        },
      ],
      series: [
        {},
        { stroke: () => colour("true"), width: 2, points: { show: () => this.data[0].length < 3 } },
      ],
    };
    this.plot = new uPlot(options, this.data, holder);
    new ResizeObserver(
      () => holder.clientWidth > 0 && this.plot.setSize({ width: holder.clientWidth, height: HEIGHT }),
    ).observe(holder);
    onThemeChange(() => this.plot.redraw(true, true));
  }

  clear(): void {
    this.plot.setData((this.data = [[], []]));
  }

  add(seconds: number, value: number | undefined): void {
    if (value === undefined || (this.logarithmic && value <= 0)) return;
    this.data[0].push(seconds);
    this.data[1].push(value);
    if (this.drawing) return;
    this.drawing = true;
    requestAnimationFrame(() => {
      this.drawing = false;
      this.plot.setData(this.data);
    });
  }
}
