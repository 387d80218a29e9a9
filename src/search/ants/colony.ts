// Ant colony optimisation (Dorigo, Maniezzo and Colorni, "Ant System"), with the variants of Stützle and Hoos's MAX-MIN
// Ant System. A solution is a set of components, such as roads or literals. An ant chooses each component with a weight
// pheromone^α · visibility^β. Good solutions leave pheromone on their components, and all pheromone slowly evaporates.
import { Random } from "../../base/random.js";

export interface ColonyOptions {
  /** The power of the pheromone in an ant's choice. */
  readonly alpha?: number;
  /** The power of the visibility in an ant's choice. */
  readonly beta?: number;
  /** The share of the pheromone that is lost in a round. */
  readonly evaporation?: number;
}

export const COLONY_OPTIONS = ["antAlpha", "antBeta", "evaporation"] as const;

/** The usual parameters, with the caller's values in their place where there are any. */
export function chosen<Usual extends Required<ColonyOptions>>(usual: Usual, options: ColonyOptions): Usual {
  const { alpha = usual.alpha, beta = usual.beta, evaporation = usual.evaporation } = options;
  return { ...usual, alpha, beta, evaporation };
}

export interface Variant extends Required<ColonyOptions> {
  /** Only a round's best ant leaves pheromone. */
  readonly bestOnly: boolean;
  /** Pheromone is kept between limits, so that no component is ever ruled out. */
  readonly limits: boolean;
  /**
   * The number of choices that make a solution, and the options in a typical choice. They set the lower limit of the
   * pheromone.
   */
  readonly steps: number;
  readonly choices: number;
}

interface Solution {
  readonly components: Int32Array;
  /** A solution's cost, which is positive. The lower, the better. */
  readonly cost: number;
}

/** At the limits, an ant builds the favoured solution with this probability. */
const REPEAT_PROBABILITY = 0.05;

export class Colony {
  /** Pheromone is in units in which a component of the best solution settles at 1. */
  readonly pheromone: Float64Array;
  /** Rounds since the best solution was last improved. */
  idleRounds = 0;
  private readonly attraction: Float64Array;
  private readonly weights: Float64Array;
  private readonly least: number;
  private readonly random: Random;
  private round: Solution[] = [];
  private bestCost = Infinity;

  constructor(
    visibility: Float64Array,
    private readonly variant: Variant,
    seed: number,
  ) {
    this.random = new Random(seed);
    this.pheromone = new Float64Array(visibility.length).fill(1);
    this.attraction = visibility.map((value) => value ** variant.beta);
    this.weights = this.attraction.slice();
    const perStep = REPEAT_PROBABILITY ** (1 / Math.max(1, variant.steps));
    this.least = variant.limits
      ? Math.min(0.5, (1 - perStep) / (Math.max(1, variant.choices - 1) * perStep))
      : 0;
  }

  /** An ant's random choice among the first `count` options. */
  choose(options: Int32Array, count: number): number {
    const { weights } = this;
    let total = 0;
    for (let index = 0; index < count; index++) total += weights[options[index]];
    let draw = this.random.next() * total;
    for (let index = 0; index < count - 1; index++)
      if ((draw -= weights[options[index]]) < 0) return options[index];
    return options[count - 1];
  }

  /** Notes one ant's solution, after any local optimisation. */
  report(components: Int32Array, cost: number): void {
    this.round.push({ components, cost });
  }

  /** Evaporates, rewards the round's ants, and begins the next round. */
  endRound(): void {
    const { pheromone, weights, attraction, least } = this;
    const { alpha, evaporation, bestOnly, limits } = this.variant;
    const leader = this.round.reduce((best, solution) => (solution.cost < best.cost ? solution : best));
    this.idleRounds = leader.cost < this.bestCost ? 0 : this.idleRounds + 1;
    this.bestCost = Math.min(this.bestCost, leader.cost);
    const rewarded = bestOnly ? [leader] : this.round;
    for (let component = 0; component < pheromone.length; component++)
      pheromone[component] *= 1 - evaporation;
    for (const { components, cost } of rewarded) {
      for (const component of components)
        pheromone[component] += (evaporation * this.bestCost) / (cost * rewarded.length);
    }
    for (let component = 0; component < pheromone.length; component++) {
      if (limits) pheromone[component] = Math.max(least, Math.min(1, pheromone[component]));
      weights[component] =
        (alpha === 1 ? pheromone[component] : pheromone[component] ** alpha) * attraction[component];
    }
    this.round = [];
  }
}
