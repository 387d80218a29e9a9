import { byId, grouped, say } from "../dom.js";
import type { Moment } from "../worker/protocol.js";
import { MOST_CELLS } from "../worker/shades.js";
import { Picture } from "./picture.js";
import { Player } from "./player.js";
import { Recording } from "./recording.js";
import { Timeline } from "./timeline.js";
import { raceOf, storyOf } from "./story.js";
import type { Course } from "./story.js";
import { PHASE_NAMES, secondsOf } from "./words.js";

const MOST_DELAY_MS = 600;

/** Records a run, and shows the frame that the player is at. */
export class Stage {
  private readonly picture = new Picture();
  private readonly timeline = new Timeline();
  private readonly player = new Player(() => this.draw());
  private recording = new Recording();
  private course: Course | undefined;
  private grown = false;

  begin(course?: Course): void {
    [this.recording, this.course, this.grown] = [new Recording(), course, true];
    const { kind = "sat", variables = 0 } = course?.subject ?? {};
    say(
      "no-picture",
      course?.job.pictures === false ? "Pictures are off." : "There is no picture of this part of the run.",
    );
    byId("stage").dataset.kind = kind;
    say("sample", variables > MOST_CELLS ? `${grouped(MOST_CELLS)} of the variables` : "The variables");
    this.player.restart();
  }

  add(moment: Moment): void {
    const dropped = this.recording.add(moment);
    this.player.extend(this.recording.frames.length, dropped);
    this.grow();
  }

  attach(shades: Uint8Array): void {
    this.recording.attach(shades);
    this.grow();
  }

  addToRace(moment: Moment): void {
    this.recording.race.push(moment);
    this.grow();
  }

  /** The last frame has the best assignment of the ending, if there is one. */
  end(): void {
    const { course } = this;
    if (course?.ending) {
      const { seconds, stats, best, byRace, decimation } = course.ending;
      const free =
        decimation && !(best && !byRace) ? 1 - decimation.fixed / course.subject.variables : undefined;
      this.add({
        phase: "end",
        seconds,
        sweeps: stats.sweeps,
        free,
        violated: best && !byRace ? Number(best.cost) : undefined,
      });
      if (best?.shades) this.attach(best.shades);
    }
    this.player.end();
  }

  /** New frames are drawn with the player's next frame, or soon if the player is paused. */
  private grow(): void {
    if (!this.grown && this.player.frameMs === 0) setTimeout(() => this.grown && this.draw(), MOST_DELAY_MS);
    this.grown = true;
  }

  private draw(): void {
    const { recording, course } = this;
    const { position, frameMs } = this.player;
    const ended = recording.frames.at(-1)?.phase === "end";
    const frame = recording.frames.at(position);
    if (this.grown) this.timeline.show(recording);
    this.grown = false;
    this.timeline.point(recording, position);
    // The picture does not glide while the run goes on, since the run needs the processor.
    this.picture.show(recording.frames, position, ended ? frameMs : 0);
    const name = frame
      ? `${PHASE_NAMES[frame.phase]}${frame.attempt > 1 && frame.free !== undefined ? `, attempt ${frame.attempt}` : ""}.`
      : "";
    say("phase", name);
    say("story", frame && course ? storyOf(frame, course) : "");
    say("race", raceOf(recording.race, ended ? recording.frames.at(-1) : undefined));
    byId("scrub").ariaValueText = frame ? `${name} ${secondsOf(frame.seconds)}` : null;
  }
}
