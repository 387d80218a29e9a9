import { byId } from "../dom.js";

/**
 * A frame is shown for `frame` ms, or less if the whole would otherwise take longer than `mostInAll`. Drawing takes
 * time from a run that is still going on, so such a run is drawn only every `live` ms, which may pass over some frames.
 */
const PACE_MS = { frame: 600, live: 1200, mostInAll: 10_000 };

const wantsLessMotion = (): boolean => matchMedia("(prefers-reduced-motion: reduce)").matches;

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
        if (buttons === 1 && pointerType !== "touch")
          this.hold(Math.round(((this.frames - 1) * offsetX) / cursor.clientWidth));
      });
  }

  /** How long the present frame stays, or 0 if it stays until the user moves on. */
  get frameMs(): number {
    return this.playing ? Math.min(PACE_MS.frame, PACE_MS.mostInAll / this.frames) : 0;
  }

  restart(): void {
    [this.position, this.frames, this.complete] = [0, 0, false];
    this.play(!wantsLessMotion());
  }

  /** Tells the player the new number of frames. `dropped` is the place of a frame that has been removed. */
  extend(frames: number, dropped = Infinity): void {
    if (this.frames === 0) this.timer = setTimeout(() => this.play(this.playing), PACE_MS.live);
    this.frames = frames;
    if (dropped < this.position) this.position--;
    // While the player is playing, the slider changes only with the drawing.
    if (!this.playing) this.show();
  }

  end(): void {
    this.complete = true;
    if (wantsLessMotion() && this.position === 0) this.hold(this.frames - 1);
    else this.play(this.playing);
  }

  private hold(position: number): void {
    this.position = Math.max(0, Math.min(this.frames - 1, position));
    this.play(false);
  }

  private play(playing: boolean): void {
    clearTimeout(this.timer);
    this.playing = playing && !(this.complete && this.position >= this.frames - 1);
    const wait = this.complete ? this.frameMs : PACE_MS.live;
    const advance = (): void => {
      this.position = Math.min(this.frames - 1, this.position + Math.round(wait / this.frameMs));
      this.play(true);
    };
    if (this.playing && this.frames > 0) this.timer = setTimeout(advance, wait);
    this.show();
    this.onMove();
  }

  private show(): void {
    Object.assign(this.slider, { max: Math.max(0, this.frames - 1), value: this.position });
    const ended = this.complete && this.position === this.frames - 1;
    byId("play").textContent = this.playing ? "Pause" : ended ? "Replay" : "Play";
  }
}
