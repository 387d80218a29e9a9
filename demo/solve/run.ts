// One solve on the page, with the workers that serve it: the solver, the race, and a repetition on the CPU.
import { byId, say } from "../dom.js";
import { startJob } from "../worker/client.js";
import type { Ending, Failure, News, SolveJob, Subject } from "../worker/protocol.js";
import { offerDownloads } from "./downloads.js";
import type { Stage } from "./stage.js";
import { waitingOf } from "./story.js";
import type { Course } from "./story.js";
import { verdictOf, withRace } from "./verdict.js";
import { secondsOf, sizeOf } from "./words.js";

/** Local search goes on after a solution for this multiple of the run's time, within these seconds, so that it has its chance. */
const RACE_AFTER = { multiple: 4, least: 2, most: 5 };

/** What a run needs from the page. */
export interface Surroundings {
  readonly stage: Stage;
  readonly whyOneThread: string | undefined;
  onNotice(this: void, text: string): void;
  /** Called once when the run ends, with the failure if the run has no ending. */
  onEnd(failure?: Failure): void;
}

interface Race {
  stop(): void;
  readonly ending: Promise<Ending | undefined>;
}

export class Run {
  private course: Course | undefined;
  private race: Race | undefined;
  private readonly stopSolver: () => void;
  /** Aborted once another run has replaced this run. */
  private readonly over = new AbortController();

  constructor(
    private readonly job: SolveJob,
    private readonly page: Surroundings,
  ) {
    page.stage.begin();
    say("result", "blob" in job.source ? "Reading…" : "Drawing a formula…");
    this.stopSolver = this.start(job, (news) => this.receive(news));
  }

  stop(): void {
    this.stopSolver();
    this.race?.stop();
  }

  /** Stops all workers. The run changes nothing on the page from now on. */
  abandon(): void {
    this.over.abort();
  }

  private start(job: SolveJob, receive: (news: News) => void): () => void {
    const { signal } = this.over;
    const stop = startJob(job, (news) => signal.aborted || receive(news));
    signal.addEventListener("abort", stop);
    return stop;
  }

  private receive(news: News): void {
    const { course, page } = this;
    if (news.kind === "notice") page.onNotice(news.text);
    else if (news.kind === "status") say("engine-note", news.text);
    else if (news.kind === "subject") this.begin(news.subject);
    else if (news.kind === "picture") page.stage.attach(news.shades);
    else if (news.kind === "moment" && course) {
      page.stage.add(news.moment);
      if (news.moment.phase !== "walk") say("result", waitingOf(course.subject, news.moment));
    } else if (news.kind === "ended" && course) void this.finish(course, news.ending);
    else if (news.kind === "failed") {
      this.race?.stop();
      page.stage.end();
      page.onEnd(news);
    }
  }

  private begin(subject: Subject): void {
    const { job, page } = this;
    page.stage.begin((this.course = { job, subject }));
    byId("colors").hidden = subject.kind !== "coloring";
    say("result", `Solving ${sizeOf(subject)}…`);
    if (job.raced && (subject.kind === "sat" || subject.kind === "coloring")) this.race ??= this.startRace();
  }

  private startRace(): Race {
    const { stage } = this.page;
    let stop = (): void => undefined;
    const ending = new Promise<Ending | undefined>((resolve) => {
      stop = this.start({ ...this.job, kind: "race" }, (news) => {
        if (news.kind === "moment") stage.addToRace(news.moment);
        if (news.kind === "failed") resolve(undefined);
        if (news.kind !== "ended") return;
        const { seconds, best } = news.ending;
        stage.addToRace({ phase: "end", seconds, sweeps: 0, violated: best && Number(best.cost) });
        resolve(news.ending);
      });
    });
    return { stop, ending };
  }

  /** Without a solution, the race ends with the run, since the race may have the better assignment. */
  private async finish(course: Course, ending: Ending): Promise<void> {
    const { job, race, page, over } = this;
    const { multiple, least, most } = RACE_AFTER;
    const solved = ending.status === "sat";
    setTimeout(
      () => race?.stop(),
      solved ? 1000 * Math.max(least, Math.min(most, multiple * ending.seconds)) : 0,
    );
    const result = (course.ending = withRace(ending, solved ? undefined : await race?.ending));
    if (over.signal.aborted) return;
    page.stage.end();
    page.onEnd();
    say("result", verdictOf(result, course.subject, job));
    say(
      "facts",
      `${sizeOf(course.subject)}. It ran on ${this.placeOf(ending)}${race ? ", beside the race" : ""}.`,
    );
    offerDownloads(job, course.subject, result, over.signal, page.onNotice);
    if (ending.onHardware && solved && course.subject.kind !== "maxsat") await this.timeCpu(ending);
  }

  private placeOf({ adapter, engine, threads }: Ending): string {
    const { whyOneThread } = this.page;
    const cores =
      threads > 1 ? `${threads} threads` : `one thread${whyOneThread ? `, since ${whyOneThread}` : ""}`;
    return adapter ? `WebGPU, ${adapter}` : `the ${engine} engine, with ${cores}`;
  }

  /** Repeats a GPU's run on the CPU. The repetition waits for the race to end, so that it has every core. */
  private async timeCpu({ seconds }: Ending): Promise<void> {
    const show = (cpu: string): void => say("times", `GPU: ${secondsOf(seconds)}. CPU: ${cpu}`);
    show("being timed…");
    await this.race?.ending;
    if (this.over.signal.aborted) return;
    this.start({ ...this.job, kind: "time" }, (news) => {
      if (news.kind === "failed") show(`failed (${news.message}).`);
      if (news.kind === "ended")
        show(`${news.ending.status === "sat" ? "" : "no solution in "}${secondsOf(news.ending.seconds)}.`);
    });
  }
}
