// Simulated annealing (Kirkpatrick, Gelatt and Vecchi, "Optimization by Simulated Annealing"): visit the variables in
// turn, and accept a flip that loses d with the probability exp(−d/T), while the temperature T falls.
import type { Random } from "../../base/random.js";
import type { Gains } from "./gains.js";

/** A flip that loses more than this many times the temperature is refused without a draw. */
const HOPELESS = 16;
/**
 * The share of the flips with no gain or loss that are taken. Such flips are most of the work, and if all were taken, a
 * pass would largely undo the pass before.
 */
const LEVEL_SHARE = 0.5;
/** The variables between two pauses. */
const PIECE = 2048;
/** The work of looking at a variable, in visits to a clause. */
const VISITS_PER_LOOK = 0.5;

export interface Cooling {
  /** The first and the last temperature, in the units of the penalties. */
  readonly from: number;
  readonly to: number;
  /** The number of passes over all the variables. */
  readonly passes: number;
}

function visit(state: Gains, start: number, end: number, temperature: number, random: Random): void {
  const { gains } = state;
  for (let variable = start; variable < end; variable++) {
    const gain = gains[variable];
    if (gain < -HOPELESS * temperature) continue;
    if (gain > 0 || random.next() < LEVEL_SHARE * (gain === 0 ? 1 : Math.exp(gain / temperature)))
      state.flip(variable);
  }
  state.visits += VISITS_PER_LOOK * (end - start);
}

/** Anneals a state, and pauses after every few variables. */
export function* anneal(state: Gains, { from, to, passes }: Cooling, random: Random): Generator<void, void> {
  const variables = state.values.length;
  for (let pass = 0; pass < passes; pass++) {
    const temperature = from * (to / from) ** (pass / Math.max(1, passes - 1));
    for (let start = 0; start < variables; start += PIECE)
      yield visit(state, start, Math.min(variables, start + PIECE), temperature, random);
  }
}
