import { byId, colour, html, onThemeChange } from "../dom.js";
import {
  FIRST_HUE,
  FIXED_FALSE,
  FIXED_TRUE,
  FREE_SHADES,
  HUES,
  NEUTRAL,
  SEARCHED_FALSE,
  SEARCHED_TRUE,
  STRENGTHS,
} from "../worker/shades.js";
import { layoutOf } from "./layout.js";
import type { Layout } from "./layout.js";
import type { Frame } from "./recording.js";

/** Each hue is this far round the circle from the last, so that the first few stay apart. */
const GOLDEN_ANGLE = 137.5;
const SHADES = FIRST_HUE + HUES * STRENGTHS;

/** The number of cells before the first that is free. */
function frontOf(shades: Uint8Array, { order }: Layout): number {
  const place = order.findIndex((cell) => shades[cell] < FREE_SHADES);
  return place < 0 ? order.length : place;
}

/** Each shade as a pixel of an `ImageData`. A canvas mixes the colours. */
function palette(): Uint32Array {
  const context = new OffscreenCanvas(SHADES, 1).getContext("2d");
  if (!context) return new Uint32Array(0);
  const paint = (shade: number, style: string, opacity = 1): void => {
    Object.assign(context, { fillStyle: style, globalAlpha: opacity }).fillRect(shade, 0, 1, 1);
  };
  for (let shade = 0; shade < FREE_SHADES; shade++) {
    paint(shade, colour("panel"));
    paint(shade, colour(shade < NEUTRAL ? "leans-false" : "leans-true"), Math.abs(shade - NEUTRAL) / NEUTRAL);
  }
  paint(FIXED_TRUE, colour("true"));
  paint(FIXED_FALSE, colour("false"));
  paint(SEARCHED_TRUE, colour("search"));
  paint(SEARCHED_FALSE, colour("search-false"));
  for (let shade = FIRST_HUE; shade < SHADES; shade++) {
    const [hue, strength] = [Math.floor((shade - FIRST_HUE) / STRENGTHS), (shade - FIRST_HUE) % STRENGTHS];
    paint(shade, colour("panel"));
    paint(shade, `hsl(${75 + GOLDEN_ANGLE * hue} 60% ${35 + 15 * (hue % 3)}%)`, (strength + 1) / STRENGTHS);
  }
  return new Uint32Array(context.getImageData(0, 0, SHADES, 1).data.buffer);
}

/** The variables as cells, and the histogram of the free ones. */
export class Picture {
  private readonly canvas = byId<HTMLCanvasElement>("pixels");
  private readonly bars = Array.from({ length: FREE_SHADES }, (_, shade) =>
    html("div", { class: shade === NEUTRAL ? "" : String(shade > NEUTRAL) }),
  );
  private colours = palette();
  private shades: Uint8Array = new Uint8Array(0);
  private layout: Layout = layoutOf([]);
  /** The last picture that the layout has taken into account. */
  private laidOutTo: Uint8Array | undefined;

  private glide: { before: Uint8Array; start: number; ms: number } | undefined;
  private request = 0;

  constructor() {
    byId("histogram").append(...this.bars);
    onThemeChange(() => {
      this.colours = palette();
      this.paint();
    });
  }

  /** With `glideMs`, the front takes that long to move on from the picture before. */
  show(frames: readonly Frame[], position: number, glideMs = 0): void {
    const shown = frames.at(position);
    const attempt = frames.filter((frame) => frame.attempt === shown?.attempt);
    const latest = attempt.at(-1)?.shades;
    if (latest !== this.laidOutTo) [this.layout, this.laidOutTo] = [layoutOf(attempt), latest];
    const { shades: before } = this;
    const shades = (this.shades = shown?.shades ?? new Uint8Array(0));
    byId("no-picture").hidden = !shown || shades.length > 0;
    if (shades !== before)
      this.glide =
        glideMs > 0 && before.length === shades.length
          ? { before, start: performance.now(), ms: glideMs }
          : undefined;
    this.paint();
    this.count(shades);
  }

  private count(shades: Uint8Array): void {
    const counts = new Uint32Array(FREE_SHADES);
    for (const shade of shades) if (shade < FREE_SHADES) counts[shade]++;
    const tallest = Math.max(1, ...counts);
    this.bars.forEach((bar, shade) => (bar.style.height = `${(100 * counts[shade]) / tallest}%`));
  }

  private paint(): void {
    const { canvas, shades, colours, layout, glide } = this;
    const { rows, order } = layout;
    const done = glide ? (performance.now() - glide.start) / glide.ms : 1;
    const front =
      glide && done < 1
        ? (1 - done) * frontOf(glide.before, layout) + done * frontOf(shades, layout)
        : Infinity;
    const image = new ImageData(Math.max(1, Math.ceil(order.length / rows)), rows);
    const pixels = new Uint32Array(image.data.buffer);
    for (let place = 0; place < shades.length; place++) {
      const shade = shades[order[place]];
      const waits = glide && place > front && shade >= FREE_SHADES;
      pixels[(place % rows) * image.width + Math.floor(place / rows)] =
        colours[waits ? glide.before[order[place]] : shade];
    }
    cancelAnimationFrame(this.request);
    if (done < 1) this.request = requestAnimationFrame(() => this.paint());
    [canvas.width, canvas.height] = [image.width, image.height];
    canvas.getContext("2d")?.putImageData(image, 0, 0);
  }
}
