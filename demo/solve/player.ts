import { byId } from "../dom.js";

/** A frame is shown for this long, or less if the whole would otherwise take longer than `mostInAll`. */
const PACE_MS = { frame: 260, mostInAll: 12_000 };

/** Plays the frames of a run more slowly than they were made, and lets the user pause, step and scrub. */
export class Player {
  position = 0;
  private frames = 0;
  private complete = false;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private playing = false;
  private readonly slider = byId<HTMLInputElement>("scrub");

  constructor(private readonly onMove: () => void) {
    byId("play").addEventListener("click", () => {
      if (!this.playing && this.complete && this.position === this.frames - 1) this.position = 0;
      this.play(!this.playing);
    });
    byId("back").addEventListener("click", () => this.hold(this.position - 1));
    byId("forward").addEventListener("click", () => this.hold(this.position + 1));
    this.slider.addEventListener("input", () => this.hold(this.slider.valueAsNumber));
    const cursor = byId("cursor");
    for (const type of ["pointerdown", "pointermove"] as const)
      cursor.addEventListener(type, ({ buttons, offsetX, pointerType }) => {
        if (buttons === 1 && pointerType !== "touch") this.hold(Math.round(((this.frames - 1) * offsetX) / cursor.clientWidth));
      });
  }

  restart(): void {
    [this.position, this.frames, this.complete] = [0, 0, false];
    this.play(!matchMedia("(prefers-reduced-motion: reduce)").matches);
  }

  /** `dropped` is the place of a frame that has gone. */
  extend(frames: number, dropped = Infinity): void {
    this.frames = frames;
    if (dropped < this.position) this.position--;
    this.show();
  }

  end(): void {
    this.complete = true;
    // Whoever has asked for less motion is shown the end.
    if (!this.playing && this.position === 0) this.hold(this.frames - 1);
  }

  private hold(position: number): void {
    this.position = Math.max(0, Math.min(this.frames - 1, position));
    this.play(false);
  }

  private play(playing: boolean): void {
    clearTimeout(this.timer);
    this.playing = playing && !(this.complete && this.position >= this.frames - 1);
    const shown = this.frames > 0;
    const advance = (): void => {
      if (shown && this.position < this.frames - 1) this.position++;
      this.play(true);
    };
    if (this.playing) this.timer = setTimeout(advance, Math.min(PACE_MS.frame, PACE_MS.mostInAll / this.frames));
    this.show();
    this.onMove();
  }

  private show(): void {
    Object.assign(this.slider, { max: Math.max(0, this.frames - 1), value: this.position });
    const ended = this.complete && this.position === this.frames - 1;
    byId("play").textContent = this.playing ? "Pause" : ended ? "Replay" : "Play";
  }
}
