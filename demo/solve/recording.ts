import type { Moment } from "../worker/protocol.js";

/** With pictures of 20 kB, a recording stays within 4 MB. */
export const MOST_FRAMES = 200;

export interface Frame extends Moment {
  /** The frame's place among all moments of the run, of which some may have been dropped. */
  readonly number: number;
  /** The attempt that the frame belongs to or follows, from 1. */
  readonly attempt: number;
  /** The latest picture. */
  shades?: Uint8Array;
}

/** A run as frames to play again, and the course of the local search that races it. */
export class Recording {
  readonly frames: Frame[] = [];
  /** The moments of the race. They grow apart with the time, so there are never more than a few hundred. */
  readonly race: Moment[] = [];

  /** Adds a frame. Returns the place of the frame that was dropped to make room, if any. */
  add(moment: Moment): number | undefined {
    const { number = 0, attempt = 1, shades } = this.frames.at(-1) ?? {};
    const begins = (moment.attempt ?? attempt) !== attempt;
    this.frames.push({
      ...moment,
      number: number + 1,
      attempt: moment.attempt ?? attempt,
      shades: begins ? undefined : shades,
    });
    return this.frames.length > MOST_FRAMES ? this.thin() : undefined;
  }

  attach(shades: Uint8Array): void {
    const last = this.frames.at(-1);
    if (last) last.shades = shades;
  }

  /** The constraints that the racing local search violated at that time. */
  racerAt(seconds: number): number | undefined {
    return this.race.findLast((moment) => moment.seconds <= seconds && moment.violated !== undefined)
      ?.violated;
  }

  /** Drops the frame whose neighbours are closest together, preferably within a phase. Returns its place. */
  private thin(): number {
    const { frames } = this;
    const losses = frames.slice(2).map((after, index) => {
      const before = frames[index];
      const within = before.phase === after.phase && before.attempt === after.attempt;
      return after.number - before.number + (within ? 0 : frames[frames.length - 1].number);
    });
    const place = 1 + losses.indexOf(Math.min(...losses));
    frames.splice(place, 1);
    return place;
  }
}
