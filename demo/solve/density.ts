import { byId, html } from "../dom.js";
import { RANGES } from "./thresholds.js";

/** Draws the slider for α over the ranges of this k, or disables it for a k that has none. */
export function showDensity(k: number, alpha: number): void {
  const [slider, ranges] = [byId<HTMLInputElement>("density"), RANGES.get(k)];
  byId("density-value").textContent = Number.isFinite(alpha) ? String(alpha) : "?";
  slider.disabled = !ranges;
  byId("ranges").replaceChildren();
  if (!ranges) return;
  const { least, most, step, hard, threshold } = ranges;
  Object.assign(slider, { min: least, max: most, step, value: alpha });
  const parts = [
    ["easy", least, hard],
    ["hard", hard, threshold],
    ["unsatisfiable", threshold, most],
  ] as const;
  const name = alpha < hard ? "easy" : alpha < threshold ? "hard" : "unsatisfiable";
  slider.ariaValueText = `${alpha}, ${name}`;
  for (const [own, from, to] of parts.filter(([, start, end]) => start < end)) {
    const part = html("span", { class: own === name ? `${own} current` : own }, own);
    part.style.flexGrow = String((100 * (to - from)) / (most - least));
    if (from === threshold) part.append(html("small", {}, `threshold ${threshold}`));
    byId("ranges").append(part);
  }
}
