// Reinforcement, in place of decimation. No variable is fixed. Each variable's own leaning is fed back into its
// messages with a power r, until every variable is sure of a value. Past some r, the variables polarise by themselves,
// in an avalanche that leaves contradictions behind. So r is steered, up and down, to make the polarisation rise at an
// even pace.
import { polarisationOf } from "../../engine/engine.js";
import type { Sweeper } from "../../engine/engine.js";
import type { Steps } from "../method.js";
import type { Attempt } from "./attempt.js";

interface ReinforcementParameters {
  /** The sweeps in which the polarisation would rise from 0 to 1, with no slowdown. */
  readonly sweeps: number;
  /** A ρ just below 1 keeps surveys from becoming trivial. At the end ρ falls to 0, so that every variable has a value. */
  readonly rho: number;
}

// The constants below were found on random graphs with 3 to 8 colours, and on uniform 3- to 7-SAT. Their shares are
// shares of the planned sweeps.
/** The most sweeps that are planned. A small problem gains more from a new attempt than from a slower pace. Not fitted. */
const MOST_PLANNED = { fixed: 40, perVariable: 1.5 };
/** The sweeps between two changes of r. With longer batches, r lags so far behind that it swings. */
const BATCH_SWEEPS = 2;
/** Until the polarisation has risen by `until`, r also grows in each sweep by a fixed amount or a share of itself. */
const OPENING = { until: 0.02, fixed: 0.0003, share: 0.01 };
/**
 * How much r rises as the polarisation falls behind the plan by 1: `perUsual` times the usual r, and at least `least`.
 * An avalanche is the stronger the larger r is. A smaller gain would not hold it, and a larger gain would make r swing.
 */
const GAIN = { least: 0.15, perUsual: 7 };
/** The usual r is the mean of r over about so many sweeps. */
const MEMORY = 20;
/**
 * The rise has stalled once the polarisation is above ½, the usual r is at its highest, and the polarisation has grown
 * at less than `pace` of the planned rate for `share` of the sweeps.
 */
const STALL = { pace: 0.2, share: 0.04, leastSweeps: 8 };
/** The rise ends at the latest after this multiple of the planned sweeps, or at this r. */
const LIMITS = { share: 2, r: 0.6 };
/**
 * The ending follows the rise. It takes `share` of the sweeps, in which r goes from at least `from` to at least `to`,
 * and ρ falls to 0.
 */
const ENDING = { share: 0.1, leastSweeps: 24, from: 0.01, to: 0.2 };

/** Chooses r from the polarisation after each batch. */
class Steering {
  /** The r that the steering wants. A value below 0 remembers how far the polarisation has run ahead of the plan. */
  private wanted = 0;
  private usual = 0;
  private highestUsual = 0;
  private polarisation: number;
  /** The sweeps so far, and how many of the recent sweeps have stalled. */
  private done = 0;
  private stalled = 0;

  constructor(
    private readonly planned: number,
    private readonly first: number,
  ) {
    this.polarisation = first;
  }

  get r(): number {
    return Math.max(0, Math.min(1, this.wanted));
  }

  get ended(): boolean {
    const { stalled, done, usual, planned } = this;
    return (
      stalled > Math.max(STALL.leastSweeps, STALL.share * planned) ||
      done >= LIMITS.share * planned ||
      usual >= LIMITS.r
    );
  }

  observe(polarisation: number): void {
    const pace = ((polarisation - this.polarisation) * this.planned) / BATCH_SWEEPS;
    const gain = Math.max(GAIN.least, GAIN.perUsual * this.usual);
    const opening = Math.max(0, Math.min(1, 1 - (polarisation - this.first) / OPENING.until));
    const rise =
      (gain * (1 - pace)) / this.planned + opening * Math.max(OPENING.fixed, OPENING.share * this.r);
    this.wanted += BATCH_SWEEPS * rise;
    this.usual += ((this.r - this.usual) * BATCH_SWEEPS) / MEMORY;
    this.highestUsual = Math.max(this.highestUsual, this.usual);
    const stalls = this.usual === this.highestUsual && polarisation > 1 / 2 && pace < STALL.pace;
    this.stalled = Math.max(0, this.stalled + (stalls ? BATCH_SWEEPS : -BATCH_SWEEPS));
    this.done += BATCH_SWEEPS;
    this.polarisation = polarisation;
  }
}

interface Reinforcing extends ReinforcementParameters {
  readonly slowdown: number;
  readonly damping: number;
  /** The polarisation of variables that lean no way. */
  readonly neutral: number;
}

/** Sweeps until the engine's biases stand for an assignment. */
export async function* reinforce(
  attempt: Attempt<Sweeper>,
  { sweeps, rho, slowdown, damping, neutral }: Reinforcing,
): Steps<void> {
  const most = MOST_PLANNED.fixed + MOST_PLANNED.perVariable * attempt.subject.variables;
  const planned = Math.min(slowdown * sweeps, most);
  /** Runs one batch, and returns the polarisation, scaled to run from 0 to 1. */
  async function* sweep(reinforcement: number, rhoNow = rho): Steps<number> {
    await attempt.engine.adjust({ rho: rhoNow, reinforcement });
    const report = yield* attempt.sweep({ sweeps: BATCH_SWEEPS, damping });
    attempt.reportStep(report);
    return (polarisationOf(report) - neutral) / (1 - neutral);
  }

  yield { strategy: "reinforce" };
  const steering = new Steering(planned, yield* sweep(0));
  while (!steering.ended) steering.observe(yield* sweep(steering.r));

  const { r } = steering;
  const batches = Math.ceil(Math.max(ENDING.leastSweeps, ENDING.share * planned) / BATCH_SWEEPS);
  const [from, to] = [Math.max(r, ENDING.from), Math.max(r, ENDING.to)];
  for (let batch = 1; batch <= batches; batch++)
    yield* sweep(from * (to / from) ** (batch / batches), rho * (1 - batch / batches));
}
