// When `auto` takes a GPU, and why. Nothing here reads a clock, so a problem always gets the same engine on one machine.
import { grouped } from "../base/grouped.js";

// Without a measurement, these estimates from the host's share of a run decide.
/** With fewer edges a sweep on the CPU takes under a millisecond, and a GPU's dispatches and readbacks rival that. */
const LEAST_EDGES = 1_000_000;
/** The edge updates that two threads make while a driver starts and compiles. */
const OPENING_UPDATES = 3e8;
/** The full sweeps of a usual run, until its first messages say more. */
const USUAL_SWEEPS = 100;

export interface Prospect {
  readonly edges: number;
  /** The sweeps still to come, in sweeps over all edges of a formula. */
  readonly sweeps?: number;
  /** The measured number of edges from which the GPU wins. */
  readonly gpuFrom?: number;
  /** Whether the caller has given a device, which takes no time to open. */
  readonly open: boolean;
}

/** `reason` completes the sentence "This engine was chosen because …". */
export interface Preference {
  readonly gpu: boolean;
  readonly reason: string;
}

/** Which engine suits the size of a problem, if there turns out to be a GPU. */
export function preferenceBySize({ edges, sweeps = USUAL_SWEEPS, gpuFrom, open }: Prospect): Preference {
  if (edges === 0) return { gpu: false, reason: "the run had no work for a GPU" };
  if (gpuFrom === Infinity)
    return { gpu: false, reason: "the GPU failed its validation, or wins at no measured size" };
  if (gpuFrom !== undefined) {
    const reason = `the GPU wins from ${grouped(gpuFrom)} literals, and the problem has ${grouped(edges)}`;
    return { gpu: edges >= gpuFrom, reason };
  }
  if (edges < LEAST_EDGES) return { gpu: false, reason: "the problem is too small to gain from a GPU" };
  if (open) return { gpu: true, reason: "the problem is large, and a device was given" };
  if (edges * sweeps >= OPENING_UPDATES)
    return { gpu: true, reason: "the problem is large, and the GPU is a discrete one" };
  return { gpu: false, reason: "the run is too short to pay for starting a GPU" };
}
