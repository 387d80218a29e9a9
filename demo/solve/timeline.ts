import { byId, grouped, html } from "../dom.js";
import { Chart } from "./chart.js";
import type { Recording } from "./recording.js";
import { PHASE_NAMES, secondsOf } from "./words.js";

const TICKS = 4;

const percent = (share: number | undefined): string =>
  share === undefined ? "" : `${Math.round(100 * share)}%`;

/** The phases, the charts and the seconds, over one axis: the frames of the run. */
export class Timeline {
  private readonly complexity = new Chart(
    "chart-complexity",
    "signed",
    ["true"],
    "This run measured no surveys, so it has no Σ.",
  );
  private readonly free = new Chart(
    "chart-free",
    "share",
    ["true", "false"],
    "This run ended without passing messages.",
  );
  private readonly violated = new Chart(
    "chart-violated",
    "count",
    ["true", "search"],
    "This run tried no complete assignment.",
  );

  show(recording: Recording): void {
    const { frames } = recording;
    const ended = frames.at(-1)?.phase === "end";
    this.complexity.show(
      ended,
      frames.map(({ complexity }) => complexity),
    );
    this.free.show(
      ended,
      frames.map(({ free }) => free),
      frames.map(({ meanBias }) => meanBias),
    );
    this.violated.show(
      ended,
      frames.map(({ violated }) => violated),
      frames.map(({ seconds }) => recording.racerAt(seconds)),
    );

    // A frame's share of the axis reaches half way to its neighbours, and the last phase runs on to the end.
    const last = frames.length - 1;
    const starts = frames.flatMap(({ phase }, index) =>
      phase === "end" || phase === frames[index - 1]?.phase ? [] : [index],
    );
    const bands = starts.map((start, index) => {
      const { phase } = frames[start];
      const band = html("span", { class: phase, title: PHASE_NAMES[phase] }, PHASE_NAMES[phase]);
      band.style.flexGrow = String(2 * ((starts.at(index + 1) ?? last + 0.5) - Math.max(0.5, start)) || 1);
      return band;
    });
    byId("phases").replaceChildren(...bands);
    const ticks = new Set(
      Array.from({ length: last > 0 ? TICKS + 1 : 0 }, (_, tick) => Math.round((last * tick) / TICKS)),
    );
    byId("seconds").replaceChildren(
      ...[...ticks].map((frame) => {
        const tick = html("span", {}, secondsOf(frames[frame].seconds));
        tick.style.setProperty("--at", `${(100 * frame) / last}%`);
        return tick;
      }),
    );
  }

  /** Moves the cursor, and gives each chart's figures there. */
  point(recording: Recording, position: number): void {
    const { frames } = recording;
    const { violated, free, meanBias, seconds = 0 } = frames.at(position) ?? {};
    // Σ stays in view after the sweeps that measured it, since the verdict may rest on it.
    const { complexity } =
      frames.findLast((frame, index) => index <= position && frame.meanBias !== undefined) ?? {};
    const count = (number: number | undefined): string => (number === undefined ? "" : grouped(number));
    byId("timeline").style.setProperty(
      "--played",
      String(frames.length > 1 ? position / (frames.length - 1) : 1),
    );
    byId("now-complexity").textContent =
      complexity
        ?.toFixed(5)
        .replace(/^-(?=[0.]+$)/, "")
        .replace("-", "−") ?? "";
    byId("now-free").textContent = percent(free);
    byId("now-bias").textContent = meanBias?.toFixed(2) ?? "";
    byId("now-violated").textContent = count(violated);
    byId("now-racer").textContent = count(recording.racerAt(seconds));
  }
}
