import { byId, colour, html, onThemeChange } from "../dom.js";
import { FIXED_FALSE, FIXED_TRUE, FREE_SHADES } from "../worker/protocol.js";

const MIDDLE = (FREE_SHADES - 1) / 2;

const channels = (name: string): number[] =>
  [1, 3, 5].map((at) => parseInt(colour(name).slice(at, at + 2), 16));

/** Each shade as a pixel of an `ImageData`. */
function palette(): Uint32Array {
  const bytes = new Uint8ClampedArray(4 * (FIXED_FALSE + 1)).fill(255);
  const neutral = channels("panel");
  for (let shade = 0; shade < FREE_SHADES; shade++) {
    const weight = Math.abs(shade - MIDDLE) / MIDDLE;
    const end = channels(shade < MIDDLE ? "leans-false" : "leans-true");
    bytes.set(
      neutral.map((start, channel) => start + weight * (end[channel] - start)),
      4 * shade,
    );
  }
  bytes.set(channels("true"), 4 * FIXED_TRUE);
  bytes.set(channels("false"), 4 * FIXED_FALSE);
  return new Uint32Array(bytes.buffer);
}

/** Every variable as a pixel, and the histogram of the free ones. */
export class Picture {
  private readonly canvas = byId<HTMLCanvasElement>("pixels");
  private readonly bars = Array.from({ length: FREE_SHADES }, (_, shade) =>
    html("div", { class: shade === MIDDLE ? "" : String(shade > MIDDLE) }),
  );
  private shades: Uint8Array = new Uint8Array(0);

  constructor() {
    byId("histogram").append(...this.bars);
    onThemeChange(() => this.paint(this.shades));
  }

  show(shades: Uint8Array): void {
    this.paint(shades);
    const counts = new Uint32Array(FIXED_FALSE + 1);
    for (let index = 0; index < shades.length; index++) counts[shades[index]]++;
    const tallest = Math.max(1, ...counts.subarray(0, FREE_SHADES));
    // The peak at 0 would flatten the rest, so heights are roots.
    this.bars.forEach((bar, shade) => (bar.style.height = `${100 * Math.sqrt(counts[shade] / tallest)}%`));
  }

  /** The histogram keeps the last biases. */
  showModel(model: readonly number[]): void {
    this.paint(new Uint8Array(model.length).map((_, index) => (model[index] > 0 ? FIXED_TRUE : FIXED_FALSE)));
  }

  private paint(shades: Uint8Array): void {
    const { canvas } = this;
    const side = Math.max(1, Math.ceil(Math.sqrt(shades.length)));
    const image = new ImageData(side, side);
    const [pixels, colours] = [new Uint32Array(image.data.buffer), palette()];
    for (let index = 0; index < shades.length; index++) pixels[index] = colours[shades[index]];
    this.shades = shades;
    canvas.width = canvas.height = side;
    canvas.classList.toggle("dense", side > canvas.clientWidth * devicePixelRatio);
    canvas.getContext("2d")?.putImageData(image, 0, 0);
  }
}
