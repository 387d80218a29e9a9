// When `auto` takes a GPU. Nothing here reads a clock, so a problem always gets the same engine on one machine.
// The figures are estimates from the host's share of a run, since no real GPU has been timed.

/** With fewer edges a sweep on the CPU takes under a millisecond, and a GPU's dispatches and readbacks rival that. */
const LEAST_EDGES = 1_000_000;
/** The edge updates that two threads make while a driver starts and compiles: about half a second's. */
const OPENING_UPDATES = 5e8;
/** The full sweeps of a usual run, until its first messages say more. */
const USUAL_SWEEPS = 100;

export interface Prospect {
  readonly edges: number;
  /** The sweeps still to come, each counted as one over all edges of a formula. */
  readonly sweeps?: number;
  readonly threads: number;
  /** Whether the device is open already. */
  readonly open: boolean;
}

export function gpuShouldWin({ edges, sweeps = USUAL_SWEEPS, threads, open }: Prospect): boolean {
  // Sweeps wait for memory, so more threads gain far less than their number.
  const speed = Math.sqrt(Math.max(1, threads) / 2);
  return edges >= LEAST_EDGES && (open || edges * sweeps >= speed * OPENING_UPDATES);
}
