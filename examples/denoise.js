// Cleans a noisy picture of a ring. Each pixel tends to be as it was seen, and to be like its neighbours.
import { createModel, infer } from "cavity-sat/factors";

const [WIDTH, HEIGHT, NOISE] = [60, 30, 0.12];
const pixels = Array.from({ length: WIDTH * HEIGHT }, (_, pixel) => pixel);
const radiusOf = (pixel) => Math.hypot((pixel % WIDTH) / 2 - 15, Math.floor(pixel / WIDTH) - 15);
const picture = pixels.map((pixel) => Number(radiusOf(pixel) > 6 && radiusOf(pixel) < 13));
const noisy = picture.map((value) => (Math.random() < NOISE ? 1 - value : value));

const across = pixels.filter((pixel) => pixel % WIDTH > 0).flatMap((pixel) => [pixel - 1, pixel]);
const down = pixels.filter((pixel) => pixel >= WIDTH).flatMap((pixel) => [pixel - WIDTH, pixel]);
const model = createModel({
  domains: pixels.map(() => 2),
  factors: [{ scope: [...across, ...down], potts: 3 }],
});
const likelihoods = noisy.flatMap((seen) => (seen ? [NOISE, 1 - NOISE] : [1 - NOISE, NOISE]));
const { marginals } = await infer(model, { likelihoods });
const cleaned = pixels.map((pixel) => Number(marginals[2 * pixel + 1] > 0.5));

const rowOf = (values, y) =>
  values
    .slice(y * WIDTH, (y + 1) * WIDTH)
    .map((value) => " #"[value])
    .join("");
for (let y = 0; y < HEIGHT; y++) console.log(`${rowOf(noisy, y)} | ${rowOf(cleaned, y)}`);
const wrongIn = (values) => values.filter((value, pixel) => value !== picture[pixel]).length;
console.log(`wrong pixels: ${wrongIn(noisy)} before, ${wrongIn(cleaned)} after`);
