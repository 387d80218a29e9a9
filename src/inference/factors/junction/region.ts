import { RANGE_SIZE } from "../../../base/pace.js";
import type { Pausing } from "../../../base/pace.js";
import type { LiveValues } from "../../../problem/factors/live-values.js";
import { visitFactors } from "../../../problem/factors/model.js";
import type { Model } from "../../../problem/factors/model.js";

export const OUTSIDE = -1;

/**
 * The variables that a junction tree sums or maximises over, while all others keep their values. A region has only
 * variables with two or more live values. They are numbered by their place in the region, in breadth-first order.
 */
export class Region {
  readonly model: Model;
  /** Shape [size]: the variable at each place. */
  readonly variables: Int32Array;
  /** Shape [variables]: each variable's place, or OUTSIDE. */
  readonly places: Int32Array;
  size = 0;
  /** The number of neighbours that have been looked at, over the life of this object. */
  steps = 0;

  constructor(readonly live: LiveValues) {
    this.model = live.model;
    this.variables = new Int32Array(live.model.variables);
    this.places = new Int32Array(live.model.variables).fill(OUTSIDE);
  }

  /** The number of live values of the variable at a place. */
  sizeAt(place: number): number {
    return this.live.counts[this.variables[place]];
  }

  /** Replaces the region by up to `most` variables that are reached from the roots, through those that `admits` accepts. */
  *grow(roots: Iterable<number>, most: number, admits: (variable: number) => boolean = () => true): Pausing {
    const { variables, places } = this;
    while (this.size > 0) places[variables[--this.size]] = OUTSIDE;
    const add = (variable: number): void => {
      if (places[variable] !== OUTSIDE || this.size === most) return;
      if (this.live.counts[variable] > 1 && admits(variable))
        variables[(places[variable] = this.size++)] = variable;
    };
    let [next, due] = [0, this.steps + RANGE_SIZE];
    for (const root of roots) {
      for (add(root); next < this.size && this.size < most; next++) {
        this.eachNeighbour(variables[next], add);
        if (this.steps < due) continue;
        due = this.steps + RANGE_SIZE;
        yield;
      }
      if (this.size === most) return;
    }
  }

  /** Visits every variable that shares a factor with this one, once for each factor, and the variable itself too. */
  eachNeighbour(variable: number, visit: (neighbour: number) => void): void {
    visitFactors(this.model, variable, ({ scopes, sizes: { length: arity } }, index) => {
      for (let edge = index * arity; edge < (index + 1) * arity; edge++) visit(scopes[edge]);
      this.steps += arity;
    });
  }
}
