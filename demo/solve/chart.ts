import "./valid-locale.js";
import uPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import { byId, colour, compact, onThemeChange } from "../dom.js";

/**
 * The margins beside a plot, in pixels. style.css gives the phases and the slider the same margins, so that all share
 * one axis.
 */
const MARGINS = { left: 52, right: 8 };

export type Values = readonly (number | undefined)[];

type Scale = "signed" | "share" | "count";

/** The axis of a signed figure spans at least this much, so that its labels stay short. */
const LEAST_SPAN = 0.001;

const SCALES: Record<Scale, uPlot.Scale> = {
  signed: {
    range: (_plot, least, most) => [
      1.1 * Math.min(0, least),
      Math.max(1.1 * most, least < -LEAST_SPAN ? 0 : LEAST_SPAN),
    ],
  },
  share: { range: [0, 1] },
  // The inverse hyperbolic sine is a logarithm that has room for 0.
  count: { distr: 4, range: (_plot, _least, most) => [0, 1.5 * Math.max(10, most)] },
};

function powersBelow(most: number): number[] {
  const digits = Math.floor(Math.log10(most));
  const stride = Math.ceil(digits / 3);
  return [
    0,
    ...Array.from({ length: Math.floor(digits / stride) }, (_, index) => 10 ** (stride * (index + 1))),
  ];
}

/** Figures against the frames of a run, one line for each of the named colours. */
export class Chart {
  private readonly plot: uPlot;

  /** `absence` says why the chart is empty, if it is at the end of a run. */
  constructor(
    private readonly id: string,
    scale: Scale,
    colours: readonly string[],
    private readonly absence: string,
  ) {
    const holder = byId(id);
    const size = (): { width: number; height: number } => ({
      width: holder.clientWidth,
      height: holder.clientHeight,
    });
    const options: uPlot.Options = {
      ...size(),
      padding: [7, MARGINS.right, 7, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: {
        x: { time: false, range: (_plot, _least, most) => [0, Math.max(1, most)] },
        y: SCALES[scale],
      },
      axes: [
        { show: false },
        {
          stroke: () => colour("muted"),
          font: "11px system-ui, sans-serif",
          grid: { stroke: () => colour("line"), width: 0.5 },
          ticks: { show: false },
          size: MARGINS.left,
          space: 18,
          values: (_plot, values) => values.map((value) => compact(value).replace("-", "−")),
          ...(scale === "count" && {
            splits: (_plot, _axis, _least, most) => powersBelow(most),
            filter: (_plot, splits) => splits,
          }),
        },
      ],
      series: [
        {},
        ...colours.map((name) => ({
          stroke: () => colour(name),
          width: 2,
          points: { show: (plot: uPlot) => plot.data[0].length <= 60, size: 4, fill: () => colour(name) },
        })),
      ],
    };
    this.plot = new uPlot(options, [[], ...colours.map(() => [])], holder);
    new ResizeObserver(() => holder.clientWidth > 0 && this.plot.setSize(size())).observe(holder);
    onThemeChange(() => this.plot.redraw(true, true));
  }

  show(ended: boolean, ...lines: Values[]): void {
    const isEmpty = lines.every((line) => line.every((value) => value === undefined));
    byId(this.id).dataset.absence = ended && isEmpty ? this.absence : "";
    this.plot.setData([
      lines[0].map((_, frame) => frame),
      ...lines.map((line) => line.map((value) => value ?? null)),
    ]);
  }
}
